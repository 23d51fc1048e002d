import { strongestLine } from '../../../signal/strongestLine';
import type { Band } from '../../../export/drawing/frequencyAxis';
import type { Curve } from '../../../export/plots/spectra/curves';

export interface Reading {
  frequency: number;
  value: number;
  degrees?: number;
}

/** The bin nearest a frequency or, where several lie within a factor of `reach`, the highest of those. */
export function readingAt({ pieces }: Curve, frequency: number, reach = 1): Reading | undefined {
  const piece = pieces.find(({ step, from, to }) => frequency >= (from - 1) * step && frequency < to * step);
  if (!piece) return undefined;
  const { step, from, to, values, degrees } = piece;
  let best = Math.max(from, Math.min(to - 1, Math.round(frequency / step)));
  const last = Math.min(to - 1, (frequency * reach) / step);
  for (let k = Math.max(from, Math.ceil(frequency / reach / step)); k <= last; k++)
    if (values[k]! > values[best]!) best = k;
  return Number.isNaN(values[best])
    ? undefined
    : { frequency: best * step, value: values[best]!, degrees: degrees?.[best] };
}

/** The sine that would make the strongest narrow peak in a band. */
export function strongestSine({ pieces }: Curve, band: Band): { frequency: number; amplitude: number } | undefined {
  const sines = pieces.flatMap(({ step, from, to, values }) => {
    const line = strongestLine(values, Math.max(from, Math.ceil(band.low / step)), Math.min(to, band.high / step));
    return line ? [{ frequency: line.bin * step, amplitude: Math.sqrt(2 * line.sum * step) }] : [];
  });
  return sines.sort((a, b) => b.amplitude - a.amplitude)[0];
}
