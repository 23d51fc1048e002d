import type { InputFile } from '../../io/inputFile';
import type { Calibration } from './calibration';
import type { Header, Identity } from './header';
import type { Metadata } from './metadata';
import type { Notes } from './notes';
import type { Series } from './series';
import type { TextFile } from './textFiles';

/** All that is known of one recording. */
export interface Evidence extends Pick<Identity, 'serial' | 'recordingId'> {
  series: Series[];
  stats: { file: InputFile; notes?: Notes }[];
  texts: TextFile[];
  /** The most trusted first. */
  copies: Metadata[];
  calibrations: Calibration[];
}

/** Headers by the minute come before those of decimated files, which only repeat their first minute. */
export function headersOf({
  stats,
  series,
}: Pick<Evidence, 'stats' | 'series'>): { header: Header; file: InputFile }[] {
  const nativeFirst = series.toSorted(
    (a, b) => Number(b.identity.layout === 'native') - Number(a.identity.layout === 'native'),
  );
  return [
    ...stats.flatMap(({ file, notes }) => notes?.minutes?.map((header) => ({ header, file })) ?? []),
    ...nativeFirst.flatMap(({ members }) => members.flatMap(({ header, file }) => (header ? { header, file } : []))),
  ];
}

/** The panel's name for a channel. It is never guessed: receivers differ. */
export function tagOf({ copies }: Pick<Evidence, 'copies'>, channel: number): string {
  return copies[0]?.tags.get(channel) ?? `ch${channel}`;
}
