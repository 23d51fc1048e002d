import type { Skipped } from '../model/recording';
import type { ByteSource } from './byteSource';
import type { UrlRef } from './urlRef';

/** Where a file's bytes are. It can be posted to a worker. */
export type FileRef = LocalRef | UrlRef | ZippedRef;

export type LocalRef =
  /** A dropped file, of which the page takes snapshots on request. */
  { kind: 'shelved'; key: string } | { kind: 'path'; path: string } | { kind: 'memory'; bytes: Uint8Array };

export interface ZipMember {
  name: string;
  /** Of its local header, or of its bytes if it `isBare`. */
  offset: number;
  /** It lies in a tar. */
  isBare?: boolean;
  isSparse?: boolean;
  method: number;
  encrypted: boolean;
  isLink?: boolean;
  storedBytes: number;
  bytes: number;
  /** Little-endian, or empty if it is not known. */
  crc: Uint8Array;
}

export interface ZippedRef {
  kind: 'zipped';
  zip: FileRef;
  /** Tells this opening of the zip from any other, on every thread. */
  opening: string;
  member: ZipMember;
  /** The path of the zip or tar, if that is cut short or damaged. */
  damagedArchive?: string;
}

/** The file that holds the bytes: the file itself, or the outermost zip around it. */
export function outermost(ref: FileRef): LocalRef | UrlRef {
  return ref.kind === 'zipped' ? outermost(ref.zip) : ref;
}

/** Whether the file's scan results were published with it, so that a preview would add nothing. */
export function isSummarised(ref: FileRef): boolean {
  const whole = outermost(ref);
  return whole.kind === 'url' && whole.visit.isExact === true;
}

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

/** A file's path as the user knows it: from the folder that was opened. */
export function pathInDrop(path: string): string {
  return path.slice(path.indexOf('/') + 1);
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

const LITTER =
  /(?:^|\/)(\._[^/]*|\.ds_store|\.spotlight-v100|\.fseventsd|\.temporaryitems|__macosx|thumbs\.db|desktop\.ini|system volume information|\.tracedrop-[0-9a-f]{12}\.part)(?:\/|$)/i;

/** What operating systems leave on cards, and our own unfinished output. It is passed over without a word, with all it holds. */
export function isLitter(path: string): boolean {
  return LITTER.test(path);
}

const TRASH = /^.+?\/(\.trash(?:es|-\d+)?|\$recycle\.bin|recycler)(?=\/|$)/i;

/** The trash folder that a path lies in. One that was itself dropped is an ordinary folder. */
export function trashFolderOf(path: string): string | undefined {
  return TRASH.exec(path)?.[0];
}

/** The path of the cut or damaged archive that a file lies in, if any. */
export function damagedArchiveOf(ref: FileRef): string | undefined {
  return ref.kind === 'zipped' ? (damagedArchiveOf(ref.zip) ?? ref.damagedArchive) : undefined;
}
