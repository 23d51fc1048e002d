import { Zip, ZipPassThrough } from 'fflate';
import { entryOf } from '../../../model/collections';
import { plainBytes } from '../../../model/wording';
import { saveBlob } from '../../core/base/files';
import type { Destination } from './destinations';

/** A download is held by the browser until it is whole. */
export const MAX_DOWNLOAD_BYTES = 500e6;
/** The size that was shown beforehand is an estimate. */
const ALLOWANCE = 2;
/** What a zip without its 64-bit extension can list. */
export const MAX_DOWNLOAD_FILES = 65_535;

/** Stored, not deflated: Steim2 hardly shrinks, and this takes no time. */
export async function zipOf(files: ReadonlyMap<string, Blob[]>): Promise<Blob> {
  const parts: Blob[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  });
  for (const [name, blobs] of files) {
    const entry = new ZipPassThrough(name);
    zip.add(entry);
    for (const [i, blob] of blobs.entries())
      entry.push(new Uint8Array(await blob.arrayBuffer()), i === blobs.length - 1);
  }
  zip.end();
  return new Blob(parts, { type: 'application/zip' });
}

export function checkDownloadSize(bytes: number): Promise<void> {
  if (bytes <= ALLOWANCE * MAX_DOWNLOAD_BYTES) return Promise.resolve();
  return Promise.reject(new Error(`It has grown past ${plainBytes(bytes)}, too much for a download. Use the command.`));
}

/** One file is downloaded as it is; several, or one in folders, as a zip of this name. */
export function download(zipName: string): Destination {
  const files = new Map<string, Blob[]>();
  let size = 0;
  return {
    async write(name, bytes) {
      await checkDownloadSize((size += bytes.length));
      entryOf(files, name, () => []).push(new Blob([bytes]));
    },
    async commit() {
      const [first = ''] = files.keys();
      const name = files.size === 1 && !first.includes('/') ? first : zipName;
      saveBlob(
        name,
        name === first ? new Blob(files.get(first), { type: 'application/octet-stream' }) : await zipOf(files),
      );
      return `as the download ${name}`;
    },
    discard: () => Promise.resolve(files.clear()),
  };
}
