import type { ComparedEvent, ComparedStation, StationFinding } from '../../model/arrivals';
import type { Section, SectionTrace } from '../../model/section';
import { lengthOf, SECOND_US, type Span } from '../../model/time';
import type { Box, Ruler, Size } from '../drawing/pen';

/** Where things go in a record section. Time runs to the right and distance down. */

/** How a section is drawn. */
export interface SectionLook {
  /** `each`: every trace fills its row. `alike`: traces of one unit share their scale. */
  scale: 'each' | 'alike';
  spacing: 'distance' | 'even';
  gain: number;
  /** The seconds in view. Default: the section's window. */
  window?: Span;
  /** The part of the stations in view, from 0 at the top to 1. */
  part?: Span;
}

export const DEFAULT_LOOK: SectionLook = { scale: 'each', spacing: 'distance', gain: 1 };
export const ALL_STATIONS: Span = { start: 0, end: 1 };

export interface SectionFigure {
  section: Section;
  look: SectionLook;
  /** The picks of the same event. */
  arrivals?: ComparedEvent;
  findings?: readonly StationFinding[];
  /** The ids of the recordings whose times rest on a typed skew. */
  skewed?: readonly string[];
}

export interface Row {
  trace: SectionTrace;
  arrival?: ComparedStation;
  /** What is pointed out about the station, in a word or two. */
  flag: string;
  y: number;
  /** Absent where the row is out of view, or there is no room for its label. */
  labelY?: number;
  /** Pixels for each unit of its values. */
  pxPerUnit: number;
  /** It overlaps the trace above it, and takes the other colour. */
  isAlternate: boolean;
  /** Its vertical shows no arrival where most do, and its noise should not hide theirs. */
  isPale: boolean;
}

export interface SectionLayout {
  plot: Box;
  window: Span;
  rows: Row[];
  /** How far a trace's peak reaches at a gain of 1. */
  reachPx: number;
  labelPx: number;
  /** The widths of the labels' columns. */
  columns: { name: number; residual: number };
  /** Absent where stations are evenly spaced. */
  distance?: { yOf: (km: number) => number; kmAt: (y: number) => number; bottom: number };
  xOf: (seconds: number) => number;
  secondsAt: (x: number) => number;
}

const GUTTER = { left: 58, top: 24, bottom: 36 };
export const LEADER_PX = 28;
const MAX_NAME_PX = 130;
const RESIDUAL_PX = 66;
const MAX_REACH_PX = 60;
/** Where fewer stations have a pick, the event is weak, and those without one are no exception. */
const MIN_SHOWING_SHARE = 0.75;
const LINE_PX = { usual: 13, min: 10 };

const FLAGS = { late: 'late', early: 'early', drift: 'drifts', reversed: 'reversed', off: 'off' };

export function isOnHydrophone({ pick, pressure }: ComparedStation): boolean {
  return pressure !== undefined && pick?.channel === pressure;
}

/** Seconds on the section's axis of a time on a station's trace. */
export function secondsOf({ event }: Section, { shift }: SectionTrace, time: number): number {
  return (time - event.time) / SECOND_US - shift;
}

/** The places nearest to `wanted`, which ascends, that are `step` apart and within `range`. */
function spreadApart(wanted: readonly number[], step: number, range: Span): number[] {
  const groups: { sum: number; count: number }[] = [];
  const startOf = ({ sum, count }: (typeof groups)[number]) =>
    Math.max(range.start, Math.min(range.end - (count - 1) * step, sum / count - ((count - 1) * step) / 2));
  for (const y of wanted) {
    let group = { sum: y, count: 1 };
    for (let last; (last = groups.at(-1)) && startOf(last) + last.count * step > startOf(group); groups.pop())
      group = { sum: last.sum + group.sum, count: last.count + group.count };
    groups.push(group);
  }
  return groups.flatMap((group) => Array.from({ length: group.count }, (_, i) => startOf(group) + i * step));
}

/** Each trace's place from 0 to 1. Those without a position follow the others, evenly spaced. */
function placesOf(traces: readonly SectionTrace[], spacing: SectionLook['spacing']) {
  const margin = Math.min(0.5, 1 / (traces.length + 1));
  const evenly = (i: number) => margin + (i * (1 - 2 * margin)) / Math.max(1, traces.length - 1);
  const kms = traces.flatMap(({ path }) => path?.km ?? []);
  const [near = 0, far = 0] = [kms[0], kms.at(-1)];
  if (spacing === 'even' || far - near < 0.001) return { places: traces.map((_, i) => evenly(i)) };
  const perKm = (evenly(kms.length - 1) - margin) / (far - near);
  const axis = {
    placeOf: (km: number) => margin + (km - near) * perKm,
    kmAt: (place: number) => near + (place - margin) / perKm,
    end: kms.length < traces.length ? evenly(kms.length - 0.5) : 1,
  };
  return { places: traces.map(({ path }, i) => (path ? axis.placeOf(path.km) : evenly(i))), axis };
}

