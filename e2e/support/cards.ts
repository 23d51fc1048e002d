import { continuousFile, recmetaFile } from '../../test/parsers/phoenix/fixtures';

export const PERIOD_S = 360;
export const SPIKE = { file: 2, sample: 12_345, volts: 0.75 };

const wave = (count, first) => Float32Array.from({ length: count }, (_, i) => 0.01 * Math.sin((first + i) / 3));

/** An hour of E1 and H1 from 12:00:01 UTC. E1 has a spike of one sample, and H1 lacks its sixth file. */
export function hourCard() {
  const files = [recmetaFile(['E1', 'H1'])];
  for (const channel of [0, 1])
    for (let sequence = 1; sequence <= 10; sequence++) {
      const volts = wave(150 * (sequence === 1 ? PERIOD_S - 1 : PERIOD_S), sequence);
      if (channel === 0 && sequence === SPIKE.file) volts[SPIKE.sample] = SPIKE.volts;
      if (channel === 0 || sequence !== 6) files.push(continuousFile({ channel, sequence, periodS: PERIOD_S }, volts));
    }
  return files;
}

/** Where a second after 12:00 lies across the whole of `hourCard`. */
export const shareOfHour = (second) => (second - 1) / 3599;
