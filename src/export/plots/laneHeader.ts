import { colourAt } from '../drawing/colours';
import { MARGIN_PX } from '../drawing/heading';
import { seriesColour } from '../drawing/palette';
import type { Box, Pen, Ruler } from '../drawing/pen';
import { curveText } from './lanes/curveNames';
import type { LaneModel } from './lanes/laneModel';
import { type ColourKey, HEADER_PX, type Plot } from './plot';

const LINE_PX = 15;
const SPACE_PX = 8;
const NAME = { size: 12, bold: true };
const KEY_PX = { width: 80, height: 8, space: 4 };

interface Word {
  text: string;
  isName?: boolean;
  /** The place of an overlay's curve, whose colour it takes. */
  curve?: number;
}

/** What stands above a lane in a picture. Paper has no menu, so it takes as many lines as all the names need. */
export interface LaneHeader {
  words: (Word & { x: number; line: number })[];
  key?: ColourKey & { line: number };
  height: number;
}

function namesOf({ station, names, lane }: LaneModel, title: string | undefined): Word[] {
  const curves = names.map((name, i) => ({ text: curveText(name), curve: names.length > 1 ? i : undefined }));
  const own = title ?? (names.length === 0 ? lane.channels.map(({ channel }) => channel).join(', ') : undefined);
  const all = [...(station ? [{ text: station }] : []), ...(own === undefined ? curves : [{ text: own }])];
  return all.map((word) => ({ ...word, isName: true }));
}

function keyWidth(ruler: Ruler, { low, high }: ColourKey): number {
  return ruler.textWidth(low) + ruler.textWidth(high) + KEY_PX.width + 2 * KEY_PX.space;
}

export function laneHeader(ruler: Ruler, model: LaneModel, { title, about, key }: Plot, width: number): LaneHeader {
  const right = width - MARGIN_PX;
  let [x, line] = [MARGIN_PX, 0];
  const place = (room: number) => {
    if (x > MARGIN_PX && x + room > right) [x, line] = [MARGIN_PX, line + 1];
    x += room + SPACE_PX;
    return { x: x - room - SPACE_PX, line };
  };
  const words = namesOf(model, title).map((word) => ({ ...word, ...place(ruler.textWidth(word.text, NAME)) }));
  for (const text of about.filter((one) => typeof one === 'string').filter(Boolean)) {
    const last = words.at(-1);
    const longer = `${last?.text} · ${text}`;
    if (last && !last.isName && last.x + ruler.textWidth(longer) <= right) {
      last.text = longer;
      x = last.x + ruler.textWidth(longer) + SPACE_PX;
    } else words.push({ text, ...place(ruler.textWidth(text)) });
  }
  return { words, key: key && { ...key, line: place(keyWidth(ruler, key)).line }, height: HEADER_PX + line * LINE_PX };
}

export function drawHeader(pen: Pen, { words, key }: LaneHeader, { left, top, width }: Box): void {
  const { colours } = pen;
  const yOf = (line: number) => top + HEADER_PX / 2 + 1 + line * LINE_PX;
  for (const { text, isName, curve, x, line } of words) {
    const colour = curve === undefined ? colours.text : seriesColour(colours, curve);
    pen.write(text, left + x, yOf(line), { ...(isName && { ...NAME, colour }), room: width - MARGIN_PX - x });
  }
  if (!key) return;
  const [right, y] = [left + width - MARGIN_PX, yOf(key.line)];
  const barLeft = Math.round(right - pen.textWidth(key.high) - KEY_PX.space - KEY_PX.width);
  pen.write(key.low, barLeft - KEY_PX.space, y, { align: 'right', colour: colours.text });
  pen.write(key.high, right, y, { align: 'right', colour: colours.text });
  for (let at = 0; at < KEY_PX.width; at += 2)
    pen.fill(colourAt(at / (KEY_PX.width - 2), key.stops), barLeft + at, y - KEY_PX.height / 2, 2, KEY_PX.height);
}
