import type { Codes } from '../../model/seed';
import type { Header, Held } from './header';

export { channelId, type Codes } from '../../model/seed';

export function stationName({ network, station }: Codes): string {
  return `${network}.${station}`;
}

const FDSN_PREFIX = 'FDSN:';

function splitVersion2(text: string): Codes {
  return { station: text.slice(0, 5), location: text.slice(5, 7), channel: text.slice(7, 10), network: text.slice(10) };
}

function splitVersion3(identifier: string): Codes {
  const [network = '', station = '', location = '', ...letters] = identifier.slice(FDSN_PREFIX.length).split('_');
  if (!identifier.startsWith(FDSN_PREFIX) || letters.length !== 3)
    return { network: '', station: identifier, location: '', channel: '' };
  return { network, station, location, channel: letters.join(letters.some(({ length }) => length > 1) ? '_' : '') };
}

/** A record's codes. One that holds a byte that is neither printable nor NUL is empty, and named in `garbled`. */
export function readCodes(header: Header, { bytes, at }: Held): { codes: Codes; garbled: (keyof Codes)[] } {
  const from = at + header.codesAt;
  const text = String.fromCharCode(...bytes.subarray(from, from + header.codesBytes));
  const codes = header.version === 2 ? splitVersion2(text) : splitVersion3(text);
  const garbled: (keyof Codes)[] = [];
  for (const name of ['network', 'station', 'location', 'channel'] as const) {
    codes[name] = codes[name].replaceAll('\0', '').replaceAll(' ', '');
    if (/^[!-~]*$/.test(codes[name])) continue;
    codes[name] = '';
    garbled.push(name);
  }
  return { codes, garbled };
}

/** Whether `bytes` holds `known` from `at` on. */
export function holdsAt(bytes: Uint8Array, at: number, known: Uint8Array): boolean {
  for (let i = 0; i < known.length; i++) if (bytes[at + i] !== known[i]) return false;
  return true;
}

/** Finds what belongs to a record's codes by their bytes, so that strings are made only once for each channel. */
export class ByCodes<Value> {
  readonly #buckets = new Map<number, { version: number; bytes: Uint8Array; value: Value }[]>();
  readonly #make: (header: Header, held: Held) => Value;

  constructor(make: (header: Header, held: Held) => Value) {
    this.#make = make;
  }

  of(header: Header, held: Held): Value {
    const { bytes } = held;
    const { version, codesBytes } = header;
    const from = held.at + header.codesAt;
    let hash = 0;
    for (let i = from; i < from + codesBytes; i++) hash = (Math.imul(hash, 31) + bytes[i]!) & 0x3fffffff;
    const bucket = this.#buckets.get(hash) ?? [];
    for (const entry of bucket)
      if (entry.version === version && entry.bytes.length === codesBytes && holdsAt(bytes, from, entry.bytes))
        return entry.value;
    const value = this.#make(header, held);
    this.#buckets.set(hash, [...bucket, { version, bytes: bytes.slice(from, from + codesBytes), value }]);
    return value;
  }
}
