import type { InputFile } from '../../io/inputFile';
import type { Calibration } from './calibration';
import type { Identity, Status } from './header';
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

/** The minutes of `stats` come before the headers of decimated files, which only repeat their first minute. */
export function statusesOf({
  stats,
  series,
}: Pick<Evidence, 'stats' | 'series'>): { status: Status; file: InputFile }[] {
  const nativeFirst = series.toSorted(
    (a, b) => Number(b.identity.layout === 'native') - Number(a.identity.layout === 'native'),
  );
  return [
    ...stats.flatMap(({ file, notes }) => notes?.minutes?.map((status) => ({ status, file })) ?? []),
    ...nativeFirst.flatMap(({ members }) =>
      members.flatMap(({ header, file }) => (header ? { status: header, file } : [])),
    ),
  ];
}

/** The panel's name for a channel. It is never guessed: receivers differ. */
export function tagOf({ copies }: Pick<Evidence, 'copies'>, channel: number): string {
  return copies[0]?.tags.get(channel) ?? `ch${channel}`;
}
