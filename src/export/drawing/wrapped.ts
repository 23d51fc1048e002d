import type { Ruler } from './pen';

/** A text in lines that fit `roomPx`, broken at its spaces. */
export function wrapped(ruler: Ruler, text: string, roomPx: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' '))
    if (lines.length > 0 && ruler.textWidth(`${lines.at(-1)} ${word}`) <= roomPx) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  return lines;
}
