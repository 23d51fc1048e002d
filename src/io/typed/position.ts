import type { Position } from '../../model/vitals';
import type { Parsed } from './parsed';

const MAX_LENGTH = 120;
const PART = String.raw`(\d+(?:\.\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW]?) ?([+-]?)${PART}(?:(?: ?° ?|[ :-])${PART}(?:(?: ?' ?|[ :-])${PART} ?"?| ?')?| ?°)? ?([NSEW]?)$`,
);
/** Degrees and minutes run together, as GPS receivers write them: `5419.80,N`. */
const NMEA = /\b(\d{2,3})(\d\d\.\d+) ?,? ?(?=[NSEW])/g;
/** Where the first angle may end. */
const BREAKS = / ?[,;/] ?| |(?<=[NSEW])|(?<=[\d°'"])(?=[NSEW])/g;
const HOW = `Type latitude, then longitude: 54.33, -10.2 or 54°19.8' N 10°12' W.`;

interface Angle {
  degrees: number;
  /** N, S, E or W, or empty. */
  side: string;
  isSexagesimal: boolean;
}

/** One spelling for each mark. Between digits a comma is a decimal mark, unless the text has points for that. */
function tidied(text: string): string {
  const tidy = text
    .replace(/\b(lat(itude)?|lon(g|gitude)?|lng)\b\.?\s*[:=]?|[()[\]]/gi, ' ')
    .replace(/(\d)d\s*([\d.]+)m(?:\s*([\d.]+)s)?/g, '$1 $2 $3')
    .toUpperCase()
    .replace(/[−–]/g, '-')
    .replace(/[º˚]|DEG/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/\s+/g, ' ')
    .replace(NMEA, '$1 $2')
    .trim();
  return tidy.includes('.') ? tidy : tidy.replace(/(?<=\d),(?=\d)/g, '.');
}

function angleOf(text: string): Angle | undefined {
  const [, before = '', sign, whole, minutes, seconds, after = ''] = ANGLE.exec(text) ?? [];
  const parts = [whole, minutes, seconds].filter((part) => part !== undefined);
  const side = before + after;
  if (parts.length === 0 || side.length > 1 || (side && sign === '-')) return undefined;
  if (parts.slice(0, -1).some((part) => part.includes('.'))) return undefined;
  const size = parts.reduce((sum, part, i) => sum + Number(part) / 60 ** i, 0);
  const isSexagesimal = parts.slice(1).every((part) => Number(part) < 60);
  return { degrees: sign === '-' || side === 'S' || side === 'W' ? 0 - size : size, side, isSexagesimal };
}

/** Each way to read the text as a latitude and a longitude. */
function* pairsIn(text: string): Generator<[Angle, Angle]> {
  const shapeOf = (angle: string) => angle.replace(/[+-]?[\d.]+/g, '0');
  for (const { index, 0: mark } of text.matchAll(BREAKS)) {
    const [left, right] = [text.slice(0, index), text.slice(index + mark.length)];
    const [first, second] = [angleOf(left), angleOf(right)];
    if (!first || !second) continue;
    const sides = first.side + second.side;
    if (/^[NS][EW]$/.test(sides)) yield [first, second];
    else if (/^[EW][NS]$/.test(sides)) yield [second, first];
    // A space alone also stands between degrees and minutes, so there both angles must be written alike.
    else if (!sides && (mark !== ' ' || /['"]$/.test(left) || shapeOf(left) === shapeOf(right))) yield [first, second];
  }
}

/** `54.33, -10.2`, `N54.33 W10.2`, `54 19.8 N 10 12 W`, `54°19'48"N 10°12'00"W` and their kin. */
export function parsePosition(text: string): Parsed<Position> {
  if (text.length > MAX_LENGTH) return { problem: HOW };
  const [, a, b] = /^\s*([+-]?\d+),(\d+)\s*$/.exec(text) ?? [];
  if (a) return { problem: `${a},${b} could be one number or two. For two, type ${a}, ${b} with a space.` };
  const [pair, other] = pairsIn(tidied(text));
  if (!pair || other) return { problem: HOW };
  const [{ degrees: latitude }, { degrees: longitude }] = pair;
  if (!pair.every((angle) => angle.isSexagesimal)) return { problem: 'Minutes and seconds must be below 60.' };
  if (Math.abs(latitude) > 90) return { problem: 'Latitude comes first, and is at most 90°.' };
  if (Math.abs(longitude) > 180) return { problem: 'Longitude is at most 180°, east or west.' };
  return { value: { latitude, longitude } };
}
