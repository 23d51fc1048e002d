import type { Recording } from '../model/recording';
import type { Codes } from '../model/seed';
import { contentIdOf } from '../model/visit';

/** Takes the files of an export. Whoever made it keeps them once the export has ended well, and else removes them. */
export interface Output {
  /** Adds to a file, which the first call makes. The bytes may change once it has resolved. */
  write(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void>;
}

export interface JobControls {
  signal?: AbortSignal;
  /** Called often, with a share from 0 to 1. */
  progress?: (share: number) => void;
}

/** An export that has been checked and planned, but not begun. */
export interface ExportJob {
  /** As far as the scan can tell them. */
  files: string[];
  /** What the user should know beforehand. */
  notices: string[];
  /** For miniSEED: each channel's. */
  codes?: Codes[];
  /** Estimates the size of the output from a few short reads. */
  estimateBytes(): Promise<number>;
  /** Gives what the user should know afterwards. */
  run(output: Output, controls: JobControls): Promise<string[]>;
}

/** The id to write in a file, without a copy number that only tells a station's visits apart in the page. */
export function writtenId({ id, idNamesStation }: Recording): string {
  return idNamesStation ? contentIdOf(id) : id;
}

const encoder = new TextEncoder();

export async function writeText(
  output: Output,
  name: string,
  chunks: AsyncIterable<string> | Iterable<string>,
  signal?: AbortSignal,
): Promise<void> {
  for await (const text of chunks) {
    signal?.throwIfAborted();
    await output.write(name, encoder.encode(text));
  }
}

/** Text from a file as part of a file name: it can name no folder, no hidden file and no device. */
export function safeName(text: string): string {
  const plain = text
    .replace(/[^\p{L}\p{N}@+.-]+/gu, '_')
    .slice(0, 60)
    .replace(/^[.-]+|\.+$/g, '');
  return /^(|con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(plain) ? `_${plain}` : plain;
}
