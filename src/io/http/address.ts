import { attempt } from '../../model/attempt';

export const LISTING_NAME = 'tracedrop.json';
export const DATA_PARAMETER = 'data';
/** A page that carries a `<meta>` of this name opens that address, as if it were in `?data=`. */
export const DATA_META = 'tracedrop-data';

export function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/i.test(hostname);
}

/**
 * What a page's query gives as `data`. An address that was pasted there whole is taken as it stands, with its own
 * escapes, plus signs and query.
 */
export function dataIn(query: string): string | undefined {
  const pasted = new RegExp(`[?&]${DATA_PARAMETER}=(https?://[^?&]*(?:\\?.*)?)`, 'i').exec(query)?.[1];
  return pasted ?? new URLSearchParams(query).get(DATA_PARAMETER) ?? undefined;
}

/** The address that `text` means on a page at `base`. Its errors complete "… cannot be opened:". */
export function dataAddress(text: string, base: string): URL {
  const url = attempt(() => new URL(text.trim(), base));
  if (!url) throw new Error('it is no web address');
  if (url.protocol !== 'https:' && url.protocol !== 'http:')
    throw new Error('the address must start with https:// or http://. Drop files that are on this computer');
  if (url.username || url.password) throw new Error('an address may not hold a user name or password');
  if (url.protocol === 'http:' && base.startsWith('https:') && !isLoopback(url.hostname))
    throw new Error('a browser does not let a page from https:// read from http://. Use the https:// address');
  url.hash = '';
  url.pathname = url.pathname.replace(/\/(index\.html)?$/, `/${LISTING_NAME}`);
  return url;
}

/** The last step of an address, as a file's name. */
export function nameIn(url: URL): string {
  const step = url.pathname.slice(url.pathname.lastIndexOf('/') + 1);
  return attempt(() => decodeURIComponent(step).replaceAll('/', '_')) ?? step;
}

/** The address of a path below the folder that holds `beside`. Escaped, no name can be read as anything but a name. */
export function addressBeside(beside: string, path: string): string {
  return new URL('.', beside).href + path.split('/').map(encodeURIComponent).join('/');
}
