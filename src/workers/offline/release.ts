/** One build of the page, as the service worker keeps it. */
export interface Release {
  /** A hash of all its files. */
  id: string;
  /** The script that its index.html starts. */
  entry: string;
  /** By path from the page's folder, with the hash that `fetch` checks. HTML has none, since hosts add to it. */
  files: Record<string, string>;
}

export const SERVICE_WORKER = 'service-worker.js';
export const PAGE = 'index.html';
export const SINGLE_FILE = 'tracedrop.html';

/**
 * What a page tells its service worker. `started` is answered with whether all files are kept. A page talks to the
 * worker of any later release, so these words must stay.
 */
export type PageMessage = 'started' | 'take over';

type Asked = Pick<Request, 'url' | 'method' | 'headers' | 'destination'>;

/** The kept file that answers a request. Hosted data is never one, wherever it lies. */
export function keptPathFor(request: Asked, folder: string, { files }: Release): string | undefined {
  const address = request.url.replace(/[?#].*/s, '');
  if (request.method !== 'GET' || request.headers.has('range') || !address.startsWith(folder)) return undefined;
  const path = address.slice(folder.length) || PAGE;
  // Data comes by `fetch`, which has no destination. The page itself fetches only the file that it offers.
  if (request.destination === '') return path === SINGLE_FILE ? path : undefined;
  // A tab of an earlier release asks for that release's assets.
  return Object.hasOwn(files, path) || (path.startsWith('assets/') && request.destination !== 'document')
    ? path
    : undefined;
}
