import type { Engine } from '../../engine/engine';
import { levelsOf } from '../../engine/runs/levels';
import type { Timeline } from '../../engine/runs/timeline';
import type { Channel } from '../../model/channel';
import { correct, uncorrect } from '../../model/correction';
import { type Deployment, ownSpan, type Sign, utcSpan } from '../../model/deployment';
import type { Recording } from '../../model/recording';
import { lengthOf, MINUTE_US, type Span, unite } from '../../model/time';
import { physical } from '../subject';
import { CREW_CELL_US, crewCells } from './crew';
import { closerProbes, crewProbes, PROBE_ROUNDS, seafloorProbes } from './probes';
import { type Edge, SEAFLOOR_CELL_US, type SeaSide, seafloorEdges } from './seafloor';
import { cellEdges } from './side';

/** Anything shorter is a test, or was cut out around an event. */
const MIN_LENGTH_US = 20 * MINUTE_US;
/** If less than this share would be left, the signs were misread. */
const MIN_SHARE = 0.05;
const SIGNS: readonly Sign[] = ['temperature', 'tilt', 'signal'];

/** What was last found of each recording, and from what. */
const known = new WeakMap<object, { timelines: Timeline[]; ofPreview: boolean; deployment: Deployment }>();
/** What probes showed. It stands until the scan is over, which spares going through its growing summary again and again. */
const probed = new WeakMap<object, Deployment>();

function sourceOf(engine: Engine, recording: Recording, { id }: Channel) {
  return engine.source({ recording: recording.id, channel: id }, 'utc');
}

/** The deployed window by what has been read so far. */
export function foundDeployment(engine: Engine, recording: Recording, whole: Span): Deployment {
  const key = engine.examiner.keyOf(recording.id);
  const early = recording.state === 'exact' ? undefined : probed.get(key);
  if (early && lengthOf(early.whole) === lengthOf(whole)) return early;
  const timelineOf = (channel: Channel) => sourceOf(engine, recording, channel).track.timeline;
  const channels = Object.values(channelsOf(recording)).flat();
  const timelines = channels.map(timelineOf);
  const last = known.get(key);
  const isSame = last?.timelines.length === timelines.length && timelines.every((one, i) => one === last.timelines[i]);
  // A short scan is soon over, and a long one gets probes.
  const ofPreview =
    recording.state === 'preview' && channels.some((channel) => sourceOf(engine, recording, channel).track.previewed);
  if (last && (isSame || (ofPreview && last.ofPreview)) && lengthOf(last.deployment.whole) === lengthOf(whole))
    return last.deployment;
  const deployment = find(recording, whole, (channel) => [timelineOf(channel)]);
  known.set(key, { timelines, ofPreview, deployment });
  return deployment;
}

/** Reads ahead of the scan, near both ends, until `foundDeployment` is close to what it will finally be. */
export async function probeEdges(engine: Engine, recording: Recording, signal?: AbortSignal): Promise<void> {
  const [whole, key] = [wholeOf(recording), engine.examiner.keyOf(recording.id)];
  const channels = channelsOf(recording);
  const { sensors } = channels;
  const isDone = recording.state === 'exact' || probed.has(key);
  if (isDone || !whole || lengthOf(whole) < MIN_LENGTH_US || sensors.length === 0) return;

  const findWith = async (probes: readonly Span[]) => {
    const spans = probes.map((probe) => utcSpan(recording, probe));
    const timelines = new Map<string, Timeline[]>();
    for (const channel of Object.values(channels).flat()) {
      const source = sourceOf(engine, recording, channel);
      const ahead = await source.scanAhead(spans, signal);
      timelines.set(channel.id, [...new Set([source.track.timeline, ahead.track.timeline])]);
    }
    return find(recording, whole, ({ id }) => timelines.get(id)!);
  };
  const isAtSea = recording.vitals?.seafloor !== undefined;
  let probes = (isAtSea ? seafloorProbes : crewProbes)(whole, sensors);
  let deployment = await findWith(probes);
  for (let round = 0; isAtSea && round < PROBE_ROUNDS; round++) {
    const closer = closerProbes(probes, deployment, round);
    if (closer.length === 0) break;
    probes = [...probes, ...closer].sort((a, b) => a.start - b.start);
    deployment = await findWith(probes);
  }
  probed.set(key, deployment);
}

