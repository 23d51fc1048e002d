import type { FindingKind } from '../../model/finding';
import type { Store } from './encodings/store';
import { derive, type Expression, type Operation } from './expression';
import { comparesIntegers } from './evaluate/selection';
import { SAMPLE_TYPES } from './sampleTypes';
import { integerOf, type Scalar, scalarText } from './syntax/literals';
import type { Entry } from './syntax/specification';

const MAX_SAMPLES_PER_FRAME = 2 ** 32 - 1;

/** Why a field is left out. Without a message, the cause has a finding of its own. */
export class Unusable extends Error {
  constructor(
    why = '',
    readonly kind: FindingKind = 'syntax',
    readonly incompleteCopy?: true,
  ) {
    super(why);
  }
}

/** What a line's names stand for, apart from its vector inputs. */
export interface Constants {
  scalars: Scalar[];
  list?: Entry;
  table?: { id: number; complex: boolean };
}

function whole(scalar: Scalar, what: string, least: number, most: number): number {
  const value = Math.trunc(scalar.re) + 0;
  if (!(value >= least && value <= most)) throw new Unusable(`its ${what} cannot be ${scalarText(scalar)}`);
  return value;
}

function requireInteger(scalar: Scalar, what: string): Scalar {
  if (integerOf(scalar) === undefined) throw new Unusable(`its ${what} cannot be ${scalarText(scalar)}`);
  return scalar;
}

export function rawExpression(entry: Entry, [samplesPerFrame]: Scalar[], store: Store | undefined): Expression {
  const rate = whole(samplesPerFrame!, 'number of samples a frame', 1, MAX_SAMPLES_PER_FRAME);
  const begin = entry.storage.frameOffset * rate;
  if (!Number.isSafeInteger(2 * begin)) throw new Unusable('its sample numbers pass 2^52', 'unsupported');
  if (!store) throw new Unusable();
  return {
    operation: { kind: 'raw', store },
    inputs: [],
    rate,
    begin,
    complex: SAMPLE_TYPES[store.type].kind === 'complex',
  };
}

const positions = new WeakMap<Entry, Scalar[]>();

/** A SINDIR's samples are places in its list. Many fields may share one long list, so these are made once. */
function positionsIn(list: Entry): Scalar[] {
  const known = positions.get(list) ?? list.strings!.map((_, re) => ({ re, im: 0 }));
  positions.set(list, known);
  return known;
}

export function operationOf({ type, test }: Entry, { scalars, list, table }: Constants): Operation {
  const [first, second] = scalars as [Scalar, Scalar];
  switch (type) {
    case 'BIT':
    case 'SBIT': {
      const bits = { first: whole(first, 'first bit', 0, 63), count: whole(second, 'number of bits', 1, 64) };
      if (bits.first + bits.count > 64) throw new Unusable('its bits reach past bit 63');
      return { kind: 'bit', ...bits, signed: type === 'SBIT' };
    }
    case 'PHASE':
      return { kind: 'phase', shift: whole(first, 'shift', -(2 ** 44), 2 ** 44) };
    case 'MPLEX':
      return { kind: 'mplex', count: requireInteger(first, 'count') };
    case 'WINDOW':
      return {
        kind: 'window',
        test: test!,
        threshold: comparesIntegers(test!) ? requireInteger(first, 'threshold') : first,
      };
    case 'LINTERP':
      return { kind: 'linterp', tableId: table!.id };
    case 'INDIR':
    case 'SINDIR':
      return { kind: 'indir', constants: list!.values ?? positionsIn(list!) };
    default:
      return { kind: type.toLowerCase() as 'lincom' | 'polynom' | 'recip' | 'multiply' | 'divide', constants: scalars };
  }
}

export function derivedExpression(operation: Operation, inputs: Expression[], constants: Constants): Expression {
  return derive(operation, inputs, isComplex(operation, inputs, constants));
}

function isComplex({ kind }: Operation, inputs: Expression[], { scalars, list, table }: Constants): boolean {
  if (kind === 'bit') return false;
  if (kind === 'linterp') return table!.complex;
  if (kind === 'indir') return list!.sampleType !== undefined && SAMPLE_TYPES[list!.sampleType].kind === 'complex';
  if (kind === 'phase' || kind === 'mplex' || kind === 'window') return inputs[0]!.complex;
  return inputs.some(({ complex }) => complex) || scalars.some(({ im }) => im !== 0);
}
