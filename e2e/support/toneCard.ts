import { continuousFile, recmetaFile } from '../../test/parsers/phoenix/fixtures';

/** In volts: an offset, and the amplitudes of tones at 7 and 50 Hz. */
export const TONES = { offset: 0.25, signal: 0.01, mains: 0.1 };

/** Sample `n`, which lies n / 150 s after 12:00:01 UTC. */
export function toneAt(n) {
  const turn = (2 * Math.PI * n) / 150;
  return Math.fround(TONES.offset + TONES.signal * Math.sin(7 * turn + 0.1) + TONES.mains * Math.sin(50 * turn));
}

/** Six minutes of the same in E1 and H1. */
export function toneCard() {
  const volts = Float32Array.from({ length: 150 * 359 }, (_, n) => toneAt(n));
  return [recmetaFile(['E1', 'H1']), ...[0, 1].map((channel) => continuousFile({ channel, periodS: 360 }, volts))];
}
