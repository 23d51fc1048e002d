import { type Block, blocksIn, blocksOf, evenSpans } from '../../engine/read/blocks';
import { type ChannelSource, lengthOf } from '../../engine/read/channelSource';
import { mapBlocks } from '../../engine/read/mapBlocks';
import { spread, sumOf } from '../../model/collections';
import { common, SECOND_US, type Span } from '../../model/time';
import { Gathering } from './gathering';
import { findHum, humTask } from './hum';
import { PIECE_OVERLAP, type Reference, reduceTask } from './reduce';
import { HX } from './rows';
import { TAPER_TRAITS } from './segments';
import type { Sensor } from './sensors';
import { firstSegment, maxSegments, planStages, type ResponseAt, segmentsIn, type Stage } from './stages';

/** Of one channel, in one task. */
const PIECE_SAMPLES = 2 ** 18;
const QUICK_SPANS = 12;
/** A quick span has this many samples, or lasts this long if that is more, within a piece. */
const [QUICK_SAMPLES, QUICK_US] = [2 ** 16, 60 * SECOND_US];
/** The share of its own rate up to which a remote serves. */
const REMOTE_TOP = 0.36;
const HUM_BLOCKS = 6;
const HUM_SEGMENTS = 16;

/** The channels of one rate that are read together. */
export interface Inputs {
  sensors: Sensor[];
  /** One for each sensor, and then a remote's two. */
  sources: ChannelSource[];
  bursts: boolean;
}

/** One reading of some inputs: of spans spread over the window, or of all of it. */
export interface Pass extends Inputs {
  blocks: Block[];
  sampled: boolean;
}

/** A pass that has begun. */
export interface Begun extends Pass {
  stages: Stage[];
  gathering: Gathering;
  mainsHz?: number;
}

export function hasRemote({ sources, sensors }: Inputs): boolean {
  return sources.length > sensors.length;
}

export function referenceOf(inputs: Inputs): Reference {
  const topHz = REMOTE_TOP * inputs.sources.at(-1)!.rate;
  return { channel: hasRemote(inputs) ? inputs.sensors.length : HX, topHz };
}

/** Close enough to plan by, without a read. */
export function spanOf(block: Block): Span {
  if (block.span) return block.span;
  const at = (from: number) => block.stretch.roughTimes({ from, to: from + 1 })[0]!;
  return { start: at(block.from).start, end: at(block.to - 1).start + at(block.to - 1).step };
}

function samplesIn(block: Block, period: number): number {
  return block.span ? Math.round((block.span.end - block.span.start) / period) : lengthOf(block);
}

export function samplesOf({ blocks, sources }: Pass): number {
  return sumOf(blocks, (block) => samplesIn(block, sources[0]!.period));
}

export async function wholePass(inputs: Inputs, window: Span, signal?: AbortSignal): Promise<Pass> {
  return { ...inputs, blocks: await blocksOf(inputs.sources, window, signal), sampled: false };
}

/** It need not wait for the scan. A short window is taken in one piece, which is then all of it. */
export async function quickPass(inputs: Inputs, window: Span, signal?: AbortSignal): Promise<Pass> {
  const { sources, bursts } = inputs;
  const { period } = sources[0]!;
  const length = bursts ? QUICK_US : Math.min(PIECE_SAMPLES * period, Math.max(QUICK_SAMPLES * period, QUICK_US));
  const sampled = window.end - window.start > QUICK_SPANS * length;
  const blocks = await blocksIn(sources, sampled ? evenSpans(window, QUICK_SPANS, length) : [window], signal);
  return { ...inputs, blocks, sampled: sampled || sources.some(({ whole, limitedBy }) => !whole && limitedBy) };
}

/** Whether a quick pass would give a first curve much sooner than this one. */
export function isLong(pass: Pass): boolean {
  return samplesOf(pass) > 3 * QUICK_SPANS * QUICK_SAMPLES;
}

function* piecesOf(blocks: readonly Block[]): Generator<Block> {
  for (const block of blocks)
    if (block.span) yield block;
    else
      for (let from = block.from; from === block.from || from + PIECE_OVERLAP < block.to; from += PIECE_SAMPLES)
        yield { ...block, from, to: Math.min(block.to, from + PIECE_SAMPLES + PIECE_OVERLAP) };
}

async function humIn(pieces: readonly Block[], source: ChannelSource, segment: number, signal?: AbortSignal) {
  const samples = HUM_SEGMENTS * segment;
  const starts = spread(pieces, HUM_BLOCKS).map((block): Block => {
    if (!block.span) return { ...block, to: Math.min(block.to, block.from + samples) };
    const span = common(block.span, { start: -Infinity, end: block.span.start + samples * source.period });
    return { ...block, ...block.stretch.around(span), span };
  });
  const powers: Float64Array[] = [];
  for await (const [, more] of mapBlocks(source.executor, humTask, starts, segment, signal))
    for (const [channel, power] of more.entries())
      powers[channel] = power.map((value, k) => value + (powers[channel]?.[k] ?? 0));
  return findHum(powers, source.rate / segment);
}

/** Reads a pass on the pool. It yields the same object after each piece, with the share of the pass that is done. */
export async function* read(pass: Pass, signal?: AbortSignal): AsyncGenerator<[Begun, number]> {
  const lead = pass.sources[0]!;
  const { rate, period, executor } = lead;
  const lengthsOf = (some: readonly Block[]) => some.map((block) => samplesIn(block, period));
  const { segment, taper } = firstSegment(rate, lengthsOf(pass.blocks));
  let blocks = pass.blocks.filter((block) => samplesIn(block, period) > segment);
  if (blocks.length === 0) return;
  if (pass.bursts) {
    // Bursts serve no long periods, so those beyond a stage's limit need not be read.
    const segments = sumOf(lengthsOf(blocks), (length) =>
      segmentsIn(length, segment, segment * TAPER_TRAITS[taper].hop),
    );
    blocks = spread(blocks, Math.max(1, Math.floor((blocks.length * maxSegments(segment)) / segments)));
  }
  const pieces = [...piecesOf(blocks)];
  const hum = taper === 'steep' ? await humIn(pieces, lead, segment, signal) : undefined;
  // A remote's response cancels, so it needs no calibration. It gets Hx's, which makes the two alike within a band.
  const responses = pass.sources.map((_, i): ResponseAt => (pass.sensors[i] ?? pass.sensors[HX]!).responseAt);
  const stages = planStages({ rate, lengths: lengthsOf(blocks), responses, hum: hum?.bins });
  const reduction = { stages, reference: referenceOf(pass) };
  const begun: Begun = { ...pass, stages, gathering: new Gathering(reduction), mainsHz: hum?.hz };
  let done = 0;
  for await (const [, reduced] of mapBlocks(executor, reduceTask, pieces, { ...reduction, period }, signal)) {
    begun.gathering.add(reduced);
    yield [begun, ++done / pieces.length];
  }
}
