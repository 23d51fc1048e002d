import { scale } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { plainDuration } from '../../model/time';
import { plainCount, plainNumber } from '../../model/wording';
import { factList } from '../facts';
import type { ChannelDraft } from '../format';
import type { Codes } from './codes';
import { Encoding, encodingName, flagsText } from './layout';
import { type Params, type Range, signalTrack, timingTrack, type Traits } from './notes';
import type { Source } from './stations';

const MAX_MAIN_CHANNELS = 8;

/** By the second letter of a channel's code. */
const MOTION_SENSORS: Record<string, string> = {
  H: 'seismometer',
  L: 'low-gain seismometer',
  N: 'accelerometer',
  P: 'geophone',
};
const OTHER_SENSORS: Record<string, string> = {
  A: 'tilt',
  D: 'pressure',
  F: 'magnetic field',
  G: 'gravimeter',
  K: 'temperature',
  M: 'mass position',
  Q: 'electric potential',
};
const DIRECTIONS: Record<string, string> = { Z: 'vertical', N: 'north', E: 'east' };

function lettersOf({ channel }: Codes): string[] {
  const letters = channel.split(channel.includes('_') ? '_' : '');
  return letters.length === 3 ? letters.map((letter) => (letter.length === 1 ? letter : '')) : [];
}

function quantityOf(codes: Codes): string | undefined {
  const [, sensor = '', direction = ''] = lettersOf(codes);
  if (sensor === 'D' && direction === 'H') return 'hydrophone';
  const motion = MOTION_SENSORS[sensor];
  return motion ? `${motion}, ${DIRECTIONS[direction] ?? `component ${direction}`}` : OTHER_SENSORS[sensor];
}

/** The fullest and then fastest set of ground-motion channels, with any pressure channels that are as fast. */
function mainSources(sources: readonly Source[]): Set<Source> {
  const sensorOf = ({ codes }: Source) => lettersOf(codes)[1] ?? '';
  const rateOf = ({ traits }: Source) => Number(traits.firstRateHz.toPrecision(3));
  const motion = sources.filter((source) => sensorOf(source) in MOTION_SENSORS);
  const [best] = [...groupBy(motion, rateOf).values()].sort(
    (a, b) => Math.min(3, b.length) - Math.min(3, a.length) || rateOf(b[0]!) - rateOf(a[0]!),
  );
  const pressure = sources.filter(
    (source) => sensorOf(source) === 'D' && rateOf(source) >= (best ? rateOf(best[0]!) : 10),
  );
  return new Set([...(best ?? []), ...pressure].slice(0, MAX_MAIN_CHANNELS));
}

export function rangeText({ min, max }: Range, show: (value: number) => string = plainCount): string | undefined {
  if (min > max) return undefined;
  return min === max ? show(min) : `${show(min)} to ${show(max)}`;
}

export function encodingsText({ encodings }: Traits): string {
  return Object.values(Encoding)
    .flatMap((code) => ((encodings >> code) & 1 ? encodingName(code) : []))
    .join(', ');
}

const QUALITY_MEANINGS: Record<string, string> = { D: 'unstated', R: 'raw', Q: 'checked', M: 'merged' };

export function qualityText(quality: number): string {
  const letter = String.fromCharCode(quality);
  return letter in QUALITY_MEANINGS ? `${letter} (${QUALITY_MEANINGS[letter]})` : `publication version ${quality}`;
}

function detailsOf(traits: Traits) {
  const { rateHz, correctionUs, equipment } = traits;
  const signed = (us: number) => `${us < 0 ? '−' : ''}${plainDuration(us)}`;
  return factList({
    Records: plainCount(traits.records),
    'Record length': rangeText(traits.recordBytes)?.concat(' bytes'),
    Rates: rateHz.min < rateHz.max && `${rangeText(rateHz, (rate) => plainNumber(rate, 9))} Hz`,
    Quality: traits.qualities.map(qualityText).sort().join(', '),
    'Timing quality': rangeText(traits.timingQuality)?.concat(' %'),
    'Time correction': (correctionUs.min !== 0 || correctionUs.max !== 0) && rangeText(correctionUs, signed),
    'Flags seen': flagsText(traits.flags),
    Sensor: [equipment?.sensor, equipment?.sensorSerial].filter(Boolean).join(', serial '),
  });
}

/** Names one of a station's sources as shortly as the others allow. */
export function labeller(sources: readonly Source[]): (source: Source) => string {
  const needsLocation = new Set(sources.map(({ codes }) => codes.location)).size > 1;
  return ({ id, codes: { location, channel } }) =>
    (needsLocation && location ? `${location}.${channel}` : channel) || id;
}

export function channelsOf(all: readonly Source[], { timingStepUs }: Params): ChannelDraft[] {
  const sources = all.filter(({ traits }) => traits.seriesRecords > 0);
  const main = mainSources(sources);
  const labelOf = labeller(sources);

  const signals = sources.map(
    (source): ChannelDraft => ({
      id: source.id,
      track: signalTrack(source.id),
      label: labelOf(source),
      quantity: quantityOf(source.codes),
      role: 'signal',
      rate: source.traits.firstRateHz,
      sampling: 'continuous',
      scales: { stored: scale('counts') },
      main: main.has(source),
      type: encodingsText(source.traits),
      details: detailsOf(source.traits),
    }),
  );
  const timings = sources
    .filter(({ traits }) => traits.timingQuality.max >= 0)
    .map(
      (source): ChannelDraft => ({
        id: `${source.id}.timing`,
        track: timingTrack(source.id),
        label: `${labelOf(source)} timing`,
        quantity: 'timing quality',
        role: 'housekeeping',
        rate: 0,
        sampling: 'irregular',
        scales: { stored: scale('%') },
        details: factList({
          Taken: timingStepUs > 0 ? `from one record every ${plainDuration(timingStepUs)}` : 'from every record',
          'In all records': rangeText(source.traits.timingQuality)?.concat(' %'),
        }),
      }),
    );
  return [...signals, ...timings];
}
