import type { Root } from '../../../io/browserListing';
import type { Listing } from '../../../io/inputFile';

/** What was dropped, kept so that it can be listed again. */
export interface DropSource {
  list(): Promise<Listing>;
  /** Absent for hosted data. */
  roots?: readonly Root[];
  paths: Set<string>;
  /** Whether listing it again shows files as they are now. */
  live: boolean;
  recordings: string[];
}

/** By the number of the drop. */
export const dropSources = new Map<number, DropSource>();
