import { SAMPLE_TYPES, type SampleType, sampleTypeNamed } from '../sampleTypes';
import { integerOf, parseLiteral, type Scalar } from './literals';
import { type Naming, type Reference, referenceTo } from './names';
import { BadLine, quoted } from './tokens';

/** How many tokens must follow each field type. */
const MIN_TOKENS = {
  RAW: 2,
  LINCOM: 3,
  LINTERP: 2,
  BIT: 2,
  SBIT: 2,
  MULTIPLY: 2,
  DIVIDE: 2,
  RECIP: 2,
  PHASE: 2,
  POLYNOM: 3,
  MPLEX: 3,
  WINDOW: 4,
  INDIR: 2,
  SINDIR: 2,
  CONST: 2,
  CARRAY: 2,
  STRING: 1,
  SARRAY: 0,
};

export type FieldType = keyof typeof MIN_TOKENS;

const WINDOW_TESTS = ['EQ', 'NE', 'GE', 'GT', 'LE', 'LT', 'SET', 'CLR'] as const;
export type WindowTest = (typeof WINDOW_TESTS)[number];

/** A literal, or an element of a CONST or CARRAY. `whole` reads the angle brackets as part of the name. */
export type Parameter = Scalar | { scalar: Reference; element: number; whole: Reference };

/** What follows the name on a line. */
export interface Definition {
  type: FieldType | 'ALIAS' | 'INDEX';
  /** Vector inputs, or an alias's target. */
  inputs: Reference[];
  parameters: Parameter[];
  sampleType?: SampleType;
  values?: Scalar[];
  strings?: string[];
  /** What INDIR and SINDIR pick from. */
  list?: Reference;
  tablePath?: string;
  test?: WindowTest;
}

export interface LineContext {
  naming: Naming;
  octal: boolean;
}

export function isScalar({ type }: Definition): boolean {
  return type === 'CONST' || type === 'CARRAY' || type === 'STRING' || type === 'SARRAY';
}

export function isFieldType(token: string | undefined): token is FieldType {
  return token !== undefined && Object.hasOwn(MIN_TOKENS, token);
}

/** Spare tokens are ignored, since real writers leave them. */
export function parseDefinition([type, ...tokens]: string[], context: LineContext): Definition {
  if (type === undefined) throw new BadLine('it has no field type');
  if (!isFieldType(type)) throw new BadLine(`${quoted(type)} is no field type`);
  if (tokens.length < MIN_TOKENS[type]) throw new BadLine(`${type} lacks a parameter`);
  const [first = '', second = ''] = tokens;
  const shaped = (inputs: string[], parameters: string[]): Definition => ({
    type,
    inputs: inputs.map((token) => referenceTo(token, context.naming)),
    parameters: parameters.map((token) => parseParameter(token, context)),
  });
  switch (type) {
    case 'RAW':
      return { ...shaped([], [second]), sampleType: parseSampleType(first) };
    case 'LINCOM': {
      const terms = lincomTerms(tokens, context);
      return shaped(
        terms.filter((_, i) => i % 3 === 0),
        terms.filter((_, i) => i % 3 !== 0),
      );
    }
    case 'LINTERP':
      return { ...shaped([first], []), tablePath: second };
    case 'BIT':
    case 'SBIT':
      return shaped([first], [second, tokens[2] ?? '1']);
    case 'MULTIPLY':
    case 'DIVIDE':
      return shaped([first, second], []);
    case 'RECIP':
    case 'PHASE':
      return shaped([first], [second]);
    case 'POLYNOM':
      return shaped([first], tokens.slice(1, 7));
    case 'MPLEX':
      return shaped([first, second], tokens.slice(2, 4));
    case 'WINDOW':
      return { ...shaped([first, second], [tokens[3]!]), test: parseTest(tokens[2]!) };
    case 'INDIR':
    case 'SINDIR':
      return { ...shaped([first], []), list: referenceTo(second, context.naming) };
    case 'CONST':
    case 'CARRAY': {
      const sampleType = parseSampleType(first);
      const values = (type === 'CONST' ? [second] : tokens.slice(1)).map((token) =>
        parseValue(token, sampleType, context),
      );
      return { ...shaped([], []), sampleType, values };
    }
    case 'STRING':
    case 'SARRAY':
      return { ...shaped([], []), strings: type === 'STRING' ? [first] : tokens };
  }
}

function lincomTerms(tokens: string[], { octal }: LineContext): string[] {
  const stated = parseLiteral(tokens[0]!, octal);
  if (!stated && ![3, 6, 9].includes(tokens.length))
    throw new BadLine('a LINCOM without its count needs 1 to 3 terms, each of a field, a factor and an offset');
  if (!stated) return tokens;
  if (![1, 2, 3].includes(stated.re)) throw new BadLine(`a LINCOM has 1 to 3 terms, not ${quoted(tokens[0]!)}`);
  if (tokens.length <= 3 * stated.re) throw new BadLine('LINCOM lacks a parameter');
  return tokens.slice(1, 1 + 3 * stated.re);
}

function parseSampleType(token: string): SampleType {
  const type = sampleTypeNamed(token);
  if (!type) throw new BadLine(`${quoted(token)} is no sample type`);
  return type;
}

function parseTest(token: string): WindowTest {
  const test = WINDOW_TESTS.find((one) => one === token);
  if (!test) throw new BadLine(`${quoted(token)} is none of the tests ${WINDOW_TESTS.join(', ')}`);
  return test;
}

function parseParameter(token: string, { naming, octal }: LineContext): Parameter {
  const literal = parseLiteral(token, octal);
  if (literal) return literal;
  const whole = referenceTo(token, naming);
  const [, name, index = '', part = ''] = /^(.+)<(\w+)>(\.[rimaz])?$/.exec(token) ?? [];
  const element = parseLiteral(index, octal)?.exact;
  if (name === undefined || element === undefined) return { scalar: whole, element: 0, whole };
  return { scalar: referenceTo(name + part, naming), element: Number(element), whole };
}

/** Constants are not narrowed to their type; integer types only drop the fraction. */
function parseValue(token: string, type: SampleType, { octal }: LineContext): Scalar {
  const value = parseLiteral(token, octal);
  if (!value) throw new BadLine(`${quoted(token)} is no number`);
  const { kind } = SAMPLE_TYPES[type];
  if (kind !== 'integer') return { re: value.re, im: kind === 'complex' ? value.im : 0 };
  const exact = integerOf(value);
  if (exact === undefined) throw new BadLine(`${quoted(token)} is no ${type}`);
  return { re: Number(exact), im: 0, exact };
}
