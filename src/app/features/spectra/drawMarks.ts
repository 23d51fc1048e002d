import type { Palette } from '../../widgets/palette';
import type { Figure } from './figure';
import { shareOf } from '../../../export/drawing/frequencyAxis';

const SCHUMANN_HZ = [7.83, 14.3, 20.8, 27.3, 33.8];
/** Periods of 20 s to 2 s hold both the primary and the secondary peak. */
const MICROSEISM_HZ = [0.05, 0.5];
const MIN_HARMONIC_SPACE_PX = 7;
const LABEL_ROW_PX = 13;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Each kind has a pattern and a name of its own. One panel is `named`. */
export function drawMarks(
  context: CanvasRenderingContext2D,
  { band, marks }: Figure,
  box: Box,
  colours: Palette,
  named: boolean,
): void {
  const x = (frequency: number) => box.left + shareOf(band, frequency) * box.width;
  const name = (text: string, from: number, row: number) => {
    if (!named) return;
    const left = Math.min(Math.max(from, box.left) + 4, box.left + box.width - context.measureText(text).width - 3);
    context.fillStyle = colours.muted;
    context.fillText(text, left, box.top + 9 + row * LABEL_ROW_PX);
  };
  const lines = (frequencies: number[], dash: number[], text: string, row: number) => {
    const shown = frequencies.filter((frequency) => frequency >= band.low && frequency <= band.high);
    context.beginPath();
    for (const at of shown.map((frequency) => Math.round(x(frequency)) + 0.5)) {
      context.moveTo(at, box.top + (named ? 2 * LABEL_ROW_PX + 3 : 0));
      context.lineTo(at, box.top + box.height);
    }
    context.setLineDash(dash);
    context.stroke();
    if (shown.length > 0) name(text, x(shown[0]!) - 6, row);
  };

  context.save();
  context.textAlign = 'left';
  context.strokeStyle = colours.muted;
  context.lineWidth = 0.75;
  const [from, to] = MICROSEISM_HZ.map(x) as [number, number];
  if (marks.microseism && to > box.left && from < box.left + box.width) {
    context.globalAlpha = 0.1;
    context.fillStyle = colours.muted;
    context.fillRect(from, box.top, to - from, box.height);
    context.globalAlpha = 1;
    name('Microseism', from, 1);
  }
  if (marks.schumann) lines(SCHUMANN_HZ, [1.5, 3], 'Schumann', 0);
  if (marks.mains) {
    const harmonics = [];
    for (let at = Math.ceil(band.low / marks.mains) * marks.mains; at <= band.high; at += marks.mains) {
      if (harmonics.length > 0 && x(at) - x(at - marks.mains) < MIN_HARMONIC_SPACE_PX) break;
      harmonics.push(at);
    }
    lines(harmonics, [6, 4], `${marks.mains} Hz mains`, 1);
  }
  context.restore();
}