/** Gives as many rows a label as fit, the flagged ones first. Returns the size of their letters. */
function labelRows(inView: Row[], { top, height }: Box): number {
  const step = Math.max(LINE_PX.min, Math.min(LINE_PX.usual, height / (inView.length + 1)));
  const room = Math.floor(height / step + 1e-6);
  const flagged = inView.filter(({ flag }) => flag).slice(0, room);
  const others = inView.filter(({ flag }) => !flag);
  const stride = Math.ceil(others.length / (room - flagged.length));
  const kept = new Set([...flagged, ...others.filter((_, i) => stride < Infinity && i % stride === 0)]);
  const labelled = inView.filter((row) => kept.has(row));
  const range = { start: top + step / 2, end: top + height - step / 2 };
  const wanted = labelled.map(({ y }) => y);
  for (const [i, y] of spreadApart(wanted, step, range).entries()) labelled[i]!.labelY = y;
  return Math.min(11, Math.floor(2 * step - 2) / 2);
}

/** The largest value of the traces in each unit. */
export function peaksByUnit({ traces }: Section): Map<string | undefined, number> {
  const peaks = new Map<string | undefined, number>();
  for (const { unit, peak } of traces) if (peak) peaks.set(unit, Math.max(peak, peaks.get(unit) ?? 0));
  return peaks;
}

export function layOutSection(ruler: Ruler, figure: SectionFigure, size: Size, top = 0): SectionLayout {
  const { section, look, arrivals, findings = [] } = figure;
  const { traces } = section;
  const { window = section.window, part = ALL_STATIONS } = look;
  const flags = traces.map(({ recording }) =>
    [...new Set(findings.flatMap((one) => (one.recording === recording ? FLAGS[one.kind] : [])))].join(', '),
  );
  const widest = (texts: string[]) => Math.max(0, ...texts.map((text) => ruler.textWidth(text, { bold: true })));
  const columns = {
    name: Math.min(MAX_NAME_PX, widest(['Station', ...traces.map(({ name }) => name)])),
    residual: RESIDUAL_PX,
  };
  const right = LEADER_PX + columns.name + columns.residual + (flags.some(Boolean) ? widest(flags) + 8 : 0) + 10;
  const plot = {
    left: GUTTER.left,
    top: top + GUTTER.top,
    width: Math.max(1, size.width - GUTTER.left - right),
    height: Math.max(1, size.height - GUTTER.top - GUTTER.bottom),
  };
  const yOf = (place: number) => plot.top + ((place - part.start) / lengthOf(part)) * plot.height;
  const { places, axis } = placesOf(traces, look.spacing);
  const reachPx = Math.min(MAX_REACH_PX, (0.8 * plot.height) / lengthOf(part) / (traces.length + 1));
  const peaks = peaksByUnit(section);
  const showsArrival = (arrival: ComparedStation) => arrival.pick !== undefined && !isOnHydrophone(arrival);
  const showing = arrivals?.stations.filter(showsArrival).length ?? 0;
  const dims = section.component === 'vertical' && showing >= MIN_SHOWING_SHARE * traces.length;
  const rows: Row[] = [];
  for (const [i, trace] of traces.entries()) {
    const [y, above] = [yOf(places[i]!), rows.at(-1)];
    const peak = look.scale === 'alike' ? peaks.get(trace.unit) : trace.peak;
    const arrival = arrivals?.stations.find(({ recording }) => recording === trace.recording);
    rows.push({
      trace,
      arrival,
      isPale: Boolean(dims && arrival && !showsArrival(arrival)),
      flag: flags[i]!,
      y,
      pxPerUnit: peak ? (look.gain * reachPx) / peak : 0,
      isAlternate: above !== undefined && !above.isAlternate && y - above.y < reachPx,
    });
  }
  const inView = rows.filter(({ y }) => y >= plot.top && y <= plot.top + plot.height);
  return {
    plot,
    window,
    rows,
    reachPx,
    labelPx: labelRows(inView, plot),
    columns,
    distance: axis && {
      yOf: (km) => yOf(axis.placeOf(km)),
      kmAt: (y) => axis.kmAt(part.start + ((y - plot.top) / plot.height) * lengthOf(part)),
      bottom: Math.max(plot.top, Math.min(plot.top + plot.height, yOf(axis.end))),
    },
    xOf: (seconds) => plot.left + ((seconds - window.start) / lengthOf(window)) * plot.width,
    secondsAt: (x) => window.start + ((x - plot.left) / plot.width) * lengthOf(window),
  };
}
