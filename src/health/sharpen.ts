import { correctSpan } from '../model/correction';
import { type Profile, slotAt } from '../model/profile';
import type { Trace, TraceRequest } from '../model/trace';
import type { Judged } from './judge';
import { shownChannels } from './reportSnapshot';

/**
 * For a snapshot: channels that fill only a few of the scan's bins get their envelopes from their samples. Those that
 * cannot be read again stay as they were, and if all do, `judged` itself is given.
 */
export async function sharpened(judged: Judged, trace: (request: TraceRequest) => Promise<Trace>): Promise<Judged> {
  const { recording, examination } = judged;
  const { signals, housekeeping } = shownChannels(judged);
  const profiles = new Map(examination.profiles);
  const clock = recording.axis === 'time' ? 'utc' : 'instrument';
  let changed = false;
  for (const { id } of [...signals, ...housekeeping]) {
    const profile = profiles.get(id)!;
    if (!profile.coarse) continue;
    const { span, slots } = profile;
    const window = clock === 'utc' ? correctSpan(recording.correction, span.start, span.end) : span;
    const request = { recording: recording.id, channel: id, window, clock, refine: true } as const;
    const cells = await trace({ ...request, columns: slots.min.length }).catch(() => undefined);
    if (cells?.quality !== 'exact' || cells.problem) continue;
    profiles.set(id, { ...profile, coarse: false, slots: slotsOf(cells, { span: window, slots }) });
    changed = true;
  }
  return changed ? { ...judged, examination: { ...examination, profiles } } : judged;
}

function slotsOf(cells: Trace, frame: Pick<Profile, 'span' | 'slots'>): Profile['slots'] {
  const empty = () => frame.slots.min.map(() => NaN);
  const [min, max] = [empty(), empty()];
  for (const [i, first] of cells.first.entries()) {
    const slot = slotAt(frame, (first + cells.last[i]!) / 2);
    if (!(cells.min[i]! <= cells.max[i]!)) continue;
    if (!(min[slot]! <= cells.min[i]!)) min[slot] = cells.min[i]!;
    if (!(max[slot]! >= cells.max[i]!)) max[slot] = cells.max[i]!;
  }
  return { ...frame.slots, min, max };
}
