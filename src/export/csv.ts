import type { Rows } from '../engine/read/channelSource';
import { asWritten, type Scale, scaledValue, unitText } from '../model/channel';
import { type Axis, isoTime, SECOND_US } from '../model/time';
import { inert } from '../model/wording';

const CHUNK_CHARACTERS = 64 * 1024;
const NO_ROWS: Rows = { times: new Float64Array(0), values: new Float64Array(0) };

/** A cell that stays text in a spreadsheet, whatever a file put in it. */
export function csvCell(text: string, separator = ','): string {
  const safe = /^\s*[=+\-@]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return safe.includes(separator) || /["\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The shortest text that reads back as the same double. `String` alone loses the sign of zero. */
function numberText(value: number | bigint): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Prints times like `isoTime`, but works out the date only once a second. */
function timePrinter(): (timeUs: number) => string {
  let second = NaN;
  let prefix = '';
  return (timeUs) => {
    if (!(timeUs >= second && timeUs < second + SECOND_US)) {
      second = Math.floor(timeUs / SECOND_US) * SECOND_US;
      prefix = isoTime(second).slice(0, -7);
    }
    return `${prefix}${String(SECOND_US + timeUs - second).slice(1)}Z`;
  };
}

/** One channel as `time,value` lines, in chunks of text. */
export async function* csvLines(rows: AsyncIterable<Rows>, axis: Axis, scale: Scale): AsyncGenerator<string> {
  const timeText = axis === 'time' ? timePrinter() : String;
  let text = 'time,value\n';
  for await (const { times, values } of rows)
    for (let i = 0; i < times.length; i++) {
      text += `${timeText(times[i]!)},${numberText(scaledValue(scale, values[i]!))}\n`;
      if (text.length < CHUNK_CHARACTERS) continue;
      yield text;
      text = '';
    }
  yield text;
}

export interface CsvColumn {
  name: string;
  scale: Scale;
  rows: AsyncIterator<Rows>;
  /** Whether its samples are evenly spaced. A reading at uneven times shares only a line with its very time. */
  even: boolean;
}

/**
 * Several channels side by side. A line holds the samples that lie within `tolerance` of the earliest, under
 * its time, and leaves the other cells empty: nothing is resampled. `onShift` hears of each that lies after that time.
 */
export async function* csvTable(
  columns: readonly CsvColumn[],
  axis: Axis,
  tolerance: number,
  onShift: (shift: number) => void,
): AsyncGenerator<string> {
  const timeText = axis === 'time' ? timePrinter() : String;
  const titles = columns.map(({ name, scale }) =>
    csvCell(inert(scale.unit ? `${name} (${unitText(asWritten(scale))})` : name)),
  );
  const cursors = columns.map((column) => ({ ...column, block: NO_ROWS, at: 0, ended: false }));
  let text = `time,${titles.join(',')}\n`;
  for (;;) {
    let [time, evenTime] = [Infinity, Infinity];
    for (const cursor of cursors) {
      while (!cursor.ended && cursor.at === cursor.block.times.length) {
        const next = await cursor.rows.next();
        Object.assign(cursor, { block: next.done ? NO_ROWS : next.value, at: 0, ended: next.done });
      }
      const due = cursor.block.times[cursor.at] ?? Infinity;
      time = Math.min(time, due);
      if (cursor.even) evenTime = Math.min(evenTime, due);
    }
    if (time === Infinity) break;
    text += timeText(time);
    for (const cursor of cursors) {
      const { times, values } = cursor.block;
      const shift = (times[cursor.at] ?? Infinity) - time;
      const shares = shift <= (cursor.even && evenTime === time ? tolerance : 0);
      if (shares && shift > 0) onShift(shift);
      text += shares ? `,${numberText(scaledValue(cursor.scale, values[cursor.at++]!))}` : ',';
    }
    text += '\n';
    if (text.length < CHUNK_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield text;
}
