import type { InputFile } from '../../io/inputFile';
import type { Place } from '../../model/finding';
import type { ScanView } from '../format';
import type { Totals } from './chain';
import type { Headers } from './headers';
import type { Incident } from './incidents';
import type { Notes, Params } from './notes';

/** All that is known of a recording. */
export interface Evidence {
  file: InputFile;
  size: number;
  headers: Headers;
  totals: Totals;
  scan: ScanView<Params, Notes>;
}

/** Where the bytes of a copy stop that lacks frames which the headers promise: at its end, or where it turns blank. */
export function copyEndOf({ size, headers: { closing, layout }, totals: { ending } }: Evidence): number | undefined {
  if (ending?.cause === 'blank') return ending.position;
  return size < (closing ? layout.framesTo : layout.framesFrom) && ending?.cause !== 'marker' ? size : undefined;
}

export function placeOf({ file, headers }: Evidence, { offset, length, fromUs, toUs }: Incident): Place {
  const [from, to] = [fromUs, toUs].filter(Number.isFinite).map((timeUs) => headers.layout.startUs + timeUs);
  const span = from === undefined ? undefined : { start: from, end: Math.max(from, to ?? from) };
  return { file: file.path, offset, length, span };
}
