import { writeSync } from 'node:fs';
import { codeOf } from '../io/nodeFile';
import { plainNodeCause } from '../io/nodeSource';
import { UsageError } from './arguments';

const WRITE_CAUSES: Record<string, string> = {
  EACCES: 'permission to write there was denied',
  EPERM: 'permission to write there was denied',
  EROFS: 'the disk is read-only',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this disk allows',
  EIO: 'the disk reported a write error',
  EEXIST: 'part of its path is not a folder',
  ENAMETOOLONG: 'its name is too long',
  EPIPE: 'its reader has gone',
};

/** A sentence on why `name` could not be written. */
export function unwritten(name: string, error: unknown): UsageError {
  if (error instanceof UsageError) return error;
  return new UsageError(`${name} could not be written: ${WRITE_CAUSES[codeOf(error)] ?? plainNodeCause(error)}.`);
}

export function attempt<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw unwritten(name, error);
  }
}

/** For tidying up, which must go on where it can. */
export function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // A disk that is gone, or a folder that others have put files in.
  }
}

/** A disk that fills up takes part of a write without an error. Only the next write fails. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at);
}
