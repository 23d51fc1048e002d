import { withStation } from '../../../model/stationNames';
import { shortened } from '../../drawing/shortened';

/** A plot has room for this many names on its curves. More curves carry only their numbers. */
export const MAX_NAMED_CURVES = 8;
/** A lane's header has room for this many curves. More get numbers, and their values lie over the plot. */
const MAX_HEADER_CURVES = 3;
/** A name hides what lies under it. */
const MAX_TAG_LETTERS = 28;

export const NO_UNIT = 'no unit';

/** What tells a curve from the others of its lane, so that colour is never all that does. */
export interface CurveName {
  number?: number;
  /** Set where the lane holds several recordings. */
  station?: string;
  /** With the unit, where the lane holds several. */
  label: string;
}

export function curveNames(curves: readonly { station?: string; label: string; unit: string }[]): CurveName[] {
  const differs = (key: 'station' | 'unit') => curves.some((curve) => curve[key] !== curves[0]![key]);
  const [namesStation, namesUnit] = [differs('station'), differs('unit')];
  return curves.map(({ station, label, unit }, i) => ({
    number: curves.length > MAX_HEADER_CURVES ? i + 1 : undefined,
    station: namesStation ? station : undefined,
    label: namesUnit ? `${label} (${unit || NO_UNIT})` : label,
  }));
}

export function curveText({ number, station, label }: CurveName): string {
  return `${number ? `${number}: ` : ''}${withStation(station, label)}`;
}

/** What is written on each curve of an overlay. */
export function curveTags(names: readonly CurveName[]): string[] {
  return names.map((name) =>
    names.length > MAX_NAMED_CURVES ? String(name.number) : shortened(curveText(name), MAX_TAG_LETTERS),
  );
}
