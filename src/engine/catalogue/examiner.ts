import { entryOf, mapConcurrently, sumOf } from '../../model/collections';
import type { Examination, Inside, Profile } from '../../model/profile';
import type { Span } from '../../model/time';
import type { ChannelDraft, RecordingDraft } from '../../parsers/format';
import { withoutFill } from '../../signal/withoutFill';
import type { Entry } from './catalogue';
import { mainChannels } from './describe';
import { profileOf } from './profile';
import { loadRun } from '../runs/runTable';
import type { RunRef, Timeline } from '../runs/timeline';
import { timelineWithin } from '../runs/within';
import type { Scan } from '../scan/scan';
import type { Scheduler } from '../scan/scheduler';
import type { Tuning } from '../pool/tuning';
import { weightOf } from '../pool/weight';

/** A read takes a browser about a millisecond, so forty recordings cost a second or two. */
const SPOTS_PER_SCAN = 32;
const SCANS_AT_ONCE = 4;

/** A stored channel of which nothing is known but its name and its values. */
export interface Field {
  channel: ChannelDraft;
  timeline: Timeline;
  /** The values of one of the timeline's runs. Fill values are NaN. */
  read(run: RunRef): Promise<Float64Array>;
}

/** Gives the checks what the scan knows of a recording. */
export class Examiner {
  readonly #entry: (id: string) => Entry;
  readonly #tuning: Tuning;
  readonly #scheduler: Scheduler;
  readonly #keys = new WeakMap<Scan, Map<string, object>>();
  /** The last cut of each timeline, so that its profile is made once. */
  readonly #cuts = new WeakMap<Timeline, { span: Span; timeline: Timeline }>();

  constructor(entry: (id: string) => Entry, scheduler: Scheduler, tuning: Tuning) {
    this.#entry = entry;
    this.#scheduler = scheduler;
    this.#tuning = tuning;
  }

  /** Reads spots all over recordings that may wait long for their scans. Those scans make way, so that it is soon done. */
  async previewForVerdict(ids: readonly string[]): Promise<void> {
    const scans = [...new Set(ids.map((id) => this.#entry(id).scan))].filter(({ complete }) => !complete);
    await this.#scheduler.holdFor(
      mapConcurrently(scans, (scan) => scan.previewForVerdict(SPOTS_PER_SCAN), SCANS_AT_ONCE),
    );
  }

  examine(id: string): Examination {
    const { scan, draft } = this.#entry(id);
    if (!scan.complete) return { share: this.#shareRead(scan) };
    const profiles = new Map<string, Profile>();
    const sensors = new Set(draft.vitals?.sensors.map(({ channel }) => channel));
    for (const channel of channelsToProfile(draft)) {
      const profile = profileOf(scan.timeline(channel.track), channel, sensors.has(channel.id));
      if (profile) profiles.set(channel.id, profile);
    }
    const unread = scan.pieces.filter((piece) => scan.results.of(piece)?.failure);
    return { share: 1 - sumOf(unread, weightOf) / (scan.totalBytes || 1), profiles };
  }

  /** What `examine` and the channels' statistics would be if only this span of the own clock had been recorded. */
  within(id: string, span: Span): Map<string, Inside> {
    const { scan, draft } = this.#entry(id);
    const sensors = new Set(draft.vitals?.sensors.map(({ channel }) => channel));
    const insideOf = (channel: ChannelDraft): Inside => {
      const timeline = this.#cut(scan, channel, span);
      const profile = scan.complete ? profileOf(timeline, channel, sensors.has(channel.id)) : undefined;
      return { stats: timeline.stats, profile };
    };
    return new Map(channelsToProfile(draft).map((channel) => [channel.id, insideOf(channel)]));
  }

  /** Its fields, as far as they lie in a span of the own clock. */
  fields(id: string, span?: Span): Field[] {
    const { scan, draft } = this.#entry(id);
    return fieldChannels(draft).map((channel) => {
      const timeline = span ? this.#cut(scan, channel, span) : scan.timeline(channel.track);
      const read = async ({ part, index }: RunRef) => {
        const run = loadRun(part.table, index);
        const values = new Float64Array(run.count);
        let at = 0;
        for (const record of await scan.store.read(timeline, part.source, run)) {
          values.set(withoutFill(record.values, timeline.stats.fill ?? NaN), at);
          at += record.values.length;
        }
        return values;
      };
      return { channel, timeline, read };
    });
  }

  noteCounters(id: string, channels: readonly string[]): void {
    this.#entry(id).scan.counters = new Set(channels);
  }

  /** A key for what is worked out about a recording. It lasts until the recording is closed, or opened with other files. */
  keyOf(id: string): object {
    const { scan, draft } = this.#entry(id);
    if (!this.#keys.has(scan)) this.#keys.set(scan, new Map());
    return entryOf(this.#keys.get(scan)!, draft.id, () => ({}));
  }

  /** Whether its samples lie on a web host, and are so many that the user must agree before they are fetched. */
  awaitsConsent(id: string): boolean {
    return this.#scheduler.awaitsConsent(this.#entry(id).scan);
  }

  #cut(scan: Scan, { track, rails }: ChannelDraft, span: Span): Timeline {
    const whole = scan.timeline(track);
    let cut = this.#cuts.get(whole);
    if (cut?.span.start !== span.start || cut.span.end !== span.end)
      this.#cuts.set(whole, (cut = { span, timeline: timelineWithin(whole, span, rails) }));
    return cut.timeline;
  }

  #shareRead({ pieces, results, doneBytes, totalBytes }: Scan): number {
    const spots = pieces.filter((piece) => results.spotOf(piece));
    const spotBytes = sumOf(spots, (piece) => Math.min(weightOf(piece), this.#tuning.spotBytes));
    return (doneBytes + spotBytes) / (totalBytes || 1);
  }
}

/** Those that a check or the report looks at over time. A dirfile's thousands of other fields have their statistics. */
function channelsToProfile({ channels, vitals, timeChannels }: RecordingDraft): ChannelDraft[] {
  const watched = [...(vitals?.sensors ?? []), vitals?.battery].map((one) => one?.channel);
  const wanted = new Set([...mainChannels(channels), ...watched, timeChannels?.chosen]);
  return channels.filter(({ id, role, hidden }) => wanted.has(id) || (role === 'housekeeping' && !hidden));
}

/** Sensors, states and the time have checks of their own, and what is derived would only repeat its inputs' faults. */
export function fieldChannels({ channels, vitals, timeChannels }: RecordingDraft): ChannelDraft[] {
  const known = [...(vitals?.sensors ?? []), ...(vitals?.levelling?.masses ?? [])].map(({ channel }) => channel);
  const others = new Set([...known, ...(timeChannels?.ids ?? [])]);
  return channels.filter(
    ({ id, role, sampling, derived, states }) =>
      role === 'signal' && sampling === 'continuous' && !derived && !states && !others.has(id),
  );
}
