import type { Store } from './encodings/store';
import type { WindowTest } from './syntax/fieldLine';
import type { Scalar } from './syntax/literals';
import type { Part } from './syntax/names';

export type Operation =
  | { kind: 'raw'; store: Store }
  | { kind: 'index' }
  | { kind: 'part'; part: Part }
  | { kind: 'lincom' | 'polynom' | 'recip' | 'indir' | 'multiply' | 'divide'; constants: Scalar[] }
  | { kind: 'linterp'; tableId: number }
  | { kind: 'bit'; first: number; count: number; signed: boolean }
  | { kind: 'phase'; shift: number }
  | { kind: 'mplex'; count: Scalar }
  | { kind: 'window'; test: WindowTest; threshold: Scalar };

/** A field with its names resolved. An input that is used twice is one object, also after a trip to a worker. */
export interface Expression {
  operation: Operation;
  inputs: Expression[];
  /** Samples a frame. */
  rate: number;
  /** The number of its first sample: below 0 after a shift, and −Infinity if it comes from INDEX alone. */
  begin: number;
  complex: boolean;
}

export const INDEX_EXPRESSION: Expression = {
  operation: { kind: 'index' },
  inputs: [],
  rate: 1,
  begin: -Infinity,
  complex: false,
};

/** `floor(sample × to / from)`, without the product, which can pass 2^53. */
export function floorScaled(sample: number, from: number, to: number): number {
  if (from === to || !Number.isFinite(sample)) return sample;
  const frame = Math.floor(sample / from);
  return frame * to + Math.floor(((sample - frame * from) * to) / from);
}

export function ceilScaled(sample: number, from: number, to: number): number {
  return 0 - floorScaled(-sample, from, to);
}

function shiftOf(operation: Operation): number {
  return operation.kind === 'phase' ? operation.shift : 0;
}

export function derive(operation: Operation, inputs: Expression[], complex: boolean): Expression {
  const { rate } = inputs[0]!;
  const begin = Math.max(...inputs.map((input) => ceilScaled(input.begin, input.rate, rate))) - shiftOf(operation);
  return { operation, inputs, rate, begin, complex };
}

/** An expression and all that it is computed from, each once, inputs before their users. */
export function stepsOf(root: Expression): Expression[] {
  const steps = new Set<Expression>();
  const visit = (step: Expression) => {
    if (steps.has(step)) return;
    step.inputs.forEach(visit);
    steps.add(step);
  };
  visit(root);
  return [...steps];
}

/** The number after the last sample of the last of `steps`, given how many samples each store holds. */
export function endOf(steps: readonly Expression[], samplesIn: (store: Store) => number): number {
  const ends = new Map<Expression, number>();
  for (const step of steps) {
    const { operation, inputs, rate, begin } = step;
    const derived = Math.min(...inputs.map((input) => floorScaled(ends.get(input)!, input.rate, rate)));
    ends.set(step, operation.kind === 'raw' ? begin + samplesIn(operation.store) : derived - shiftOf(operation));
  }
  return ends.get(steps.at(-1)!)!;
}

/** How many stretches one block of `root` takes to compute. Counting stops once it passes `most`. */
export function countStretches(root: Expression, most: number): number {
  const seen = new Map<Expression, Set<number>>();
  let count = 0;
  const visit = (step: Expression, shiftFrames: number) => {
    const shifts = seen.get(step) ?? new Set();
    if (count > most || shifts.has(shiftFrames)) return;
    seen.set(step, shifts.add(shiftFrames));
    count += 1;
    for (const input of step.inputs) visit(input, shiftFrames + shiftOf(step.operation) / step.rate);
  };
  visit(root, 0);
  return count;
}