/** All that its signals cover, on its own clock. Nothing without samples, or for frames that no channel times. */
export function wholeOf(recording: Recording): Span | undefined {
  const { axis, state, extent, channels, correction } = recording;
  if (!extent.utc || (axis === 'frames' && correction.length === 0)) return undefined;
  const signals = channels.filter(({ role }) => role === 'signal');
  const read = signals.reduce<Span | undefined>((all, { stats }) => unite(all, stats.span), undefined);
  return state === 'exact' && read ? read : unite(read, ownSpan(recording, extent.utc));
}

/** The channels that tell: the sensors that are plotted first, and an ocean-bottom logger's own readings. */
function channelsOf({ channels, vitals }: Recording) {
  const named = (ids: readonly (string | undefined)[] = []) => channels.filter(({ id }) => ids.includes(id));
  const sensors = named(vitals?.sensors.map(({ channel }) => channel));
  const main = sensors.filter((sensor) => sensor.main);
  return {
    sensors: (main.length > 0 ? main : sensors).filter(({ sampling }) => sampling === 'continuous'),
    thermometers: named([vitals?.seafloor?.temperature]),
    tilts: named(vitals?.seafloor?.tilts),
  };
}

function find(recording: Recording, whole: Span, timelinesOf: (channel: Channel) => Timeline[]): Deployment {
  const everything: Deployment = { span: whole, whole, source: 'whole', signs: [] };
  if (lengthOf(whole) < MIN_LENGTH_US || channelsOf(recording).sensors.length === 0) return everything;
  const by = (finest: number, edgesOf: (start: SeaSide, end: SeaSide) => [Edge, Edge] | undefined) => {
    const times = cellEdges(whole, finest);
    const edges = edgesOf(...sidesOf(recording, times, timelinesOf));
    return edges && { finest, times, first: edges[0], last: edges[1] };
  };
  const byCrew = (side: SeaSide): Edge => ({ cells: crewCells(side), signs: ['signal'] });
  const atSea = recording.vitals?.seafloor && by(SEAFLOOR_CELL_US, seafloorEdges);
  const { finest, times, first, last } = atSea ?? by(CREW_CELL_US, (start, end) => [byCrew(start), byCrew(end)])!;

  // The cell at an edge may be disturbed in part, so it is left out too. Edges lie on round times of UTC.
  const rounded = (time: number, round: (steps: number) => number) =>
    uncorrect(recording.correction, round(correct(recording.correction, time) / (2 * finest)) * 2 * finest);
  const span = {
    start: first.cells > 0 ? rounded(times[first.cells + 1]!, Math.ceil) : whole.start,
    end: last.cells > 0 ? rounded(times.at(-last.cells - 2)!, Math.floor) : whole.end,
  };
  const signs = SIGNS.filter((sign) => [first, last].some((edge) => edge.cells > 0 && edge.signs.includes(sign)));
  const isFound = signs.length > 0 && lengthOf(span) >= MIN_SHARE * lengthOf(whole);
  return isFound ? { span, whole, source: 'found', signs } : everything;
}

function sidesOf(recording: Recording, times: number[], timelinesOf: (channel: Channel) => Timeline[]) {
  const { sensors, thermometers, tilts } = channelsOf(recording);
  const levels = (channel: Channel) => levelsOf(timelinesOf(channel), times, channel.rails);
  const readings = (channel: Channel) =>
    levels(channel).map((level) => level && { low: physical(channel, level.min), high: physical(channel, level.max) });
  const hydrophones = recording.vitals?.sensors.filter(({ kind }) => kind === 'hydrophone') ?? [];
  const all = {
    sensors: sensors.map((sensor) => ({
      isHydrophone: hydrophones.some(({ channel }) => channel === sensor.id),
      levels: levels(sensor),
    })),
    temperature: thermometers.flatMap(readings),
    tilts: tilts.map(readings),
  };
  const depths = times.map((time) => time - times[0]!);
  const side = (end: SeaSide['end']): SeaSide => {
    const inwards = <Cell>(cells: readonly (Cell | undefined)[]) => {
      const ordered = end === 'start' ? cells : cells.toReversed();
      return recording.state === 'exact' ? ordered : heldInwards(ordered);
    };
    return {
      end,
      length: depths.at(-1)!,
      depths,
      sensors: all.sensors.map((sensor) => ({ ...sensor, levels: inwards(sensor.levels) })),
      temperature: inwards(all.temperature),
      tilts: all.tilts.map(inwards),
    };
  };
  return [side('start'), side('end')] as const;
}

/** What is not read yet is taken to be like what lies outside it, so that a first window errs on the short side. */
function heldInwards<Cell>(cells: readonly (Cell | undefined)[]): (Cell | undefined)[] {
  let held = cells.find(Boolean);
  return cells.map((cell) => (held = cell ?? held));
}
