import { type ChannelImage, NO_DATA, NO_NUMBER } from '../../../model/channelImage';

/** What a cell can be in place of a shade. Where channels share a row of pixels, the later hides the earlier. */
export const TROUBLES = ['no data', 'flat', 'NaN'] as const;
export type Trouble = (typeof TROUBLES)[number];

/** A quiet channel is flat now and then by chance, and a file may be written a little after the others. */
const LASTING = { columns: 3, share: 0.02 };

export function troubleOf(swing: number): Trouble | undefined {
  return swing === 0 ? 'flat' : swing === NO_NUMBER ? 'NaN' : swing === NO_DATA ? 'no data' : undefined;
}

/** For each channel, the trouble that it has had for a while when the data ends. */
export function lastingTroubles({ columns, swing }: ChannelImage): (Trouble | undefined)[] {
  const rows = Array.from({ length: swing.length / columns }, (_, row) =>
    swing.subarray(row * columns, (row + 1) * columns),
  );
  const ends = rows.map((row) => row.findLastIndex((value) => value !== NO_DATA) + 1);
  const last = Math.max(...ends);
  const length = Math.max(LASTING.columns, Math.ceil(LASTING.share * columns));
  return rows.map((row, i) => {
    const end = ends[i]!;
    if (end === 0 || end <= last - length) return 'no data';
    const tail = row.subarray(Math.max(0, end - length), end);
    return tail.length === length && tail.every((value) => value === tail[0]) ? troubleOf(tail[0]!) : undefined;
  });
}
