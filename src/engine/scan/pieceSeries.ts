import type { InputFile } from '../../io/inputFile';
import { entryOf, groupBy } from '../../model/collections';
import type { Format, Piece } from '../../parsers/format';
import { weightOf } from '../pool/weight';
import { indexAt } from '../runs/search';
import type { Excerpt, Place } from './excerpts';

const NUMBERS = /\d+/g;
/** As `Format.enter` promises. */
const ENTRY_BYTES = 512;

/** Pieces laid end to end, so that one number names a position in all of them. */
export class PieceSeries {
  readonly size: number;
  /** `first` is the position at which a piece starts. */
  readonly items: { piece: Piece; first: number; size: number }[];
  readonly #format: Format;

  constructor(pieces: readonly Piece[], format: Format) {
    let end = 0;
    this.items = pieces.map((piece) => {
      const size = Math.max(1, weightOf(piece));
      return { piece, first: (end += size) - size, size };
    });
    this.size = end;
    this.#format = format;
  }

  /** The nearest position at which decoding can start. */
  entry(at: number, towards: 'before' | 'after'): number {
    const { piece, first, size } = this.items[indexAt(this.items, at)]!;
    const step = this.#format.enter?.(piece) ? ENTRY_BYTES : size;
    const rounded = (towards === 'before' ? Math.floor : Math.ceil)((at - first) / step) * step;
    return first + Math.max(0, Math.min(size, rounded));
  }

  placeAt(at: number): Place {
    const { piece, first } = this.items[indexAt(this.items, at)]!;
    return { piece, from: this.entry(at, 'before') - first };
  }

  excerpts(from: number, to: number): Excerpt[] {
    const [start, end] = [this.entry(from, 'before'), this.entry(to, 'after')];
    return this.items
      .slice(indexAt(this.items, start), indexAt(this.items, end - 1) + 1)
      .map(({ piece, first, size }) => ({ piece, from: Math.max(0, start - first), to: Math.min(size, end - first) }));
  }
}

/**
 * Groups pieces that go on with the same tracks. Where pieces do not say what they hold,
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
  // Numbers without leading zeros are in order once shorter names come first.
  const nameLength = ({ channels, files }: Piece) => (channels ? 0 : files[0]!.path.length);
  const groups = groupBy(pieces, ({ channels, files }) => channels?.join() ?? keyOf(files[0]!));
  return Array.from(groups.values(), (group) => group.sort((a, b) => nameLength(a) - nameLength(b)));
}

function shapeOf(path: string): string {
  return path.replace(NUMBERS, '\n');
}
