import type { Cursor } from './cursor';
import { METADATA_BYTES } from './frames';
import { findAnchor } from './search';
import { Stretch } from './stretch';

/** A row of the table of frames. */
export type Unit = { offset: number; length: number } & (
  | { kind: 'samples' }
  | { kind: 'metadata'; frame: Uint8Array }
  | { kind: 'damage'; cause: string }
);

function* unitsOf(stretch: Stretch): Generator<Unit> {
  let offset = stretch.from;
  for (let aside = 0; aside <= stretch.asides; aside++) {
    const next = aside < stretch.asides ? stretch.asideOffset(aside) : stretch.to;
    if (next > offset) yield { kind: 'samples', offset, length: next - offset };
    if (aside === stretch.asides) return;
    const frame = new Uint8Array(stretch.asideView.buffer, aside * METADATA_BYTES, METADATA_BYTES).slice();
    yield { kind: 'metadata', offset: next, length: METADATA_BYTES, frame };
    offset = next + METADATA_BYTES;
  }
}

/** Leaves the cursor behind the frame, which the end of the file may have cut. */
async function metadataAt(cursor: Cursor, offset: number): Promise<Unit> {
  const { window } = cursor;
  window.seek(offset);
  await window.need(METADATA_BYTES);
  const frame = window.bytes.slice(window.at, window.at + Math.min(METADATA_BYTES, window.available));
  cursor.seek(offset + frame.length);
  return { kind: 'metadata', offset, length: frame.length, frame };
}

/** The frames from the cursor, which stands at the start of one, to the end of the recording. */
export async function* walkUnits(cursor: Cursor): AsyncGenerator<Unit> {
  const stretch = new Stretch(cursor.layout);
  for (;;) {
    await stretch.read(cursor);
    yield* unitsOf(stretch);
    let { to: stopAt, ending } = stretch;
    if (stretch.stop === 'length') continue;
    if (stretch.stop === 'damage') {
      const found = await findAnchor(cursor, Infinity);
      stopAt = found.position - (found.kind === 'anchor' ? METADATA_BYTES : 0);
      if (found.kind === 'ending') ending = found;
      yield { kind: 'damage', offset: stretch.to, length: stopAt - stretch.to, cause: stretch.damage };
    }
    if (!ending || ending.cause === 'marker' || ending.cause === 'foreign') yield await metadataAt(cursor, stopAt);
    if (ending) return;
  }
}
