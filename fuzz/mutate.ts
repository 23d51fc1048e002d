import { isUtf8 } from 'node:buffer';
import { baseName, parentPath } from '../src/io/inputFile';
import { decodeText } from '../src/io/text';
import { Dice } from './dice';
import { mutateBytes } from './mutateBytes';
import { mutateText } from './mutateText';
import { fileOf, type Input, type Target } from './target';

const isText = (bytes: Uint8Array) => bytes.length > 0 && !bytes.includes(0) && isUtf8(bytes);

function renamed(path: string, other: string, dice: Dice): string {
  const [folder, name] = [parentPath(path), baseName(path)];
  return `${folder}/${dice.pick([
    baseName(other),
    name.toUpperCase(),
    `copy/${name}`,
    `${name} (1)`,
    name.replace(/\.\w+$/, ''),
    name.replace(/\.\w+$/, /\.\w+$/.exec(other)?.[0] ?? '.bin'),
    name.replace(/\d+(?=\.)/, (digits) => dice.pick(['0', '9', 'F']).repeat(dice.pick([digits.length, 8]))),
  ])}`;
}

/** The damaged input that a number stands for. */
export function mutated(target: Target, seeds: readonly Input[], number: number): Input {
  const dice = new Dice(number);
  const files = [...dice.pick(seeds)];
  for (let left = dice.pick([1, 1, 2, 3, 6]); left > 0; left--) {
    // A card has few text files, and much hangs on each.
    const texts = files.filter(({ bytes }) => isText(bytes));
    const file = dice.pick(texts.length > 0 && dice.oneIn(2) ? texts : files);
    const at = files.indexOf(file);
    const others = dice.pick(seeds);
    const donor = others.find(({ path }) => path === file.path && dice.oneIn(2)) ?? dice.pick(others);
    if (dice.oneIn(10)) files.splice(at, dice.below(2), { ...file, path: renamed(file.path, donor.path, dice) });
    else if (dice.oneIn(20)) files.push(donor);
    else if (dice.oneIn(19) && files.length > 1) files.splice(at, 1);
    else if (texts.includes(file) && !dice.oneIn(5))
      files[at] = fileOf(file.path, mutateText(decodeText(file.bytes), dice, decodeText(donor.bytes)));
    else {
      const bytes = mutateBytes(file.bytes, dice, donor.bytes);
      if (!dice.oneIn(3)) target.reseal?.(bytes);
      files[at] = { ...file, bytes };
    }
  }
  return [...new Map(files.map((file) => [file.path, file])).values()];
}
