import type { InputFile } from '../../io/inputFile';
import { sumOf } from '../../model/collections';
import { type Finding, MAX_PLACES, type Place } from '../../model/finding';
import type { TimelineEvent } from '../../model/recording';
import { plainTime } from '../../model/time';
import { counted, listed, plainBytes, plainCount, plainRate, plainShare } from '../../model/wording';
import { FILLS_KEPT, fillsText } from '../fillValue';
import { channelId } from './codes';
import type { FileTopic, StreamTopic } from './notes';
import type { Source, Station } from './stations';
import { PLACES_PER_FILE, type Spot, type Tally } from './tally';

const RATE_TOLERANCE = 0.01;
const MAX_EVENTS = 1000;

interface FileTally {
  file: InputFile;
  tally: Tally;
}

/** The parts of a sentence about one place or many. */
interface Words {
  count: number;
  amount: number;
  /** `3 records`. */
  records: string;
  /** `of a.mseed, first at byte 512`. */
  where: string;
  detail: string;
  share?: number;
}

interface Rule extends Pick<Finding, 'kind' | 'severity' | 'incompleteCopy'> {
  /** Whether `amount` is data that is lost, so that its share counts. */
  isLoss?: boolean;
  say(words: Words): string;
  /** For one place, where the sentence does not serve. */
  note?: string;
}

const FILE_RULES: Record<FileTopic, Rule> = {
  skipped: {
    kind: 'corrupt',
    severity: 'error',
    say: ({ count, amount, where }) =>
      `Skipped ${plainBytes(amount)} ${count > 1 ? `in ${plainCount(count)} places ` : ''}${where}: no record starts there.`,
  },
  misdated: {
    kind: 'corrupt',
    severity: 'error',
    say: ({ amount, where }) =>
      `Skipped ${plainBytes(amount)} ${where}: the date of the records there is impossible, so they cannot be placed in time.`,
  },
  dropped: {
    kind: 'corrupt',
    severity: 'error',
    say: ({ count, records, amount, where, detail }) =>
      `Dropped ${records} (${plainBytes(amount)}) ${where}: ${count > 1 ? 'that one' : 'it'} ${detail}.`,
  },
  crc: {
    kind: 'checksum',
    severity: 'error',
    say: ({ records, amount, where }) => `Dropped ${records} (${plainBytes(amount)}) ${where}: the CRC is wrong.`,
  },
  truncated: {
    kind: 'truncated',
    severity: 'warning',
    incompleteCopy: true,
    say: ({ count, amount, where }) =>
      `The copy is incomplete: ${count > 1 ? 'last records are' : 'the last record is'} cut short at the end ${where}; ${plainBytes(amount)} left out.`,
  },
  unfinished: {
    kind: 'truncated',
    severity: 'info',
    say: ({ where }) => `A record is still being written at the end ${where}.`,
  },
  blank: {
    kind: 'truncated',
    severity: 'error',
    incompleteCopy: true,
    isLoss: true,
    say: ({ amount, share, where }) =>
      `The copy is incomplete: blank bytes, as an aborted copy leaves them, replace ${plainBytes(amount)}${share ? ` (${plainShare(share)} of the recording)` : ''} at the end ${where}. The last samples before them may be wrong.`,
  },
};

const flagged = (kind: Rule['kind'], meaning: string): Rule => ({
  kind,
  severity: 'warning',
  say: ({ records, amount, where }) =>
    `the logger flagged ${meaning} in ${records} (${counted(amount, 'sample')}) ${where}.`,
  note: `The logger flagged ${meaning}.`,
});

const STREAM_RULES: Partial<Record<StreamTopic, Rule>> = {
  steim: {
    kind: 'checksum',
    severity: 'warning',
    say: ({ records, amount, where }) =>
      `the Steim check of the last sample fails in ${records} ${where}; ${counted(amount, 'sample')} kept, but some may be wrong.`,
    note: 'The Steim check of the last sample fails; some values may be wrong.',
  },
  garbled: {
    kind: 'header',
    severity: 'warning',
    say: ({ records, where, detail }) =>
      `the ${detail} code is not text in ${records} ${where}, and is taken to be empty.`,
    note: 'A code is not text.',
  },
  json: {
    kind: 'syntax',
    severity: 'warning',
    say: ({ records, where }) => `the extra headers are not JSON in ${records} ${where}; the samples are kept.`,
    note: 'The extra headers are not JSON.',
  },
  unsupported: {
    kind: 'unsupported',
    severity: 'error',
    say: ({ records, where, detail }) =>
      `Tracedrop does not read the encoding (${detail}), so it cannot judge ${records} ${where}. The data may well be sound.`,
    note: 'The encoding cannot be read.',
  },
  mislabelled: {
    kind: 'unsupported',
    severity: 'warning',
    say: ({ records, where, detail }) =>
      `this ${detail} channel is labelled as text in ${records} ${where}. Its true encoding is not stated, so Tracedrop cannot judge the samples.`,
    note: 'A waveform is labelled as text.',
  },
  fill: {
    kind: 'lost-samples',
    severity: 'warning',
    isLoss: true,
    say: ({ amount, share, where }) => `${fillsText(amount, share)} ${where}. ${FILLS_KEPT}.`,
    note: 'Fill values mark missing data.',
  },
  saturated: flagged('saturation', 'saturation or clipping'),
  missing: flagged('lost-samples', 'missing or padded data'),
  questionable: flagged('clock', 'the time as questionable'),
};

