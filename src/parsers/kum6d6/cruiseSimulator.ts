import { geodesic } from '../../model/distance';
import { DEFAULT_DEPTH_KM, type SeismicEvent, visibility } from '../../model/event';
import { median } from '../../model/profile';
import { DISTANT_KM } from '../../model/section';
import { DAY_US, HOUR_US, isoTime, SECOND_US } from '../../model/time';
import { travelTimes, waterEchoSeconds } from '../../model/travelTimes';
import type { Position } from '../../model/vitals';
import { runCascade, settledOn } from '../../signal/cascade';
import { designFilter } from '../../signal/filterDesign';
import { arrival, bandNoise, type Random, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { RATE_HZ, seafloor } from './sample';
import { FrameWriter, makeHeader } from './writer';

export interface SimulatedStation extends Position {
  name: string;
  elevation: number;
  /** Seconds by which sediments delay every wave. */
  delay?: number;
  /** Seconds by which its clock makes waves late at the start, and more in each hour. */
  late?: number;
  lateAnHour?: number;
  /** It has no second sync. */
  unsynced?: boolean;
  /** Channels, such as `Z` or `HZ`. */
  reversed?: string;
  geophone?: boolean;
  /** Multiplies the noise. */
  noise?: number;
}

export interface SimulatedEvent extends SeismicEvent {
  /** Of a strike-slip fault, which pushes in two quadrants and pulls in two. Without it, all first motions are up. */
  strike?: number;
}

export interface SimulatedCruise {
  start: number;
  seconds: number;
  seed: number;
  stations: SimulatedStation[];
  events: SimulatedEvent[];
  /** A crust of this one speed in km/s, in place of the layered earth, for events nearby. */
  speed?: number;
}

const NAMES = 'HXYZ';
/** Counts on H, X, Y and Z of a P wave that is just seen, and of its S wave. */
const JUST_SEEN = { p: [1.5e5, 2e3, 1.5e3, 8e3], s: [6e4, 2.6e4, 2.2e4, 7e3] };
/** The microseism reaches into the band of distant events. */
const DISTANT_GAIN = 2.5;
const GEOPHONE = { cornerHz: 4.5, gain: 0.105 };
const FULL_SCALE = 2 ** 31 - 2;

/** One wave: a few swings that begin upwards, and a coda. Each call gives the next sample. */
function wave(hz: number, codaSeconds: number, coda: number, random: Random): (since: number) => number {
  const scattered = bandNoise(random, RATE_HZ, hz, 1.5);
  return (since) =>
    3 * arrival(since * hz, 0.3, 0.6) * Math.sin(2 * Math.PI * hz * since) +
    coda * scattered() * arrival(since - 0.5 / hz, 2 / hz, codaSeconds);
}

function shake(
  channels: Float64Array[],
  cruise: SimulatedCruise,
  station: SimulatedStation,
  event: SimulatedEvent,
  random: Random,
) {
  const { km, azimuth } = geodesic(event, station);
  const { depthKm = DEFAULT_DEPTH_KM, strike } = event;
  const times = travelTimes(depthKm, median(cruise.stations.map(({ elevation }) => elevation)));
  const [p, s] = [times('P', km, station.elevation)!, times('S', km, station.elevation)];
  const isDistant = km >= DISTANT_KM;
  const straight = cruise.speed && !isDistant ? Math.hypot(km, depthKm) / cruise.speed : undefined;
  const origin = (event.time - cruise.start) / SECOND_US;
  const { delay = 0, late = 0, lateAnHour = 0 } = station;
  const size = 10 ** Math.min(3, visibility(event, [station])) * (isDistant ? DISTANT_GAIN : 1);
  const lobe = strike === undefined ? 1 : Math.sin(((azimuth - strike) * Math.PI) / 90);
  const push = Math.sign(lobe) * Math.max(0.15, Math.abs(lobe));
  const hz = isDistant ? 1.1 : 7 / (1 + km / 250);
  const add = (seconds: number, sizes: number[], next: (since: number) => number, length: number) => {
    const at = origin + seconds + delay + late + (lateAnHour * (origin + seconds)) / 3600;
    const end = Math.min(channels[0]!.length, (at + length) * RATE_HZ);
    for (let i = Math.max(0, Math.ceil(at * RATE_HZ)); i < end; i++) {
      const value = size * next(i / RATE_HZ - at);
      for (const [c, values] of channels.entries()) values[i]! += sizes[c]! * value;
    }
  };
  const pSeconds = straight ?? p.seconds;
  const direct = JUST_SEEN.p.map((counts) => push * counts);
  add(pSeconds, direct, wave(hz, isDistant ? 9 : 2.5, isDistant ? 0.15 : 0.3, random), 60);
  // The sea's surface turns the pressure over.
  const echo = direct.map((counts, c) => (c === 0 ? -0.7 : 0.25) * counts);
  add(pSeconds + waterEchoSeconds(p, station.elevation), echo, wave(hz, 2.5, 0.3, random), 20);
  if (!s || isDistant) return;
  for (const c of channels.keys()) {
    const sizes = JUST_SEEN.s.map((counts, k) => (k === c ? counts : 0));
    add(straight ? 1.75 * straight : s.seconds, sizes, wave(0.6 * hz, 3 + km / 30, 0.7, random), 25 + km / 4);
  }
}

function samplesOf(cruise: SimulatedCruise, station: SimulatedStation, random: Random): Float64Array[] {
  const channels = Array.from(NAMES, () => new Float64Array(cruise.seconds * RATE_HZ));
  const next = seafloor(random, false);
  for (let i = 0; i < cruise.seconds * RATE_HZ; i++) {
    const frame = next(i / RATE_HZ);
    for (let c = 0; c < frame.length; c++) channels[c]![i] = (station.noise ?? 1) * frame[c]!;
  }
  for (const event of cruise.events) shake(channels, cruise, station, event, random);
  const { sections } = designFilter({ highpass: GEOPHONE.cornerHz, order: 2 }, RATE_HZ, 'level');
  return channels.map((values, c) => {
    const isGeophone = station.geophone && c > 0;
    if (isGeophone) runCascade(sections, settledOn(sections, values[0]!), values);
    const gain = (isGeophone ? GEOPHONE.gain : 1) * (station.reversed?.includes(NAMES[c]!) ? -1 : 1);
    return values.map((value) => Math.max(-FULL_SCALE, Math.min(FULL_SCALE, gain * value)));
  });
}

/** As a GPS receiver gives it: `3612.4310N`. */
function degreesAndMinutes(degrees: number, width: number, sides: string): string {
  const minutes = Math.round(Math.abs(degrees) * 6e5) / 1e4;
  const whole = String(Math.floor(minutes / 60)).padStart(width, '0');
  return whole + (minutes % 60).toFixed(4).padStart(7, '0') + sides[degrees < 0 ? 1 : 0];
}

function serialOf({ seed }: SimulatedCruise, index: number): string {
  return String(61_610_000 + 100 * seed + index);
}

function cardOf(cruise: SimulatedCruise, station: SimulatedStation, index: number): SampleFile {
  const random = seededRandom(1000 * cruise.seed + index);
  // The drift that the second sync measures. Nearly all of it came before the recording.
  const skewUs = station.unsynced ? 0 : Math.round((index % 3 ? 1 : -1) * (90_000 + 200_000 * random()));
  const channels = samplesOf(cruise, { ...station, late: (station.late ?? 0) - skewUs / SECOND_US }, random);
  const writer = new FrameWriter(
    makeHeader({
      timeUs: cruise.start,
      syncTimeUs: cruise.start - 90 * DAY_US,
      rateHz: RATE_HZ,
      recorderId: serialOf(cruise, index),
      latitude: degreesAndMinutes(station.latitude, 2, 'NS'),
      longitude: degreesAndMinutes(station.longitude, 3, 'EW'),
      comment: `${station.name}\n`,
    }),
  );
  for (let second = 0; second < cruise.seconds; second++) {
    if (second % 20 === 0) writer.timestamp(second * SECOND_US).housekeeping(14.4 - index / 20, 18 + (index % 4), 2.3);
    writer.samples(RATE_HZ, (frame, c) => channels[c]![frame]!);
  }
  const endUs = cruise.start + cruise.seconds * SECOND_US;
  const sync = station.unsynced ? { syncTag: '', syncTimeUs: undefined } : { syncTimeUs: endUs + 3 * HOUR_US, skewUs };
  return { path: `cruise/${station.name}.6d6`, bytes: writer.file(writer.finish(endUs, sync)) };
}

/** Seafloor stations as 6D6 files, with their station sheet and a list of the events that they recorded. */
export function simulateCruise(cruise: SimulatedCruise): SampleFile[] {
  const table = (name: string, head: string, rows: (string | number | undefined)[][]) => ({
    path: `cruise/${name}`,
    bytes: new TextEncoder().encode(`${[head, ...rows.map((row) => row.join())].join('\n')}\n`),
  });
  const stations = cruise.stations.map(({ name, latitude, longitude, elevation, geophone }, i) => {
    const sensors = [geophone ? 'geophone-4.5' : 'trillium-compact-120', 'hti-04-200m'];
    return [serialOf(cruise, i), 'XX', name, latitude, longitude, elevation, ...sensors, 'Sample cruise'];
  });
  const events = cruise.events.map((one) => [
    isoTime(one.time),
    one.latitude,
    one.longitude,
    one.depthKm,
    one.magnitude,
    one.place,
  ]);
  return [
    ...cruise.stations.map((station, i) => cardOf(cruise, station, i)),
    table(
      'stations.csv',
      'serial,network,station,latitude,longitude,elevation,seismometer,hydrophone,cruise',
      stations,
    ),
    table('events.csv', 'time,latitude,longitude,depth,mag,place', events),
  ];
}
