import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scale } from '../../src/model/channel';
import { definitionText, mistakeText, parseDefinition, writtenName } from '../../src/model/equation/equation';
import { FUNCTIONS } from '../../src/model/equation/functions';
import { equationsBehind } from '../../src/model/equation/parse';
import { isResolved, resolversFor } from '../../src/model/resolveEquations';
import { evaluator } from '../../src/signal/evaluate';
import { holds } from '../support/property';

const FIELDS = { az: 10, az_cmd: 4, none: NaN };

/** The last definition's outcome, in a recording whose channels have one sample each. */
function resolve(definitions, fields = Object.entries(FIELDS)) {
  const channels = fields.map(([id, value]) => ({ id, label: id, value, scales: { stored: scale('') } }));
  const scalars = new Map([['cal', [7, 8]]]);
  const scope = { id: 'id', name: 'flight', site: {}, axis: 'frames', channels, scalars };
  const equations = definitions.map((one) => (typeof one === 'string' ? parseDefinition(one) : one));
  return resolversFor([scope], equations).get('id').resolve(equations.at(-1).name);
}

function valueOf(text, fields?) {
  const outcome = resolve([{ name: 'result', text }], fields);
  if (!isResolved(outcome)) throw new Error(outcome.message);
  return evaluator(
    outcome.steps,
    outcome.inputs.map(({ channel }) => Float64Array.of(channel.value)),
  )(1)[0];
}

test.each([
  ['az-az_cmd-1', 5],
  ['1 + 2*3^2 / 6', 4],
  ['-2^2', -4],
  ['(-2)**2', 4],
  ['2^3^2', 512],
  ['2^-1^2', 0.5],
  ['- -az', 10],
  ['-10 % 360', 350],
  ['(az - 359 + 180) % 360 - 180', 11],
  ['1e3 + .5 + 0x10 + 1.', 1017.5],
  ['az > 5 && az_cmd <= 3 || !0', 1],
  ['az == 10 != 0', 1],
  ['az < 0 ? 1 : az < 20 ?.5 : 3', 0.5],
  ['az > 0 ? 1 : none', 1],
  ['max(1, az, 3) + min(5, az_cmd) + hypot(2, 3, 6)', 21],
  ['clamp(az, 0, 7) + round(-2.5) + if(0, 1, 2)', 6],
  ['bit(az, 1) + 2*bit(az, 2) + 4*bit(-1, 40)', 5],
  ['degrees(atan2(1, 0)) + ln(e) + cos(pi)', 90],
  ['cal + cal[1] + cal<1>', 23],
  ['isnan(none) + isnan(inf)', 1],
  ['1/0', Infinity],
])('%s is %s', (text, value) => expect(valueOf(text)).toBe(value));

test('NaN stays NaN through every operator and function', () => {
  const binary = ['+', '-', '*', '/', '%', '^', '<', '<=', '>', '>=', '==', '!=', '&&', '||'];
  const texts = binary.flatMap((sign) => [0, 1].flatMap((other) => [`none ${sign} ${other}`, `${other} ${sign} none`]));
  for (const [name, { usage }] of FUNCTIONS) {
    const arity = usage.replace(', …', '').split(',').length;
    for (let at = 0; at < (name === 'if' ? 1 : arity) && name !== 'isnan'; at++)
      texts.push(`${name}(${Array(arity).fill(1).with(at, 'none').join()})`);
  }
  expect([...texts, '!none', 'none ? 1 : 2'].filter((text) => !Number.isNaN(valueOf(text)))).toEqual([]);
});

/** A random expression, fully bracketed, with its value. */
const { sum } = fc.letrec((tie) => ({
  leaf: fc.constantFrom(['az', 10], ['az_cmd', 4], ['3', 3], ['0.5', 0.5]),
  sum: fc.oneof(
    { maxDepth: 4 },
    tie('leaf'),
    fc
      .tuple(tie('sum'), fc.constantFrom('+', '-', '*'), tie('sum'))
      .map(([[a, x], sign, [b, y]]) => [`(${a} ${sign} ${b})`, { '+': x + y, '-': x - y, '*': x * y }[sign]]),
    fc
      .tuple(tie('sum'), tie('sum'), tie('sum'))
      .map(([[a, x], [b, y], [c, z]]) => [`(${a} > 4 ? -${b} : max(${c}, az))`, x > 4 ? -y : Math.max(z, 10)]),
  ),
}));

test('random expressions have the value of plain arithmetic', () =>
  holds(
    sum,
    ([text, value]) => {
      if (text.length <= 2000) expect(valueOf(text)).toBe(value);
    },
    300,
  ));

test('any name can be written', () =>
  holds(
    fc.oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.string({ unit: fc.constantFrom(...'a1."\'\\/ -[]:\n'.split('')), minLength: 1 }),
      fc.constantFrom('constructor', '__proto__', 'toString', 'this', 'null', 'true', 'sin', 'if', 'pi', 'e'),
    ),
    (name) => expect(valueOf(`${writtenName(name)} * 2`, [[name, 21]])).toBe(42),
    400,
  ));

