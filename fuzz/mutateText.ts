import type { Dice } from './dice';

const NUMBERS = `0 1 -1 2 -0 0.5 63 64 65 255 65536 1000000 2147483647 -2147483648 4294967295 4294967296
  9007199254740993 18446744073709551615 -9223372036854775808 1e15 1e18 1e308 -1e308 1e999 1e-9 1e-320 0x7fffffff`.split(
  /\s+/,
);
const WORDS = [
  ...String.raw`__proto__ constructor toString nan inf . .. / \ " # < <> a<99999999> 1;1 \x00 \u110000 \777`.split(' '),
  '',
  '\0',
  '\x1b[2J',
  '=1+1',
  '<img src=x>',
  'é\u202e',
  'w'.repeat(5000),
];
const JSON_VALUES = [...NUMBERS.slice(0, -1), 'null', 'true', '""', '[]', '{}', '[null]', '[[]]', '{"toString":0}'];

function replaceOne(text: string, pattern: RegExp, dice: Dice, by: string): string {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { index, 0: found } = dice.pick(matches);
  return text.slice(0, index) + by + text.slice(index + found.length);
}

const NUMBER = /-?\d+(\.\d+)?/g;
const WORD = /[^\s",:{}[\]]+/g;
const wordOf = (text: string, dice: Dice) => dice.pick(text.match(WORD) ?? WORDS);

/** Puts a value of any type in the place of another, at any depth, so that the text stays JSON. */
function retype(text: string, dice: Dice): string | undefined {
  const places: [holder: Record<string, unknown>, key: string][] = [];
  try {
    const root: unknown = JSON.parse(text, function (this: Record<string, unknown>, key, value: unknown) {
      places.push([this, key]);
      return value;
    });
    const [holder, key] = dice.pick(places);
    holder[key] = dice.oneIn(6) ? undefined : dice.oneIn(6) ? dice.pick(WORDS) : '@@';
    return JSON.stringify(root, null, 1).replace('"@@"', dice.pick(JSON_VALUES));
  } catch {
    return undefined;
  }
}

export function mutateText(text: string, dice: Dice, donor: string): string {
  const retyped = dice.oneIn(3) ? undefined : retype(text, dice);
  if (retyped !== undefined) return retyped;
  const lines = text.split('\n');
  // Headers come first.
  const at = dice.below(dice.oneIn(3) ? Math.min(10, lines.length) : lines.length);
  const line = lines[at]!;
  const withLines = (...others: string[]) => lines.toSpliced(at, 1, ...others).join('\n');
  return dice.pick([
    () => replaceOne(text, NUMBER, dice, dice.pick(NUMBERS)),
    () => replaceOne(text, NUMBER, dice, dice.pick(NUMBERS)),
    () => withLines(replaceOne(line, NUMBER, dice, dice.pick(NUMBERS))),
    () => withLines(replaceOne(line, WORD, dice, dice.pick(WORDS))),
    () => withLines(replaceOne(line, WORD, dice, wordOf(text, dice))),
    () => withLines(replaceOne(line, WORD, dice, wordOf(donor, dice))),
    () => text.split(wordOf(text, dice)).join(dice.pick(WORDS.slice(0, -1))),
    () => withLines(),
    () => withLines(...Array.from({ length: dice.pick([2, 50]) }, () => line)),
    () => withLines(dice.pick(lines), line),
    () => withLines(dice.pick(donor.split('\n')), line),
  ])();
}
