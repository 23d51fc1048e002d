import { entryOf, sumOf } from '../../../model/collections';
import { isBig } from '../../../model/samples';
import { type Block, doublesOf, imaginaryOf } from './block';

// What the fields of long chains gave last on this thread, so that each link starts from the one before it.

/** A compressed field is one piece, so this holds a link and the next for up to 4 million samples. */
const MAX_BYTES = 64 * 1024 * 1024;
/** What keeping a block costs besides its samples. */
const ENTRY_BYTES = 512;

interface Recent {
  key: string;
  from: number;
  block: Block;
}

const byKey = new Map<string, Set<Recent>>();
/** Oldest first. */
const all = new Set<Recent>();
let heldBytes = 0;

function bytesOf({ block }: Recent): number {
  return ENTRY_BYTES + block.re.buffer.byteLength + (block.im?.buffer.byteLength ?? 0);
}

/** Blocks are joined as doubles, so those of 64-bit integers are not kept. */
export function rememberBlock(key: string, from: number, block: Block): void {
  if (block.re.length === 0 || isBig(block.re)) return;
  const recent = { key, from, block };
  entryOf(byKey, key, () => new Set()).add(recent);
  all.add(recent);
  heldBytes += bytesOf(recent);
  for (const oldest of all) {
    if (heldBytes <= MAX_BYTES) break;
    heldBytes -= bytesOf(oldest);
    all.delete(oldest);
    const own = byKey.get(oldest.key)!;
    own.delete(oldest);
    if (own.size === 0) byKey.delete(oldest.key);
  }
}

/** A stretch of a field, of which only what is not remembered is computed. It comes back short where the field ends. */
export async function recallBlock(
  key: string,
  from: number,
  to: number,
  compute: (from: number, to: number) => Promise<Block>,
): Promise<Block> {
  const known = [...(byKey.get(key) ?? [])].filter((one) => one.from < to).sort((a, b) => a.from - b.from);
  const parts: Block[] = [];
  let at = from;
  const computeUpTo = async (end: number) => {
    parts.push(await compute(at, end));
    at += parts.at(-1)!.re.length;
    return at === end;
  };
  for (const { from: start, block } of known) {
    const end = Math.min(to, start + block.re.length);
    if (end <= at) continue;
    if (start > at && !(await computeUpTo(start))) return joined(parts);
    parts.push({ re: block.re.subarray(at - start, end - start), im: block.im?.subarray(at - start, end - start) });
    at = end;
  }
  if (at < to || parts.length === 0) await computeUpTo(to);
  return joined(parts);
}

function joined(parts: readonly Block[]): Block {
  if (parts.length === 1) return parts[0]!;
  const re = new Float64Array(sumOf(parts, (part) => part.re.length));
  const im = parts.some((part) => part.im) ? new Float64Array(re.length) : undefined;
  let at = 0;
  for (const part of parts) {
    re.set(doublesOf(part), at);
    im?.set(imaginaryOf(part), at);
    at += part.re.length;
  }
  return { re, im };
}
