import { Archive } from '../engine/scanCache/archive';
import { IndexedDbStore } from './indexedDbStore';

/** A hash of all that a scan's results depend on, which the build puts here. */
declare const DECODER_BUILD: string;

export function openBrowserArchive(): Archive {
  // The development server changes the code without building, so there results last only until the page is reloaded.
  const build = import.meta.env.DEV ? `development ${Date.now()}` : DECODER_BUILD;
  return new Archive({ store: new IndexedDbStore(), build });
}
