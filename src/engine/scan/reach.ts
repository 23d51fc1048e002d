import type { Visit } from '../../io/urlRef';
import { type InputFile, outermost } from '../../io/inputFile';
import { isDeflated, isReadInOrder } from '../../io/zip/source';
import { groupBy, sumOf } from '../../model/collections';
import type { Piece } from '../../parsers/format';
import type { Scan } from './scan';
import type { Tuning } from '../pool/tuning';

const KIB = 1024;

/** How hard some files are to get at. */
export interface Reach {
  /** Of those that are hosted. */
  visits: Visit[];
  deflated: boolean;
  inOrder: boolean;
}

const reaches = new WeakMap<readonly Piece[], Reach>();

function reachOfFiles(lists: Iterable<readonly InputFile[]>): Reach {
  const visits = new Set<Visit>();
  let [deflated, inOrder] = [false, false];
  for (const files of lists)
    for (const { ref } of files) {
      const whole = outermost(ref);
      if (whole.kind === 'url') visits.add(whole.visit);
      deflated ||= isDeflated(ref);
      inOrder ||= isReadInOrder(ref);
    }
  return { visits: [...visits], deflated, inOrder };
}

/** Of the files in a scan's plan. */
export function reachOf({ pieces }: { pieces: readonly Piece[] }): Reach {
  if (!reaches.has(pieces)) reaches.set(pieces, reachOfFiles(pieces.map(({ files }) => files)));
  return reaches.get(pieces)!;
}

/** About what the `waiting` scans would fetch. A first plan may hold only part of it, such as the channels in view. */
export function bytesToFetch(waiting: readonly Scan[], all: readonly Scan[]): number {
  const visitOf = (scan: Scan) => reachOf(scan).visits[0]!;
  return sumOf(groupBy(waiting, visitOf), ([visit, scans]) => {
    const planned = sumOf(scans, ({ totalBytes, doneBytes }) => totalBytes - doneBytes);
    const done = sumOf(all, (scan) => (visitOf(scan) === visit ? scan.doneBytes : 0));
    const unread = scans.every(({ complete }) => complete) ? 0 : visit.totalBytes - done;
    return Math.min(visit.totalBytes, Math.max(planned, unread));
  });
}

/** Short pieces let a zoom fetch little more than it shows. */
function hostedPartBytes(totalBytes: number): number {
  const bytes = Math.max(128 * KIB, Math.min(1024 * KIB, totalBytes / 1024), totalBytes / 16_384);
  return 2 ** Math.ceil(Math.log2(bytes));
}

/** The sizes for scanning these files. Where the scan's own preview would cost too much, it makes none. */
export function tuningFor(files: readonly InputFile[], tuning: Tuning): Tuning {
  const { visits, inOrder } = reachOfFiles([files]);
  const { waits, partBytes } = visits[0] ?? {};
  return {
    ...tuning,
    ...(waits && { partBytes: hostedPartBytes, previewAboveBytes: Infinity }),
    ...(partBytes && { partBytes: () => partBytes }),
    ...(inOrder && { jobPieces: 1, previewAboveBytes: Infinity }),
  };
}
