import { type Path, placeStations, type Section } from '../../model/section';
import type { TravelTimes, Wave } from '../../model/travelTimes';
import type { Palette } from '../drawing/palette';
import { type Line, pathThrough, type Pen } from '../drawing/pen';
import type { SectionLayout } from './figure';

/** The lines of the arrivals that the model expects. */

const CURVE_POINTS = 60;

export interface Expected {
  label: string;
  colour: string;
  line: Line;
  /** Without one it has no curve, only a mark at each station. */
  wave?: Wave;
  secondsOf: (path: Path) => number | undefined;
}

const modelsBySection = new WeakMap<Section, TravelTimes>();

function modelOf(section: Section): TravelTimes {
  if (!modelsBySection.has(section)) modelsBySection.set(section, placeStations(section.event, section.traces).times);
  return modelsBySection.get(section)!;
}

/** Those that fall in view on some station. */
export function expectedIn({ rows, window }: SectionLayout, { series, muted }: Palette): Expected[] {
  const paths = rows.flatMap(({ trace }) => trace.path ?? []);
  const named = (phaseOf: (path: Path) => string | undefined) =>
    `${[...new Set(paths.flatMap((path) => phaseOf(path) ?? []))].join(', ')} expected`;
  const all: Expected[] = [
    {
      label: named(({ p }) => p.phase),
      colour: series[2]!,
      line: { width: 1.2 },
      wave: 'P',
      secondsOf: ({ p }) => p.seconds,
    },
    {
      label: named(({ s }) => s?.phase),
      colour: series[3]!,
      line: { width: 1.2, dash: [6, 3] },
      wave: 'S',
      secondsOf: ({ s }) => s?.seconds,
    },
    {
      label: 'echo from the sea surface',
      colour: muted,
      line: { width: 1.2, dash: [1.5, 2] },
      secondsOf: ({ echoSeconds }) => echoSeconds,
    },
  ];
  return all.filter(({ secondsOf }) =>
    rows.some(({ trace: { path, shift } }) => {
      const seconds = ((path && secondsOf(path)) ?? NaN) - shift;
      return seconds >= window.start && seconds <= window.end;
    }),
  );
}

/**
 * A curve is for the stations' median elevation, so a station that lies higher or deeper also gets a mark of its own.
 * Where stations are evenly spaced, the line goes from one to the next.
 */
export function drawExpected(pen: Pen, section: Section, layout: SectionLayout, expected: Expected): void {
  const { plot, rows, distance, reachPx, xOf } = layout;
  const { wave, colour, line, secondsOf } = expected;
  const curveX = (km: number) => {
    const { reduction } = section;
    const seconds = (of: Wave) => modelOf(section)(of, km)?.seconds ?? NaN;
    return wave ? xOf(seconds(wave) - (reduction === 'P' ? seconds('P') : reduction ? km / reduction : 0)) : NaN;
  };
  const stations = rows.flatMap(({ trace: { path, shift }, y }) => {
    const seconds = path && secondsOf(path);
    return seconds === undefined ? [] : { x: xOf(seconds - shift), y, km: path!.km };
  });
  const isJoined = !distance && wave && stations.length > 1;
  const points = distance
    ? Array.from({ length: CURVE_POINTS + 1 }, (_, i) => {
        const y = plot.top + (i / CURVE_POINTS) * (distance.bottom - plot.top);
        const km = distance.kmAt(y);
        return [km >= 0 ? curveX(km) : NaN, y] as const;
      })
    : stations.flatMap(({ x, y }) => (isJoined ? [[x, y] as const] : []));
  const path = pathThrough(
    pen,
    points.filter(([x]) => Number.isFinite(x)),
  );
  for (const { x, y, km } of isJoined ? [] : stations) {
    if (distance && Math.abs(x - curveX(km)) < 3) continue;
    path.moveTo(x, y - 0.7 * reachPx);
    path.lineTo(x, y + 0.7 * reachPx);
  }
  pen.strokePath(colour, path, line);
}
