import { mapConcurrently, sumOf } from '../../model/collections';
import type { Examination, Profile } from '../../model/profile';
import type { ChannelDraft, RecordingDraft } from '../../parsers/format';
import type { Entry } from './catalogue';
import { mainChannels } from './describe';
import { profileOf } from './profile';
import type { Scan } from '../scan/scan';
import type { Scheduler } from '../scan/scheduler';
import type { Tuning } from '../pool/tuning';
import { weightOf } from '../pool/weight';

/** A read takes a browser about a millisecond, so forty recordings cost a second or two. */
const SPOTS_PER_SCAN = 32;
const SCANS_AT_ONCE = 4;

/** Gives the checks what the scan knows of a recording. */
export class Examiner {
  readonly #entry: (id: string) => Entry;
  readonly #tuning: Tuning;
  readonly #scheduler: Scheduler;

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
