import type { Skipped } from '../model/recording';
import type { ByteSource } from './byteSource';

/** Where a file's bytes are. It can be posted to a worker. */
export type FileRef =
  | { kind: 'blob'; blob: Blob }
  /** A dropped file, of which the page takes snapshots on request. */
  | { kind: 'shelved'; key: string }
  | { kind: 'path'; path: string }
  | { kind: 'memory'; bytes: Uint8Array };

/** Each platform opens the kinds of reference that it makes. */
export type OpenSource = (ref: FileRef) => Promise<ByteSource>;

export interface ListedFile {
  /** Joined by `/`, starting with the name of the dropped folder, if there is one. */
  path: string;
  ref: FileRef;
}

/** What a drop holds. Sizes are left out: for 50,000 files they take a browser seconds. */
export interface Listing {
  files: ListedFile[];
  skipped: Skipped[];
}

export interface InputFile extends ListedFile {
  /** Unique in the engine. A file that was replaced gets a new one. */
  id: number;
  /** The number of the drop that brought it. */
  drop: number;
  name: string;
  /** The path without the name; empty for a loose file. */
  folder: string;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

const LITTER =
  /(?:^|\/)(\._[^/]*|\.ds_store|\.trashes|\.trash-\d+|\.spotlight-v100|\.fseventsd|\.temporaryitems|__macosx|thumbs\.db|desktop\.ini|system volume information|\$recycle\.bin)(?:\/|$)/i;

/** Files and folders that operating systems leave on cards. They are passed over without a word, with all they hold. */
export function isLitter(path: string): boolean {
  return LITTER.test(path);
}