function wordsFor(count: number, amount: number, files: readonly InputFile[], first: Spot): Words {
  const { name } = files[0]!;
  const byte = `byte ${plainCount(first.offset)}`;
  const where =
    files.length > 1
      ? `of ${plainCount(files.length)} files, first at ${byte} of ${name}`
      : `of ${name}, ${count > 1 ? 'first ' : ''}at ${byte}`;
  return { count, amount, records: counted(count, 'record'), where, detail: first.detail ?? '' };
}

function placeOf(file: InputFile, { offset, length, span }: Spot): Place {
  return { file: file.path, offset, length, span };
}

/** What a finding is about: some files, or one channel. */
interface Subject {
  /** Put before the message. */
  id?: string;
  channels: string[];
  /** All of its bytes or samples. */
  total: number;
}

function findingOf(rule: Rule, tallies: readonly FileTally[], { id, channels, total }: Subject): Finding[] {
  const first = tallies[0]?.tally.spots[0];
  if (!first) return [];
  const count = sumOf(tallies, ({ tally }) => tally.count);
  const amount = sumOf(tallies, ({ tally }) => tally.amount);
  const places: Place[] = [];
  for (const { file, tally } of tallies)
    for (const spot of tally.spots.slice(0, Math.min(PLACES_PER_FILE, MAX_PLACES - places.length)))
      places.push({ ...placeOf(file, spot), note: rule.note ?? rule.say(wordsFor(1, spot.length, [file], spot)) });
  const files = tallies.map(({ file }) => file);
  const { kind, severity, incompleteCopy, isLoss } = rule;
  const share = isLoss ? amount / total : undefined;
  const sentence = rule.say({ ...wordsFor(count, amount, files, first), share });
  const message = id ? `${id}: ${sentence}` : sentence;
  return [{ kind, severity, message, channels, count, places, share, incompleteCopy }];
}

function talliesOf({ parts }: Source, topic: StreamTopic): FileTally[] {
  return parts.flatMap(({ file, stream: { tallies } }) => (tallies[topic] ? { file, tally: tallies[topic] } : []));
}

function subjectOf({ id, traits }: Source): Subject {
  return { id, channels: traits.seriesRecords > 0 ? [id] : [], total: traits.samples };
}

function rateFinding({ id, traits, parts }: Source): Finding[] {
  const { firstRateHz, rateHz, timeUs, seriesRecords } = traits;
  const strays = (rate: number) => Math.abs(rate - firstRateHz) > RATE_TOLERANCE * firstRateHz;
  if (seriesRecords === 0 || !(strays(rateHz.min) || strays(rateHz.max))) return [];
  const files = parts
    .filter(({ stream: { traits: own } }) => own.seriesRecords > 0 && [own.rateHz.min, own.rateHz.max].some(strays))
    .map(({ file }) => file);
  const others = listed([rateHz.min, rateHz.max].filter(strays).map(plainRate));
  const message = `${id}: the rate is ${plainRate(firstRateHz)} at ${plainTime(timeUs.min)}, but reaches ${others} later, first in ${files[0]!.name}. Each record keeps its own rate.`;
  const places = files.slice(0, MAX_PLACES).map(({ path }) => ({ file: path }));
  return [{ kind: 'header', severity: 'warning', message, channels: [id], count: 1, places }];
}

export function stationFindings({ files, sources }: Station): Finding[] {
  const total = sumOf(files.keys(), ({ size }) => (Number.isFinite(size) ? size : 0));
  const aboutFiles = (Object.keys(FILE_RULES) as FileTopic[]).flatMap((topic) => {
    const rule = FILE_RULES[topic];
    const hit = [...files.keys()].filter(({ tallies }) => tallies[topic]);
    const cutOff = rule.incompleteCopy ? hit.flatMap((notes) => files.get(notes)!) : [];
    const channels = [
      ...new Set(cutOff.flatMap(({ codes, traits }) => (traits.seriesRecords > 0 ? channelId(codes) : []))),
    ];
    return findingOf(
      rule,
      hit.map(({ file, tallies }) => ({ file, tally: tallies[topic]! })),
      { channels, total },
    );
  });
  const aboutSources = sources.flatMap((source) => [
    ...Object.entries(STREAM_RULES).flatMap(([topic, rule]) =>
      findingOf(rule, talliesOf(source, topic as StreamTopic), subjectOf(source)),
    ),
    ...rateFinding(source),
  ]);
  return [...aboutFiles, ...aboutSources];
}

const EVENT_LABELS = [
  ['calibration', 'calibration signal'],
  ['leap', 'leap second'],
] as const;

/** Flags that are no fault, but explain what the traces show. */
export function stationEvents({ sources }: Station): TimelineEvent[] {
  const events: TimelineEvent[] = [];
  for (const source of sources)
    for (const [topic, words] of EVENT_LABELS)
      for (const { file, tally } of talliesOf(source, topic))
        for (const spot of tally.spots.slice(0, Math.min(PLACES_PER_FILE, MAX_EVENTS - events.length))) {
          const label = `${source.id}: ${words}`;
          events.push({ time: spot.span!.start, label, severity: 'info', place: placeOf(file, spot) });
        }
  return events.sort((a, b) => a.time - b.time);
}
