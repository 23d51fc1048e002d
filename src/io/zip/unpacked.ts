import type { Unpacking } from '../../model/status';
import { BLOCK_BYTES, type Inflater } from './inflater';

/** What this thread has unpacked of deflated members. It outlasts jobs, so that reading piece after piece is one pass. */

const CACHE_BYTES = 48 * 1024 * 1024;
/** The ranges of one job lie within this of each other, and are read at the same time. */
const KEPT_BEHIND_BYTES = 24 * 1024 * 1024;
const BLOCK_OVERHEAD_BYTES = 512;
const MAX_INFLATERS = 24;

export interface Block {
  bytes: Uint8Array;
  /** Why the member cannot be read past these bytes. */
  fault?: string;
}

export interface Deflated {
  key: string;
  size: number;
  start(): Inflater;
}

/** Both hold the least recently used first. */
const blocks = new Map<string, Block>();
const idle: { key: string; inflater: Inflater }[] = [];
const turns = new Map<string, Promise<unknown>>();
const farReads = new Set<Unpacking>();
let cachedBytes = 0;

/** How far this thread has come towards a distant place in a deflated member, if it is on its way to one. */
export function unpackingNow(): Unpacking | undefined {
  const [first] = farReads;
  return first && { ...first };
}

export function blockOf(member: Deflated, index: number): Promise<Block> {
  const { key } = member;
  const known = recall(key, index);
  if (known) return Promise.resolve(known);
  const turn = (turns.get(key) ?? Promise.resolve()).then(() => recall(key, index) ?? unpack(member, index));
  const over: Promise<unknown> = turn.catch(() => undefined).then(() => turns.get(key) === over && turns.delete(key));
  turns.set(key, over);
  return turn;
}

async function unpack(member: Deflated, index: number): Promise<Block> {
  const { key, size } = member;
  const target = index * BLOCK_BYTES;
  const inflater = takeNearest(key, target) ?? member.start();
  const progress = { doneBytes: inflater.position, totalBytes: size };
  if (target - inflater.position > KEPT_BEHIND_BYTES) farReads.add(progress);
  try {
    let block: Block = { bytes: new Uint8Array(0), fault: inflater.fault };
    while (inflater.position <= target && !inflater.fault) {
      const at = (progress.doneBytes = inflater.position);
      block = { bytes: await inflater.next(), fault: inflater.fault };
      if (target - at <= KEPT_BEHIND_BYTES) keep(key, at / BLOCK_BYTES, block);
      if (at < target) block = { bytes: new Uint8Array(0), fault: inflater.fault };
    }
    // An inflater that met damage is kept too, so that later reads past the damage fail at once.
    if (inflater.position < size) idle.push({ key, inflater });
    if (idle.length > MAX_INFLATERS) idle.shift();
    return block;
  } finally {
    farReads.delete(progress);
  }
}

function takeNearest(key: string, target: number): Inflater | undefined {
  const [nearest] = idle
    .filter((one) => one.key === key && one.inflater.position <= target)
    .sort((a, b) => b.inflater.position - a.inflater.position);
  return nearest && idle.splice(idle.indexOf(nearest), 1)[0]!.inflater;
}

function recall(key: string, index: number): Block | undefined {
  const block = blocks.get(`${key} ${index}`);
  if (block) keep(key, index, block);
  return block;
}

function keep(key: string, index: number, block: Block): void {
  evict(`${key} ${index}`);
  blocks.set(`${key} ${index}`, block);
  cachedBytes += block.bytes.length + BLOCK_OVERHEAD_BYTES;
  for (const oldest of blocks.keys()) {
    if (cachedBytes <= CACHE_BYTES) break;
    evict(oldest);
  }
}

function evict(name: string): void {
  const block = blocks.get(name);
  if (block) cachedBytes -= block.bytes.length + BLOCK_OVERHEAD_BYTES;
  blocks.delete(name);
}
