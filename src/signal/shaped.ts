import FFT from 'fft.js';
import type { Complex } from '../model/response';

/** A response is taken as straight between frequencies this far apart. */
const STEP = 1.005;

/**
 * Gives a way to pass made-up signals through a smooth response, as if they repeated. Their length is a power of two,
 * and they lose their mean.
 */
export function shaper(length: number, rateHz: number) {
  const fft = new FFT(length);
  const [spectrum, out] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  return (values: Float64Array, responseAt: (hz: number) => Complex): Float64Array => {
    fft.realTransform(spectrum, values);
    spectrum.fill(0, 0, 2).fill(0, length, length + 2);
    for (let from = 1, to; from < length / 2; from = to) {
      to = Math.min(length / 2, Math.ceil(from * STEP));
      const [low, high] = [responseAt((from * rateHz) / length), responseAt((to * rateHz) / length)];
      for (let k = from; k < to; k++) {
        const share = (k - from) / (to - from);
        const real = low[0] + share * (high[0] - low[0]);
        const imaginary = low[1] + share * (high[1] - low[1]);
        const before = spectrum[2 * k]!;
        spectrum[2 * k] = before * real - spectrum[2 * k + 1]! * imaginary;
        spectrum[2 * k + 1] = before * imaginary + spectrum[2 * k + 1]! * real;
      }
    }
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(out, spectrum);
    const result = new Float64Array(length);
    for (let i = 0; i < length; i++) result[i] = out[2 * i]!;
    return result;
  };
}
