import type { Box, Pen } from '../../drawing/pen';
import type { Figure } from './figure';
import { shareOf } from '../../drawing/frequencyAxis';

const SCHUMANN_HZ = [7.83, 14.3, 20.8, 27.3, 33.8];
/** Periods of 20 s to 2 s hold both the primary and the secondary peak. */
const MICROSEISM_HZ = [0.05, 0.5];
const MIN_HARMONIC_SPACE_PX = 7;
const LABEL_ROW_PX = 13;

/** Each kind has a pattern and a name of its own. One panel is `named`. */
export function drawMarks(pen: Pen, { band, marks }: Figure, box: Box, named: boolean): void {
  const x = (frequency: number) => box.left + shareOf(band, frequency) * box.width;
  const name = (text: string, from: number, row: number) => {
    if (!named) return;
    const left = Math.min(Math.max(from, box.left) + 4, box.left + box.width - pen.textWidth(text) - 3);
    pen.write(text, left, box.top + 9 + row * LABEL_ROW_PX);
  };
  const lines = (frequencies: number[], dash: number[], text: string, row: number) => {
    const shown = frequencies.filter((frequency) => frequency >= band.low && frequency <= band.high);
    const path = pen.path();
    for (const at of shown.map((frequency) => Math.round(x(frequency)) + 0.5)) {
      path.moveTo(at, box.top + (named ? 2 * LABEL_ROW_PX + 3 : 0));
      path.lineTo(at, box.top + box.height);
    }
    pen.strokePath(pen.colours.muted, path, { width: 0.75, dash });
    if (shown.length > 0) name(text, x(shown[0]!) - 6, row);
  };

  const [from, to] = MICROSEISM_HZ.map(x) as [number, number];
  if (marks.microseism && to > box.left && from < box.left + box.width) {
    pen.fill(pen.colours.muted, from, box.top, to - from, box.height, 0.1);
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
}
