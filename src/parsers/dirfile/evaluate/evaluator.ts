import { entryOf } from '../../../model/collections';
import type { Samples } from '../../../model/samples';
import type { Store } from '../encodings/store';
import { MAX_STEPS } from '../limits';
import type { Params } from '../pieces';
import { numbersIn, SAMPLE_TYPES } from '../sampleTypes';
import type { Scalar } from '../syntax/literals';
import { constantBlock, divide, lincom, linterp, multiply, partOf, polynom } from './arithmetic';
import { type Block, firstOfEach, headOf, pick } from './block';
import { ceilScaled, countStretches, type Expression, floorScaled, stepsOf } from '../expression';
import { type Hold, nearestHold, rememberHold } from './heldValues';
import { recallBlock, rememberBlock } from './recentBlocks';
import { bits, indir, multiplexed, passing, windowed } from './selection';

const BLOCK_SAMPLES = 64 * 1024;
/** The samples that all steps of one block may hold together. */
const BUDGET_SAMPLES = 2 * 1024 * 1024;
const FIRST_LOOK_BACK_SAMPLES = 256;
const NO_VALUE: Scalar = { re: NaN, im: NaN };

/** Decoded bytes of a store; fewer where it ends. The receiver may change them. */
export type ReadStore = (store: Store, position: number, length: number) => Promise<Uint8Array<ArrayBuffer>>;

/** The stretches computed for one block, so that an input with several users is computed once. */
type Computed = Map<string, Block>;

/** Computes any stretch of a field from its files. A block comes back short where the field ends. */
export class Evaluator {
  readonly #params: Params;
  readonly #readStore: ReadStore;
  readonly #numbers: Map<Expression, number>;
  readonly #blockFrames: number;

  constructor(params: Params, readStore: ReadStore) {
    this.#params = params;
    this.#readStore = readStore;
    const steps = stepsOf(params.expression);
    this.#numbers = new Map(steps.map((step, i) => [step, i]));
    const samples = Math.min(BLOCK_SAMPLES, BUDGET_SAMPLES / countStretches(params.expression, MAX_STEPS));
    this.#blockFrames = samples / steps.reduce((fastest, { rate }) => Math.max(fastest, rate), 1);
  }

  /** Samples from `from` on: up to `to`, or as many as make a block. */
  async block(from: number, to: number): Promise<Block> {
    const { expression, chainKeys } = this.#params;
    const block = await this.#compute(expression, from, Math.min(to, from + this.#blockSamples(expression)), new Map());
    const key = chainKeys?.get(expression);
    if (key) rememberBlock(key, from, block);
    return block;
  }

  #blockSamples({ rate }: Expression): number {
    return Math.ceil(this.#blockFrames * rate);
  }

