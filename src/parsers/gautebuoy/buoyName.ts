import { baseName } from '../../io/inputFile';

/** What systems call a card without a label of its own, and a second such card; drive letters; no folder at all. */
const UNNAMED_CARD =
  /^((no[ _]?name|untitled|(usb|removable)[ _]?(disk|drive)|sd[ _]?card|new volume)[ _-]?\(?\d*\)?|[a-z](:|_drive)|)$/i;
/** With the letter before them, they make a miniSEED station code. */
const ID_DIGITS = 4;

export interface BuoyName {
  name: string;
  station: string;
}

/**
 * No file names its buoy, so the folder does. Where the folder's name is any card's, or another buoy's too, the start
 * of the recording's id tells it apart, the same in every copy.
 */
export function buoyNameOf(folder: string, isShared: boolean, recordingId: string): BuoyName {
  const label = baseName(folder);
  if (!UNNAMED_CARD.test(label) && !isShared) return { name: label, station: label };
  const station = `B${recordingId.split('-')[1]!.slice(0, ID_DIGITS).toUpperCase()}`;
  return { name: `${label || 'Gautebøye'} ${station}`, station };
}
