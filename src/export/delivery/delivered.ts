import { sumOf } from '../../model/collections';
import { counted, plainBytes } from '../../model/wording';
import type { DayFile } from './manifest';
import type { Problem } from './problems';

/** What a folder holds after a delivery, earlier ones included. */
export interface Delivered {
  recordings: number;
  files: Omit<DayFile, 'parts'>[];
  /** How many of the files were there already, and were verified. */
  kept: number;
  /** How many files of an earlier delivery were removed, as after a change of codes. */
  removed: number;
  /** A StationXML takes a station with a position. */
  hasStationXml: boolean;
  problems: Problem[];
}

/** `10 recordings in 40 day files: 86,400,000 samples, 190 MB.` */
export function deliveredText({ recordings, files, kept, removed }: Delivered): string {
  const [samples, bytes] = [sumOf(files, (file) => file.samples), sumOf(files, (file) => file.bytes)];
  const held = `${counted(recordings, 'recording')} in ${counted(files.length, 'day file')}: ${counted(samples, 'sample')}, ${plainBytes(bytes)}.`;
  return [
    held,
    ...(kept > 0 ? [`${counted(kept, 'file was', 'files were')} there already, and verified.`] : []),
    ...(removed > 0 ? [`${counted(removed, 'outdated file was', 'outdated files were')} removed.`] : []),
  ].join(' ');
}
