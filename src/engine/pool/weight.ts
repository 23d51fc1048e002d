import type { Piece } from '../../parsers/format';

const UNKNOWN_WEIGHT_BYTES = 1024 * 1024;

export function weightOf({ weight, from, to }: Piece): number {
  return weight ?? (Number.isFinite(to) ? to - from : UNKNOWN_WEIGHT_BYTES);
}
