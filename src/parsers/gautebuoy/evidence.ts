import type { InputFile } from '../../io/inputFile';
import type { IdFiles } from './arrange';
import type { BuoyName } from './buoyName';
import type { FirstLook } from './firstLook';
import type { IdList } from './indexFiles';

/** All that is known of one buoy so far. */
export interface Evidence extends BuoyName {
  look: FirstLook;
  /** In numeric order. */
  ids: IdFiles[];
  idLists: { file: InputFile; list?: IdList }[];
  /** The files that belong to no ID. */
  unnumbered: InputFile[];
  /** Whether the scan is over, and has read every data file. */
  complete: boolean;
}