test.each([
  ['az - az_cdm', 'az_cdm', 'flight has no channel az_cdm. Did you mean az_cmd?'],
  ['AZ', 'AZ', 'flight has no channel AZ. Did you mean az?'],
  ['2*PI', 'PI', 'flight has no channel PI. Did you mean pi?'],
  ['constructor', 'constructor', 'flight has no channel constructor.'],
  ['__proto__(az)', '__proto__', 'There is no function __proto__.'],
  ['sqr(az)', 'sqr', 'There is no function sqr. Did you mean sqrt?'],
  ['log(az)', 'log', 'Say which logarithm: ln or log10. Did you mean log10?'],
  ['sin az', 'az', 'An operator should come here, not az.'],
  ['sin + 1', 'sin', 'sin is a function: sin(x).'],
  ['atan2(az)', 'atan2', 'atan2(y, x) takes 2 values, not 1.'],
  ['max(az az)', 'az', 'An operator should come here, not az.'],
  ['az -', '', 'A name or a number is missing at the end.'],
  ['az * * 2', '*', 'A name or a number should come here, not *.'],
  ['az = 1', '=', 'An operator should come here, not =. Did you mean ==?'],
  ['az and 1', 'and', 'An operator should come here, not and. Did you mean &&?'],
  ['2 * (az + 1', '(', 'This bracket is not closed.'],
  ['az)', ')', 'This bracket was not opened.'],
  ['1 + "az', '"az', 'This quote is not closed.'],
  ['az * 1,5', ',', 'Decimals take a point, not a comma.'],
  ['az ? 1', '', 'A conditional needs a colon here: test ? x : y.'],
  ['az : 1', ':', 'An operator should come here, not :.'],
  ['2az', '2az', 'This is no number. A product needs *, and a name that starts with a digit needs quotes.'],
  ['1 + (0 < az < 5)', '0 < az < 5', 'Join two comparisons with &&, as in 1 < x && x < 2.'],
  ['cal[2]', 'cal', 'cal has 2 elements, from 0.'],
  ['az[2]', 'az', 'az is no list of constants, so it has no elements.'],
  ['x + 1', 'x', 'An equation cannot use itself: x uses x.'],
  ['az; 1', ';', 'An operator should come here, not ;.'],
])('%s is refused at "%s"', (text, place, message) => {
  const mistake = resolve([`x=${text}`]);
  expect([text.slice(mistake.from, mistake.to), mistakeText(mistake)]).toEqual([place, message]);
});

test('a field that is named like a constant is never mistaken for it', () => {
  expect(resolve(['x=2*e'], [['e', 5]]).message).toMatch(/^e is both a constant and a field/);
  expect(valueOf('"e" + ln(e())', [['e', 5]])).toBe(6);
  expect(resolve(['az=1']).message).toBe('flight has its own az. Choose another name.');
});

test('loops and runaway sizes are refused', () => {
  const chain = (count, next) => ['a0=az', ...Array.from({ length: count }, (_, i) => `a${i + 1}=${next(`a${i}`)}`)];
  expect(resolve(['a=b', 'b=c+1', 'c=a']).message).toBe('An equation cannot use itself: c uses a uses b uses c.');
  expect(resolve(chain(150, (last) => `${last}+${last}`)).message).toBe(
    'It needs a9, which fails: With all that it uses written out, it has over 1,000 steps.',
  );
  expect(resolve(chain(15, String)).steps).toHaveLength(1);
  expect(resolve(chain(16, String)).message).toMatch(/over 16 levels/);
  expect(resolve([`x=${'('.repeat(900)}1${')'.repeat(900)}`]).message).toBe('Brackets go at most 40 deep.');
  expect(resolve([`x=${'-'.repeat(1999)}1`]).message).toMatch(/over 1,000 steps/);
  expect(resolve([`x=${'1+'.repeat(1e6)}1`]).message).toBe('An equation has at most 2,000 characters.');
  const many = Array.from({ length: 65 }, (_, i) => [`d${i}`, i]);
  expect(resolve([`x=${many.map(([id]) => id).join('+')}`], many).message).toMatch(/over 64 channels/);
});

test('whatever is typed gives a value, or a mistake within the text', () =>
  holds(
    fc.string({
      unit: fc.constantFrom(...'()[]<>?:,;."\'\\ +-*^!=&|10e'.split(''), 'az', 'cal', 'max(', '::', '𝛑'),
      maxLength: 9,
      size: 'max',
    }),
    (text) => {
      const outcome = resolve([{ name: 'x', text }]);
      if (isResolved(outcome)) expect(valueOf(text)).toBeTypeOf('number');
      else expect(outcome.from >= 0 && outcome.from <= outcome.to && outcome.to <= text.length, text).toBe(true);
    },
    3000,
  ));

test('a definition has a name, perhaps a unit, and a text', () => {
  expect(parseDefinition(' err [m/s] = az == 1 ')).toEqual({ name: 'err', unit: 'm/s', text: 'az == 1' });
  expect(definitionText(parseDefinition('err[^oC]=cal[1]'))).toBe('err[^oC]=cal[1]');
  for (const slip of ['az-az_cmd', 'az==1', '=az', 'a b=az', 'pi=3']) expect(() => parseDefinition(slip)).toThrow();
});

test('the equations behind a channel are those that it uses, at any depth', () => {
  const all = ['a=az', 'b=a+1', 'c=(', 'd="b"*d', 'f=c'].map(parseDefinition);
  expect(equationsBehind(['d', 'az'], all).map(({ name }) => name)).toEqual(['a', 'b', 'd']);
});
