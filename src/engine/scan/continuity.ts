import type { ChannelInfo } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import { type Finding, MAX_PLACES, type Place } from '../../model/finding';
import { follows } from '../../model/rate';
import { type Axis, plainLength, WRONG_DATE_US } from '../../model/time';
import { counted, listed, plainCount, plainShare } from '../../model/wording';
import { loadRun, Run } from '../runs/runTable';
import type { Part, Timeline } from '../runs/timeline';

/** Jumps in time of one sort. */
class Jumps {
  count = 0;
  length = 0;
  readonly places: Place[] = [];

  add(start: number, end: number, files: Pick<Place, 'file' | 'fileBefore'>, note: () => string): void {
    this.count += 1;
    this.length += end - start;
    if (this.places.length < MAX_PLACES) this.places.push({ span: { start, end }, ...files, note: note() });
  }
}

/** A finding about one channel, before the channel's name is put in front. */
type Remark = Omit<Finding, 'channels'>;

const remarksByTimeline = { read: new WeakMap<Timeline, Remark[]>(), partlyUnread: new WeakMap<Timeline, Remark[]>() };

/**
 * Gaps and overlaps, judged alike for all formats. Channels that share the same ones share a finding. If the recording
 * `isPartlyUnread`, the time between two pieces may lie in what was not read, so only gaps inside a piece count.
 */
export function continuityFindings(
  channels: readonly { info: ChannelInfo; timeline: Timeline }[],
  isPartlyUnread: boolean,
): Finding[] {
  const remarks = channels.flatMap(({ info, timeline }) => {
    if (info.sampling === 'irregular' || info.role === 'housekeeping') return [];
    const known = remarksByTimeline[isPartlyUnread ? 'partlyUnread' : 'read'];
    if (!known.has(timeline)) known.set(timeline, remarksOn(timeline, info, isPartlyUnread));
    return known.get(timeline)!.map((remark) => ({ remark, id: info.id }));
  });
  const alike = groupBy(remarks, ({ remark }) => `${remark.message} ${Math.round(remark.places[0]?.span?.start ?? 0)}`);
  return Array.from(alike.values(), (group) => {
    const ids = group.map(({ id }) => id);
    const { remark } = group[0]!;
    return { ...remark, channels: ids, message: `${listed(ids)}: ${remark.message}` };
  });
}

function remarksOn(timeline: Timeline, info: ChannelInfo, isPartlyUnread: boolean): Remark[] {
  const { axis } = timeline.format;
  const { gaps, years, stepsAhead, stepsBack } = findJumps(timeline, info, isPartlyUnread);
  const remarks: Remark[] = [];
  const remark = (kind: Finding['kind'], { count, places }: Jumps, message: string, share?: number) => {
    if (count > 0) remarks.push({ kind, severity: 'warning', message, count, places, share });
  };
  const howOften = ({ count, length }: Jumps) =>
    count === 1
      ? `by ${plainLength(length, axis)}`
      : `${plainCount(count)} times, by ${plainLength(length, axis)} in all`;

  const { start = 0, end = 0 } = timeline.stats.span ?? {};
  const missing = ({ count, length }: Jumps, whole: number) =>
    `${plainLength(length, axis)} missing in ${counted(count, 'gap')} (${plainShare(Math.min(1, length / whole))}).`;
  // A gap of years may come from one wrong date, so it is left out when the other gaps' share is worked out.
  const rest = end - start - years.length;
  remark('gap', gaps, missing(gaps, rest), years.count > 0 ? gaps.length / rest : undefined);
  remark('gap', years, missing(years, end - start));
  remark('gap', stepsAhead, `the clock steps ahead ${howOften(stepsAhead)}; no samples need be missing.`);
  remark('overlap', stepsBack, `the clock steps back ${howOften(stepsBack)}; every sample is kept.`);
  if (timeline.overlaps.length > 0) remarks.push(overlapRemark(timeline, axis));
  return remarks;
}

function findJumps(timeline: Timeline, { sampling, clockStepBelow = 0 }: ChannelInfo, isPartlyUnread: boolean) {
  const { axis, rowOrder } = timeline.format;
  const jumps = { gaps: new Jumps(), years: new Jumps(), stepsAhead: new Jumps(), stepsBack: new Jumps() };
  const run = new Run();
  let due: number | undefined;
  let overlapsPassed = 0;
  let before: Part | undefined;
  for (const { part, index } of timeline.runs()) {
    const start = loadRun(part.table, index, run).start + run.repair;
    // Samples that were left out cover time too, which may reach a little past those that were kept.
    for (let left; (left = timeline.overlaps[overlapsPassed]?.span) && left.start < start; overlapsPassed++)
      due = Math.max(due ?? start, left.end);
    const jump = start - (due ?? start);
    const files = () => filesAround(before!, part);
    const size = () => plainLength(jump, axis);
    const isJump = !follows(jump, 0, run.step);
    if (isJump && jump > 0 && sampling === 'continuous' && !(isPartlyUnread && part !== before)) {
      if (jump < clockStepBelow)
        jumps.stepsAhead.add(due!, start, files(), () => `The clock steps ahead by ${size()}.`);
      else jumps[jump > WRONG_DATE_US ? 'years' : 'gaps'].add(due!, start, files(), () => `${size()} missing.`);
    } else if (isJump && jump < 0 && rowOrder === 'stored')
      jumps.stepsBack.add(start, due!, files(), () => `The clock steps back by ${size()}.`);
    due = rowOrder === 'time' ? Math.max(due ?? -Infinity, run.end + run.repair) : run.end + run.repair;
    before = part;
  }
  return jumps;
}

function filesAround(before: Part, after: Part): Pick<Place, 'file' | 'fileBefore'> {
  const [fileBefore, file] = [before, after].map(({ source }) => source.range.files[0]?.path);
  return fileBefore === file ? { file } : { file, fileBefore };
}

function overlapRemark({ overlaps }: Timeline, axis: Axis): Remark {
  const leftOut = (samples: number, differing: number) =>
    `${counted(samples, 'sample')} left out, ${differing === 0 ? 'all equal to' : `${plainCount(differing)} of which differ from`} those kept`;
  const differing = sumOf(overlaps, (overlap) => overlap.differing);
  const length = sumOf(overlaps, ({ span }) => span.end - span.start);
  const samples = sumOf(overlaps, (overlap) => overlap.samples);
  return {
    kind: 'overlap',
    severity: differing > 0 ? 'warning' : 'info',
    message: `${plainLength(length, axis)} covered twice in ${counted(overlaps.length, 'place')}; ${leftOut(samples, differing)}.`,
    count: overlaps.length,
    places: overlaps.slice(0, MAX_PLACES).map((overlap) => ({
      span: overlap.span,
      file: overlap.source.range.files[0]?.path,
      note: `${leftOut(overlap.samples, overlap.differing)}.`,
    })),
  };
}
