import { type Lettering, TEXT_PX } from './pen';

/** The widths of Inter's characters from the space to the tilde, in hundredths of its size. */
const ASCII_WIDTHS = [
  28, 29, 47, 63, 64, 98, 64, 30, 36, 36, 50, 66, 29, 46, 29, 36, 63, 41, 61, 62, 65, 59, 62, 57, 62, 62, 29, 30, 66,
  66, 66, 51, 97, 69, 65, 73, 72, 60, 59, 75, 74, 27, 57, 67, 57, 90, 75, 76, 64, 76, 64, 64, 65, 74, 69, 99, 68, 68,
  63, 36, 36, 36, 47, 46, 32, 56, 61, 57, 61, 58, 37, 61, 59, 24, 24, 55, 24, 88, 59, 60, 61, 61, 38, 53, 33, 59, 56,
  82, 55, 56, 55, 43, 33, 43, 66,
];
const OTHER_WIDTHS: Record<string, number> = { '·': 29, '°': 46, '²': 44, '³': 44, '…': 86 };
const USUAL_WIDTH = 66;
/** From here on most characters are East Asian, and square. */
const FIRST_SQUARE = 0x2e80;
const BOLD_FACTOR = 1.03;

/** How wide text comes out in the page's typeface, for where there is no canvas to measure it. */
export function estimatedWidth(text: string, { size = TEXT_PX, bold }: Lettering = {}): number {
  let width = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    width += ASCII_WIDTHS[code - 32] ?? OTHER_WIDTHS[character] ?? (code >= FIRST_SQUARE ? 100 : USUAL_WIDTH);
  }
  return (width / 100) * size * (bold ? BOLD_FACTOR : 1);
}
