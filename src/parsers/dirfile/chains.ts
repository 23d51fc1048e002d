import type { FieldPiece } from './pieces';
import type { Field } from './schema';

// Computed each from its files, the fields of a chain take work that grows with the square of its length. So they are
// scanned link by link over short stretches, and each starts from the blocks that the one before left in memory.

/** Shallower fields cost little as they are. */
const MIN_CHAINED_DEPTH = 8;
export const CHAINED_PIECE_SAMPLES = 128 * 1024;

export function isChained({ depth }: Field): boolean {
  return depth >= MIN_CHAINED_DEPTH;
}

/** The fields and all chained ones behind them, each right after its inputs. */
export function linksOf(fields: readonly Field[]): Field[] {
  const links = new Set<Field>();
  const visit = (field: Field) => {
    if (links.has(field) || !isChained(field)) return;
    for (const input of field.inputs) visit(input.field);
    links.add(field);
  };
  fields.toSorted((a, b) => b.depth - a.depth).forEach(visit);
  return [...links];
}

/** Field by field, and for chains the first piece of every link, then the second, and so on. */
export function inScanOrder(fields: readonly Field[], piecesOf: (field: Field) => FieldPiece[]): FieldPiece[] {
  const chained = linksOf(fields.filter(isChained))
    .flatMap((field) => piecesOf(field).map((piece, turn) => ({ piece, turn })))
    .sort((a, b) => a.turn - b.turn);
  return [...fields.filter((field) => !isChained(field)).flatMap(piecesOf), ...chained.map(({ piece }) => piece)];
}
