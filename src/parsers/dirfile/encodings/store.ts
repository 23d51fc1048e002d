import type { ZipMember } from '../../../io/inputFile';
import type { ByteOrder, SampleType } from '../sampleTypes';
import type { Decoded } from '../../../io/codecs/bitInput';
import type { Input } from './input';

/** The endings of each scheme's files, in the order in which they are tried. */
export const ENDINGS = {
  none: [''],
  gzip: ['.gz'],
  bzip2: ['.bz2'],
  lzma: ['.xz', '.lzma'],
  text: ['.txt'],
  sie: ['.sie'],
  flac: ['.flac'],
  zzip: [],
  slim: ['.slm'],
} as const;

export type Scheme = keyof typeof ENDINGS;

/** Where and how a RAW field's samples are kept. */
export interface Store {
  fileId: number;
  scheme: Exclude<Scheme, 'slim'>;
  member?: ZipMember;
  type: SampleType;
  /** Of the decoded bytes. */
  order: ByteOrder;
}

/** Whether what was decoded of a file still holds when it has grown, and reading can go on from there. */
export function isAppendable({ scheme }: Store): boolean {
  return scheme === 'none' || scheme === 'text' || scheme === 'sie';
}

export type StartDecoder = (input: Input, position: number) => Decoded;

/** Decoders are fetched when first needed, since most dirfiles need none. */
export async function loadDecoder({ scheme, member, type, order }: Store, sampleBytes: number): Promise<StartDecoder> {
  switch (scheme) {
    case 'gzip':
      return (await import('../../../io/codecs/gzip')).gunzip;
    case 'zzip': {
      const { unzip } = await import('../../../io/zip/unzip');
      return (input) => unzip(input, member!);
    }
    case 'bzip2':
      return (await import('../../../io/codecs/bzip2')).bunzip2;
    case 'lzma':
      return (await import('../../../io/codecs/xz')).unxz;
    case 'flac': {
      const { unflac } = await import('../../../io/codecs/flac');
      return (input) => unflac(input, order.big);
    }
    case 'text': {
      const { decodeLines } = await import('./text');
      return (input, position) => decodeLines(input, type, position);
    }
    default: {
      const { expandRecords } = await import('./sie');
      return (input, position) => expandRecords(input, sampleBytes, order.big, position);
    }
  }
}