  async #stretch(step: Expression, from: number, to: number, computed: Computed): Promise<Block> {
    const key = `${this.#numbers.get(step)} ${from} ${to}`;
    const chainKey = this.#params.chainKeys?.get(step);
    const compute = (start: number, end: number) => this.#compute(step, start, end, computed);
    const block =
      computed.get(key) ?? (await (chainKey ? recallBlock(chainKey, from, to, compute) : compute(from, to)));
    return entryOf(computed, key, () => block);
  }

  async #compute(step: Expression, from: number, to: number, computed: Computed): Promise<Block> {
    const { operation } = step;
    if (operation.kind === 'raw') return this.#raw(operation.store, from - step.begin, to - from);
    if (operation.kind === 'index') return { re: new Float64Array(to - from).map((_, i) => from + i) };
    if (operation.kind === 'phase')
      return this.#stretch(step.inputs[0]!, from + operation.shift, to + operation.shift, computed);
    if (operation.kind === 'mplex')
      return (
        await this.#multiplex(step, operation.count, await this.#holdAt(step, operation.count, from), to, computed)
      ).block;

    const inputs = await this.#inputs(step, from, to, computed);
    const [first, second] = inputs as [Block, Block];
    switch (operation.kind) {
      case 'part':
        return partOf(first, operation.part);
      case 'lincom':
        return lincom(inputs, operation.constants);
      case 'polynom':
        return polynom(first, operation.constants);
      case 'multiply':
        return multiply(first, second);
      case 'divide':
        return divide(first, second);
      case 'recip':
        return divide(constantBlock(operation.constants[0]!, first.re.length), first);
      case 'indir':
        return indir(first, operation.constants, step.complex);
      case 'linterp':
        return linterp(first, this.#params.tables.get(operation.tableId)!);
      case 'bit':
        return bits(first, operation);
      case 'window':
        return windowed(first, passing(second, operation.test, operation.threshold));
    }
  }

  async #raw(store: Store, skip: number, count: number): Promise<Block> {
    const { bytes: size, kind } = SAMPLE_TYPES[store.type];
    const bytes = await this.#readStore(store, skip * size, count * size);
    const numbers = numbersIn(bytes.subarray(0, bytes.length - (bytes.length % size)), store.type, store.order);
    return kind === 'complex' ? { re: everySecond(numbers, 0), im: everySecond(numbers, 1) } : { re: numbers };
  }

  /** A step's inputs at its own rate, all as long as the shortest. */
  async #inputs(step: Expression, from: number, to: number, computed: Computed): Promise<Block[]> {
    const blocks = [];
    for (const input of step.inputs) blocks.push(await this.#atRate(input, step.rate, from, to, computed));
    const length = Math.min(...blocks.map(({ re }) => re.length));
    return blocks.map((block) => headOf(block, length));
  }

  /** Sample n takes the input's sample floor(n × its rate / `rate`), and exists if the input lasts to the end of n. */
  async #atRate(input: Expression, rate: number, from: number, to: number, computed: Computed): Promise<Block> {
    if (input.rate === rate) return this.#stretch(input, from, to, computed);
    const [first, end] = [floorScaled(from, rate, input.rate), ceilScaled(to, rate, input.rate)];
    if (end - first > 4 * BLOCK_SAMPLES) return this.#oneByOne(input, rate, from, to);
    const block = await this.#stretch(input, first, end, computed);
    const reached = Math.min(to, floorScaled(first + block.re.length, input.rate, rate));
    return pick(block, inputIndexes(from, Math.max(0, reached - from), rate, input.rate));
  }

  /** For an input so much faster that even the samples between two of ours would not fit a block. */
  async #oneByOne(input: Expression, rate: number, from: number, to: number): Promise<Block> {
    const one = (sample: number) => this.#stretch(input, sample, sample + 1, new Map());
    const blocks = [];
    for (let sample = from; sample < to; sample++) {
      const block = await one(floorScaled(sample, rate, input.rate));
      if ((await one(ceilScaled(sample + 1, rate, input.rate) - 1)).re.length === 0) break;
      blocks.push(block);
    }
    return firstOfEach(blocks);
  }

  /** Carries an MPLEX on from where `hold` ends, to `to`. */
  async #multiplex(step: Expression, count: Scalar, hold: Hold, to: number, computed: Computed) {
    const from = hold.until;
    const [input, index] = (await this.#inputs(step, from, to, computed)) as [Block, Block];
    const passes = passing(index, 'EQ', count);
    const block = multiplexed(input, passes, hold.value);
    const [last, until] = [passes.lastIndexOf(1), from + passes.length];
    const value = { re: Number(block.re[last]), im: block.im?.[last] ?? 0 };
    const next = last < 0 ? { ...hold, until } : { value, since: from + last + 1, until };
    // Past the end, or before the first match of a search, nothing is certain.
    if (passes.length > 0 && !Number.isNaN(next.since)) rememberHold(this.#holdKey(step), next);
    return { block, next };
  }

  /** What an MPLEX holds on reaching `sample`. It searches ever further back, as far as something known. */
  async #holdAt(step: Expression, count: Scalar, sample: number): Promise<Hold> {
    const start = Number.isFinite(step.begin) ? step.begin : this.#params.indexOrigin;
    const key = this.#holdKey(step);
    // Going back in a stream means decoding it again, so that is done once, all the way.
    let reach = this.#params.streamed ? Infinity : FIRST_LOOK_BACK_SAMPLES;
    for (let searched = sample; ; searched -= reach, reach *= 2) {
      // Asked each time, since other pieces may be searching too.
      const known = nearestHold(key, searched) ?? { value: NO_VALUE, since: start, until: start };
      let hold = searched - reach <= known.until ? known : { value: NO_VALUE, since: NaN, until: searched - reach };
      while (hold.until < searched) {
        const to = Math.min(searched, hold.until + this.#blockSamples(step));
        hold = (await this.#multiplex(step, count, hold, to, new Map())).next;
        if (hold.until < to) return { value: NO_VALUE, since: NaN, until: sample };
      }
      if (!Number.isNaN(hold.since)) return { ...hold, until: sample };
    }
  }

  #holdKey(step: Expression): string {
    return `${this.#params.cacheKey} ${this.#numbers.get(step)}`;
  }
}

function everySecond(numbers: Samples, first: number): Float64Array {
  const values = new Float64Array(numbers.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = Number(numbers[2 * i + first]);
  return values;
}

/** For `count` samples from `from` on, the input's sample that each takes, counted from that of the first. */
function inputIndexes(from: number, count: number, rate: number, inputRate: number): Int32Array {
  const indexes = new Int32Array(count);
  const remainder = ((from - Math.floor(from / rate) * rate) * inputRate) % rate;
  for (let i = 0; i < count; i++) indexes[i] = Math.floor((remainder + i * inputRate) / rate);
  return indexes;
}
