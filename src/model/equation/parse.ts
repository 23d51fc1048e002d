import jsep from 'jsep';
import { attempt } from '../attempt';
import { nearestName } from '../names';
import { counted, plainCount } from '../wording';
import { EQUATION_LIMITS, type Equation, MistakeError, PLAIN_NAME } from './equation';
import { CONSTANTS, FUNCTIONS, OPERATOR_LEVELS, type Step } from './functions';

interface Place {
  from: number;
  to: number;
}

/** A name as it is written, before it is known what it stands for. */
export interface Mention extends Place {
  name: string;
  quoted: boolean;
  /** From `OBS02::HHZ`. The name then starts at `from`, and this before it. */
  station?: Place & { name: string };
  /** From `gains[3]`. */
  element?: number;
}

export type Term = Exclude<Step, { input: number }> | Mention;

/** jsep joins operands by precedence. The operands are read here, since it would keep neither their places nor brackets. */
type Node =
  | (Place & { type: 'Term'; term: Term })
  | (Place & { type: 'Call'; name: string; given: Node[] })
  | (Place & { type: 'Prefix'; sign: string; operand: Node })
  | (Place & { type: 'Group'; inside: Node })
  | { type: 'BinaryExpression'; operator: string; left: Node; right: Node }
  | { type: 'ConditionalExpression'; test: Node; consequent: Node; alternate: Node };

type Scanner = jsep.HookScope;

const POWERS = ['^', '**'];
const COMPARISONS = ['<', '<=', '>', '>='];
const NAME = new RegExp(PLAIN_NAME, 'uy');
const NUMBER = /0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const ELEMENT = /\[\s*\d+\s*\]|<\d+>/y;
const WORD_OR_SIGN = new RegExp(`${PLAIN_NAME}|[\\d.]+|.`, 'suy');
/** What people write for an operator that is spelt otherwise here. */
const MEANT = new Map(
  Object.entries({ '=': '==', '&': '&&', '|': '||', and: '&&', or: '||', '−': '-', '–': '-', '×': '*', '÷': '/' }),
);

function fail(message: string, { from, to }: Place, suggestion?: string): never {
  throw new MistakeError({ message, from, to, suggestion });
}

/** Moves past what the pattern matches here, and gives that. */
function take(scanner: Scanner, pattern: RegExp): string | undefined {
  pattern.lastIndex = scanner.index;
  const [found] = pattern.exec(scanner.expr) ?? [];
  scanner.index += found?.length ?? 0;
  return found;
}

function failHere(scanner: Scanner, wanted: string): never {
  const from = scanner.index;
  const found = take(scanner, WORD_OR_SIGN);
  if (found === undefined) return fail(`${wanted} is missing at the end.`, { from, to: from });
  return fail(`${wanted} should come here, not ${found}.`, { from, to: scanner.index }, MEANT.get(found));
}

function readName(scanner: Scanner): Mention {
  const from = scanner.index;
  const quoted = scanner.char === '"' || scanner.char === "'";
  const name = quoted ? attempt(() => scanner.gobbleStringLiteral()?.value) : take(scanner, NAME);
  if (typeof name === 'string') return { name, quoted, from, to: scanner.index };
  return quoted
    ? fail('This quote is not closed.', { from, to: scanner.expr.length })
    : failHere(scanner, 'A name or a number');
}

function readMention(scanner: Scanner): Mention {
  const first = readName(scanner);
  if (take(scanner, /::/y)) return { ...readName(scanner), station: first };
  const element = take(scanner, ELEMENT)?.slice(1, -1);
  return element === undefined ? first : { ...first, element: Number(element) };
}

let depth = 0;

/** What stands between a bracket and its partner, split at commas. */
function readBrackets(scanner: Scanner): Node[] {
  const opening = { from: scanner.index, to: ++scanner.index };
  if (++depth > EQUATION_LIMITS.brackets) fail(`Brackets go at most ${EQUATION_LIMITS.brackets} deep.`, opening);
  const inside: Node[] = [];
  scanner.gobbleSpaces();
  if (scanner.char !== ')')
    do inside.push(scanner.gobbleExpression() as unknown as Node);
    while (take(scanner, /,/y));
  if (scanner.char === '') fail('This bracket is not closed.', opening);
  if (!take(scanner, /\)/y)) failHere(scanner, 'An operator');
  depth -= 1;
  return inside;
}

function readOperand(scanner: Scanner): Node {
  scanner.gobbleSpaces();
  const from = scanner.index;
  const sign = take(scanner, /[-+!]/y);
  if (sign) return { type: 'Prefix', sign, operand: readOperand(scanner), from, to: scanner.index };
  if (scanner.char === '(') {
    const [inside, ...more] = readBrackets(scanner);
    const place = { from, to: scanner.index };
    if (!inside || more.length > 0) fail('These brackets should hold one value. Decimals take a point.', place);
    return { type: 'Group', inside, ...place };
  }
  const digits = take(scanner, NUMBER);
  if (digits) {
    if (take(scanner, /[\p{L}\p{N}_.]+/uy))
      fail('This is no number. A product needs *, and a name that starts with a digit needs quotes.', {
        from,
        to: scanner.index,
      });
    return { type: 'Term', term: { number: Number(digits) }, from, to: scanner.index };
  }
  const mention = readMention(scanner);
  scanner.gobbleSpaces();
  const { name, quoted, station, element, to } = mention;
  if (scanner.char !== '(' || quoted || station || element !== undefined)
    return { type: 'Term', term: mention, from, to };
  return { type: 'Call', name, given: readBrackets(scanner), from, to };
}

