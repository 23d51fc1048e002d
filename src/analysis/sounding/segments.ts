import FFT from 'fft.js';
import { entryOf } from '../../model/collections';

/** `steep` is Hann's taper squared, whose skirts fall fast enough to work between strong harmonics of the mains. */
export type SegmentTaper = 'hann' | 'steep';

/** The step between segments as a share of one, and the correlation of bins that lie 1, 2 and 3 apart. */
export const TAPER_TRAITS = {
  hann: { hop: 1 / 2, correlations: [2 / 3, 1 / 6] },
  steep: { hop: 3 / 8, correlations: [4 / 5, 2 / 5, 4 / 35] },
};

/** Transforms the segment at `from`, which takes one sample more than its length. The result lasts until the next. */
type Transform = (values: Float64Array, from: number) => Float64Array;

const transforms = new Map<string, Transform>();

/** It takes first differences, which flatten the steep natural spectrum and take out an electrode's offset and drift. */
export function transformOf(segment: number, taper: SegmentTaper): Transform {
  return entryOf(transforms, `${segment} ${taper}`, () => {
    const fft = new FFT(segment);
    const exponent = taper === 'hann' ? 2 : 4;
    const weights = new Float64Array(segment).map((_, i) => Math.sin((Math.PI * i) / segment) ** exponent);
    const [tapered, out] = [new Float64Array(segment), new Float64Array(2 * segment)];
    return (values, from) => {
      for (let i = 0; i < segment; i++) tapered[i] = (values[from + i + 1]! - values[from + i]!) * weights[i]!;
      fft.realTransform(out, tapered);
      return out;
    };
  });
}
