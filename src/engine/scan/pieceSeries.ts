import type { InputFile } from '../../io/inputFile';
import { entryOf, groupBy } from '../../model/collections';
import type { Piece } from '../../parsers/format';

const NUMBERS = /\d+/g;

/**
 * Groups pieces that go on with the same tracks, each group in the plan's order. Where pieces do not say what they hold,
 * the files' names are the guide: a number in them counts time if it differs between two files that are known to share a
 * track. Files whose names differ only in such numbers are one series.
 */
export function seriesOf(pieces: readonly Piece[], tracksIn: ReadonlyMap<InputFile, Iterable<string>>): Piece[][] {
  const firstNumbers = new Map<string, string[]>();
  const countsTime = new Map<string, Set<number>>();
  for (const [{ path }, tracks] of tracksIn) {
    const [shape, numbers] = [shapeOf(path), path.match(NUMBERS) ?? []];
    for (const track of tracks)
      for (const [place, number] of entryOf(firstNumbers, `${track}\n${shape}`, () => numbers).entries())
        if (number !== numbers[place]) entryOf(countsTime, shape, () => new Set()).add(place);
  }
  const keyOf = ({ path }: InputFile) => {
    const places = countsTime.get(shapeOf(path));
    let place = 0;
    return path.replace(NUMBERS, (number) => (places?.has(place++) ? '\n' : number));
  };
  return [...groupBy(pieces, ({ channels, files }) => channels?.join() ?? keyOf(files[0]!)).values()];
}

function shapeOf(path: string): string {
  return path.replace(NUMBERS, '\n');
}