jsep.removeAllBinaryOps();
for (const [level, operators] of OPERATOR_LEVELS.entries())
  for (const symbol of Object.keys(operators)) jsep.addBinaryOp(symbol, level + 1, POWERS.includes(symbol));
jsep.hooks.add('gobble-token', function (env) {
  env.node = readOperand(this) as unknown as jsep.Expression;
});
// It would take two values in a row for a list.
jsep.hooks.add('after-expression', function () {
  const mayFollow =
    this.char === '' ||
    (this.char === ':' && this.expr.lastIndexOf('?', this.index) >= 0) ||
    (depth > 0 && ',)'.includes(this.char));
  if (mayFollow) return;
  if (this.char === ')') fail('This bracket was not opened.', { from: this.index, to: this.index + 1 });
  if (this.char === ',') fail('Decimals take a point, not a comma.', { from: this.index, to: this.index + 1 });
  failHere(this, 'An operator');
});

function placeOf(node: Node): Place {
  if (node.type === 'BinaryExpression') return { from: placeOf(node.left).from, to: lastPlace(node) };
  if (node.type === 'ConditionalExpression') return { from: placeOf(node.test).from, to: lastPlace(node) };
  return node;
}

function lastPlace(node: Node): number {
  if (node.type === 'BinaryExpression') return lastPlace(node.right);
  return node.type === 'ConditionalExpression' ? lastPlace(node.alternate) : node.to;
}

function addCall(node: Node & { type: 'Call' }, terms: Term[]): void {
  const { name, given } = node;
  if (CONSTANTS.has(name) && given.length === 0) return void terms.push({ number: CONSTANTS.get(name)! });
  // Kst and C disagree on its base.
  if (name === 'log') fail('Say which logarithm: ln or log10.', node, 'log10');
  const { usage } =
    FUNCTIONS.get(name) ?? fail(`There is no function ${name}.`, node, nearestName(name, FUNCTIONS.keys()));
  const takesMore = usage.includes('…');
  const arity = usage.split(',').length - Number(takesMore);
  if (given.length < arity || (given.length > arity && !takesMore))
    fail(`${usage} takes ${takesMore ? 'at least ' : ''}${counted(arity, 'value')}, not ${given.length}.`, node);
  for (const [i, one] of given.entries()) {
    addTerms(one, terms);
    if (i + 1 >= arity) terms.push({ call: name, arity });
  }
}

function addTerms(node: Node, terms: Term[]): void {
  if (node.type === 'Term') terms.push(node.term);
  else if (node.type === 'Call') addCall(node, terms);
  else if (node.type === 'Group') addTerms(node.inside, terms);
  else if (node.type === 'Prefix') {
    addTerms(node.operand, terms);
    if (node.sign !== '+') terms.push({ call: node.sign === '-' ? 'negate' : 'not', arity: 1 });
  } else if (node.type === 'ConditionalExpression') {
    for (const one of [node.test, node.consequent, node.alternate]) addTerms(one, terms);
    terms.push({ call: 'if', arity: 3 });
  } else {
    const { operator, left, right } = node;
    // As in mathematics, -x^2 is -(x^2).
    if (POWERS.includes(operator) && left.type === 'Prefix')
      return addTerms({ ...left, operand: { ...node, left: left.operand } }, terms);
    if (COMPARISONS.includes(operator) && left.type === 'BinaryExpression' && COMPARISONS.includes(left.operator))
      fail('Join two comparisons with &&, as in 1 < x && x < 2.', placeOf(node));
    addTerms(left, terms);
    addTerms(right, terms);
    terms.push({ call: operator, arity: 2 });
  }
}

function treeOf(text: string): Node {
  depth = 0;
  try {
    const tree = jsep(text);
    if (tree.type !== 'Compound' && !/^\s*[,;]/.test(text)) return tree as unknown as Node;
  } catch (error) {
    if (error instanceof MistakeError) throw error;
    // All that is left for jsep to find is a conditional without its second half.
    const { index = 0 } = error as { index?: number };
    fail('A conditional needs a colon here: test ? x : y.', { from: index, to: index });
  }
  return fail('An equation starts with a name, a number or a bracket.', { from: 0, to: Math.min(1, text.length) });
}

/** An equation's terms in postfix order. It throws a `MistakeError`. */
export function parseTerms(text: string): Term[] {
  const most = EQUATION_LIMITS.characters;
  if (text.length > most)
    fail(`An equation has at most ${plainCount(most)} characters.`, { from: most, to: text.length });
  const terms: Term[] = [];
  addTerms(treeOf(text), terms);
  return terms;
}

/** These names, and at any depth those that the equations among them mention of their own recording. */
export function namesBehind(names: Iterable<string>, equations: readonly Equation[]): Set<string> {
  const found = new Set(names);
  const byName = new Map(equations.map((equation) => [equation.name, equation]));
  for (const name of found) {
    const equation = byName.get(name);
    for (const term of (equation && attempt(() => parseTerms(equation.text))) ?? [])
      if ('name' in term && !term.station) found.add(term.name);
  }
  return found;
}

/** The equations that it takes to compute these channels. */
export function equationsBehind(names: Iterable<string>, equations: readonly Equation[]): Equation[] {
  const needed = namesBehind(names, equations);
  return equations.filter(({ name }) => needed.has(name));
}

/** The text with another name wherever it mentions an equation. One that does not parse stays as it is. */
export function renamedIn(text: string, old: string, name: string): string {
  const terms = attempt(() => parseTerms(text)) ?? [];
  return terms
    .flatMap((term) => ('name' in term && term.name === old && !term.station ? term : []))
    .reduceRight((rest, { from, to }) => rest.slice(0, from) + name + rest.slice(to), text);
}
