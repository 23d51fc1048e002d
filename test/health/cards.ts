import { FrameWriter, makeHeader } from '../../src/parsers/kum6d6/writer';
import { bandNoise, gaussian, seededRandom } from '../../src/signal/synthetic';

export const START_US = Date.UTC(2024, 5, 14) * 1000;
export const HOUR_US = 3600e6;

function nmea(degrees, digits, sides) {
  const size = Math.abs(degrees);
  const minutes = ((size % 1) * 60).toFixed(4).padStart(7, '0');
  return `${String(Math.floor(size)).padStart(digits, '0')}${minutes}${sides[degrees < 0 ? 1 : 0]}`;
}

/**
 * A seafloor recording that is sound unless told otherwise. `sample`, `battery`, `humidity`, `celsius` and `lost` are
 * functions of the hour; `sample` also gets the channel's number and its healthy value.
 */
export function seafloorCard({
  name = 'OBS01',
  hours = 24,
  rateHz = 10,
  startUs = START_US,
  driftPpm = 0.05,
  syncAfterHours = 1,
  position,
  sample = (_hour, _channel, value) => value,
  battery = (hour) => 14.6 - hour / 500,
  humidity = (_hour) => 18,
  celsius = (_hour) => 2.3,
  lost = (_hour) => false,
} = {}) {
  const serial = name.split('').reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 0);
  const where = position && { latitude: nmea(position[0], 2, 'NS'), longitude: nmea(position[1], 3, 'EW') };
  const first = makeHeader({ timeUs: startUs, rateHz, recorderId: String(61600000 + serial), ...where });
  const writer = new FrameWriter(first);
  const random = seededRandom(serial);
  const swells = first.names.map(() => bandNoise(random, rateHz, Math.min(0.2, rateHz / 8), 4));
  const seconds = Math.round(hours * 360) * 10;
  for (let second = 0; second < seconds; second += 10) {
    if (lost(second / 3600)) continue;
    writer.timestamp(second * 1e6);
    if (second % 60 === 0) writer.housekeeping(battery(second / 3600), humidity(second / 3600), celsius(second / 3600));
    const frames = 10 * rateHz;
    writer.samples(frames, (frame, channel) =>
      sample(
        (second + (frame % frames) / rateHz) / 3600,
        channel,
        10_000 * gaussian(random) + 49_000 * swells[channel](),
      ),
    );
  }
  const endUs = startUs + seconds * 1e6;
  const syncTimeUs = endUs + syncAfterHours * HOUR_US;
  const skewUs = Math.round((syncTimeUs - first.syncTimeUs) * driftPpm * 1e-6);
  return { path: `${name}.6d6`, bytes: writer.file(writer.finish(endUs, { syncTimeUs, skewUs })) };
}

/** From `from` to `to`, evenly between two hours. */
export function ramp(from, to, startHour, endHour) {
  return (hour) => from + (to - from) * Math.max(0, Math.min(1, (hour - startHour) / (endHour - startHour)));
}

export const FAULTS = {
  diesHalfway: { sample: (hour, channel, value) => (channel === 2 && hour >= 12 ? -1202 : value) },
  fallingBattery: { battery: ramp(14.5, 11.2, 15, 21) },
  leak: { humidity: ramp(18, 70, 6, 10) },
  gap: { lost: (hour) => hour >= 3 && hour < 3.1 },
};
