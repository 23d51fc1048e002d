import type { Stage } from '../../model/response';
import { besselI0 } from '../../signal/sinc';

/**
 * A 6D6 has one chain of anti-alias filters below 250 Hz and another from there on, each the same relative to the rate.
 * One Kaiser-windowed sinc at twice the rate stands for each chain. They were fitted to the curves of KUM's response
 * files. `cutoff` is a share of the rate, and `reach` counts taps to each side.
 */
const SLOW = { reach: 10, cutoff: 0.37498, beta: 5.176 };
const FAST = { reach: 37, cutoff: 0.42299, beta: 4.973 };
const FAST_FROM_HZ = 250;

export const ANTI_ALIAS_COMMENT =
  "The response is nominal. Its last stage is one filter fitted to the logger's chain of anti-alias filters, and follows that within 1 % up to 0.42 of the sample rate.";

export function antiAliasStage(rateHz: number): Stage {
  const { reach, cutoff, beta } = rateHz < FAST_FROM_HZ ? SLOW : FAST;
  const half = Array.from({ length: reach + 1 }, (_, i) => {
    const angle = Math.PI * cutoff * (i - reach);
    return (angle ? Math.sin(angle) / angle : 1) * besselI0(beta * Math.sqrt(1 - ((i - reach) / (reach + 1)) ** 2));
  });
  const sum = 2 * half.reduce((a, b) => a + b) - half[reach]!;
  const delayS = reach / (2 * rateHz);
  return {
    filter: { kind: 'fir', symmetry: 'odd', taps: half.map((tap) => Number((tap / sum).toPrecision(9))) },
    gain: { value: 1, hz: 0 },
    decimation: { inputHz: 2 * rateHz, factor: 2, offset: 0, delayS, correctionS: delayS },
    input: 'count',
    output: 'count',
  };
}
