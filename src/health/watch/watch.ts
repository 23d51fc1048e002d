import type { LimitsResult } from '../../analysis/limits/analysis';
import { runAnalysis } from '../../analysis/run';
import type { Engine } from '../../engine/engine';
import { type Channel, scaleOf } from '../../model/channel';
import { groupBy, mapConcurrently, sumOf } from '../../model/collections';
import { correct, uncorrect } from '../../model/correction';
import { isTrimmed } from '../../model/deployment';
import { mistakeText } from '../../model/equation/equation';
import { lanesOf, type Layout } from '../../model/layout';
import { placeOf, recordingsFor, withStations } from '../../model/layoutStations';
import { type Limits, worseOf } from '../../model/limits';
import { axisOn, endOf, findChannel, type Recording } from '../../model/recording';
import { fieldsText } from '../../model/telemetry';
import { ALL_TIME, common, plainDuration, plainLength, type Span } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { counted } from '../../model/wording';
import type { Examination } from '../../model/profile';
import { type Judged, whenOf } from '../judge';
import { type Breached, breachReasons, withReasons } from '../limits';
import { type Age, ageOf, ageText, isStillBeingWritten, type Present, staleReasons } from './age';

const CHANNELS_AT_ONCE = 4;

/** What the user holds a recording to, besides the checks. Times are in microseconds. */
export interface Terms {
  /** Its equations must have been defined. */
  layout?: Layout;
  maxAge?: number;
  /** How much of the end is held against the limits. By default `maxAge`, or else all. */
  last?: { us: number } | { frames: number };
  now: number;
}

/** What came of that, for programs. */
export interface WatchFacts {
  ageSeconds?: number;
  ageFrom?: Age['from'];
  /** The samples that were held against limits, on the recording's own clock. */
  span?: Span;
  channels: (Limits & { channel: string; unit: string; samples: number; alarms: number })[];
}

export interface Watched {
  /** To be judged in place of the one that was given. */
  recording: Recording;
  facts: WatchFacts;
  reasons: Reason[];
  checked: string[];
  unchecked: string[];
}

/** The layout's board entries and plotted channels that are this recording's. */
function shareOf(saved: Layout, recording: Recording, open: readonly Recording[]) {
  const layout = withStations(saved);
  const place = layout.stations
    ? recordingsFor(layout, recording, open).findIndex((one) => one?.id === recording.id)
    : 0;
  return {
    board: layout.board.filter(({ station = 0 }) => station === place),
    plotted: lanesOf(layout).flatMap((lane) => lane.channels.filter((_, i) => placeOf(lane, i) === place)),
  };
}

function spanOf(
  recording: Recording,
  { deployed }: Examination,
  { last, maxAge }: Terms,
): { span: Span; text: string } {
  const [end, hasTime] = [endOf(recording) ?? 0, axisOn(recording, 'utc') === 'time'];
  if (last && 'frames' in last && recording.axis === 'frames')
    return {
      span: { start: end - last.frames, end: Infinity },
      text: `the last ${plainLength(last.frames, 'frames')}`,
    };
  const us = last && 'us' in last ? last.us : maxAge;
  if (us === undefined || !hasTime)
    return isTrimmed(deployed)
      ? { span: deployed.span, text: 'the deployed window' }
      : { span: ALL_TIME, text: us === undefined ? 'all samples' : 'all samples, since no field tells the time' };
  const start = uncorrect(recording.correction, correct(recording.correction, end) - us);
  return { span: { start, end: Infinity }, text: `the last ${plainDuration(us)}` };
}

function breachesOf(channel: Channel, limits: Limits, { episodes }: LimitsResult): Breached[] {
  return Array.from(
    groupBy(episodes, ({ breach }) => breach),
    ([breach, own]) => ({
      channel,
      limits,
      breach,
      worst: own.map(({ worst }) => worst).reduce((a, b) => worseOf(breach, a, b)),
      spans: own.map(({ start, end }) => ({ start, end })),
      samples: sumOf(own, ({ samples }) => samples),
      isStanding: own.some(({ state }) => state === 'standing'),
    }),
  );
}

