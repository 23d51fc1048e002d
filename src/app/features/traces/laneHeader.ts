import { describeFilter } from '../../../model/filter';
import type { Axis } from '../../../model/time';
import { curveText } from '../../plot/lanes/curveNames';
import type { LaneModel } from '../../plot/lanes/laneModel';
import { rateText } from '../../core/view/values';
import { MARGIN_PX, type Sheet, textWidth } from '../../plot/pictures/sheet';

const FIRST_LINE_PX = 19;
const LINE_PX = 15;
const SPACE_PX = 8;
const NAME = { size: 12, bold: true };

interface Word {
  text: string;
  isName: boolean;
  /** The place of an overlay's curve, whose colour it takes. */
  curve?: number;
}

/** What stands above a lane in a picture. Paper has no menu, so it takes as many lines as all the names need. */
export interface LaneHeader {
  words: (Word & { x: number; line: number })[];
  height: number;
  /** What the lines after the first add. */
  extraHeight: number;
}

function wordsOf(model: LaneModel, axis: Axis, remarks: readonly (string | false | undefined)[]): Word[] {
  const { plotted, station, names, unit, hasMixedUnits, states } = model;
  const only = plotted.length === 1 ? plotted[0] : undefined;
  const about = [
    hasMixedUnits ? 'mixed units' : !states && unit,
    only?.channel.quantity,
    only && rateText(only.channel, only.recording.axis),
    ...new Set(plotted.map(({ filter }) => filter && describeFilter(filter, axis))),
    ...remarks,
  ];
  return [
    ...(station ? [{ text: station, isName: true }] : []),
    ...names.map((name, i) => ({ text: curveText(name), isName: true, curve: only ? undefined : i })),
    { text: about.filter(Boolean).join(' · '), isName: false },
  ];
}

export function laneHeader(
  model: LaneModel,
  axis: Axis,
  width: number,
  remarks: readonly (string | false | undefined)[],
): LaneHeader {
  let [x, line] = [MARGIN_PX, 0];
  const words = wordsOf(model, axis, remarks).map((word) => {
    const room = textWidth(word.text, word.isName ? NAME : {});
    if (x > MARGIN_PX && x + room > width - MARGIN_PX) [x, line] = [MARGIN_PX, line + 1];
    const placed = { ...word, x, line };
    x += room + SPACE_PX;
    return placed;
  });
  return { words, height: FIRST_LINE_PX + line * LINE_PX, extraHeight: line * LINE_PX };
}

export function drawHeader(sheet: Sheet, { words }: LaneHeader, top: number, width: number): void {
  const { series, text: plain } = sheet.colours;
  for (const { text, isName, curve, x, line } of words) {
    const colour = curve === undefined ? plain : series[curve % series.length];
    const lettering = { ...(isName && { ...NAME, colour }), room: width - MARGIN_PX - x };
    sheet.write(text, x, top + FIRST_LINE_PX / 2 + 1 + line * LINE_PX, lettering);
  }
}