/** A limit that could not be applied must not pass for one that was kept. */
function lackReasons(recording: Recording, ids: readonly string[], level: 'check' | 'note'): Reason[] {
  const mistakeOf = (id: string) => recording.uncomputed?.find(({ equation }) => equation.name === id)?.mistake;
  const lacking = [...new Set(ids)].filter((id) => !findChannel(recording, id));
  return Array.from(groupBy(lacking, mistakeOf), ([mistake, own]) => ({
    check: 'layout',
    level,
    text: mistake
      ? `The layout's equation ${own[0]} cannot be computed: ${mistakeText(mistake)}`
      : `The layout ${level === 'check' ? 'watches' : 'plots'} ${fieldsText(own)}, which this recording lacks.`,
    advice:
      level === 'check'
        ? 'So nothing was checked there. Mend the layout, or take that off its board.'
        : 'It has no limits, so no check is missed.',
    channels: [],
    places: [],
  }));
}

/** Holds a recording to a layout's limits, by the rule of the page's alarms, and to an age. */
export async function watchOnce(
  engine: Engine,
  given: Recording,
  examination: Examination,
  terms: Terms,
): Promise<Watched> {
  const { layout, maxAge, now } = terms;
  const { board = [], plotted = [] } = layout ? shareOf(layout, given, engine.recordings()) : {};
  const refOf = (channel: string) => ({ recording: given.id, channel });
  const described = engine.recording(given.id);
  const entries = board.filter(({ channel }) => findChannel(described, channel));
  await engine.whenWhole(entries.map(({ channel }) => refOf(channel)));
  const recording = engine.recording(given.id);

  const { span, text } = spanOf(recording, examination, terms);
  const judgeEntry = async ({ channel, limits }: (typeof board)[number]) => ({
    channel: findChannel(recording, channel)!,
    limits,
    result: await runAnalysis(engine, 'limits', { channel: refOf(channel), limits, within: span }),
  });
  const held = await mapConcurrently(entries, judgeEntry, CHANNELS_AT_ONCE);
  const watchedIds = board.map(({ channel }) => channel);
  const reasons = [
    ...breachReasons(held.flatMap(({ channel, limits, result }) => breachesOf(channel, limits, result))),
    ...lackReasons(recording, watchedIds, 'check'),
    ...lackReasons(
      recording,
      plotted.filter((id) => !watchedIds.includes(id)),
      'note',
    ),
  ];
  const empty = held.flatMap(({ channel, result }) => (result.samples > 0 ? [] : channel.id));
  const checked =
    held.length > empty.length ? [`the limits of ${counted(held.length - empty.length, 'channel')} (${text})`] : [];
  const unchecked = empty.length > 0 ? [`the limits of ${fieldsText(empty)} (no sample in ${text})`] : [];
  if (layout && board.length === 0) unchecked.push('limits (the layout has none for this recording)');

  const files = engine.inspector.written(given.id);
  const age = ageOf({ recording, files, now });
  let { findings } = given;
  if (maxAge !== undefined) {
    const present: Present = { recording, files, now, maxAge };
    const uneven = findings.filter((finding) => isStillBeingWritten(present, finding));
    findings = findings.filter((finding) => !uneven.includes(finding));
    const ids = new Set([...watchedIds, ...uneven.flatMap(({ channels }) => channels)]);
    reasons.unshift(
      ...staleReasons(
        present,
        [...ids].flatMap((id) => findChannel(recording, id) ?? []),
      ),
    );
    if (age) checked.push(`age (${ageText(age)})`);
  }
  const channels = held.map(({ channel, limits, result: { samples, episodes } }) => {
    return {
      channel: channel.id,
      ...limits,
      unit: scaleOf(channel, 'physical').unit,
      samples,
      alarms: episodes.length,
    };
  });
  const whole = { start: recording.extent.instrument?.start ?? 0, end: endOf(recording) ?? 0 };
  const facts = {
    ageSeconds: age && Math.round(age.us / 1000) / 1000,
    ageFrom: age?.from,
    span: held.length > 0 ? common(span, whole) : undefined,
    channels,
  };
  return { recording: { ...given, findings }, facts, reasons, checked, unchecked };
}

export function withWatch<One extends Judged & { watched?: Watched }>(judged: One): One {
  const { recording, watched } = judged;
  if (!watched) return judged;
  const verdict = withReasons(
    judged.verdict,
    watched.reasons.map((one) => ({ ...one, when: whenOf(recording, one) })),
  );
  const [checked, unchecked] = [
    [...watched.checked, ...verdict.checked],
    [...watched.unchecked, ...verdict.unchecked],
  ];
  return { ...judged, verdict: { ...verdict, checked, unchecked } };
}
