import type { WavOptions } from './request';

type WavEncoding = WavOptions['encoding'];

export const WAV_SAMPLE_BYTES: Record<WavEncoding, number> = { float32: 4, pcm16: 2, pcm24: 3, pcm32: 4 };
const [PCM, IEEE_FLOAT] = [1, 3];

function number(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256);
}

function text(letters: string): number[] {
  return [...new TextEncoder().encode(letters)];
}

function chunk(id: string, body: number[]): number[] {
  return [...text(id), ...number(body.length, 4), ...body, ...(body.length % 2 ? [0] : [])];
}

/** All that comes before the samples of a mono file. After an odd number of their bytes, a zero must follow. */
export function wavHeader(
  encoding: WavEncoding,
  rateHz: number,
  samples: number,
  comment: string,
): Uint8Array<ArrayBuffer> {
  const size = WAV_SAMPLE_BYTES[encoding];
  const isFloat = encoding === 'float32';
  const layout = [number(isFloat ? IEEE_FLOAT : PCM, 2), number(1, 2), number(rateHz, 4), number(rateHz * size, 4)];
  const chunks = [
    chunk('fmt ', [...layout, number(size, 2), number(8 * size, 2), isFloat ? number(0, 2) : []].flat()),
    isFloat ? chunk('fact', number(samples, 4)) : [],
    chunk('LIST', [...text('INFO'), ...chunk('ICMT', text(`${comment}\0`))]),
    text('data'),
    number(samples * size, 4),
  ].flat();
  const rest = 4 + chunks.length + 2 * Math.ceil((samples * size) / 2);
  return Uint8Array.from([...text('RIFF'), ...number(rest, 4), ...text('WAVE'), ...chunks]);
}

/** `levels` have full scale at ±1, beyond which PCM clips. */
export function wavSamples(encoding: WavEncoding, levels: Float64Array): Uint8Array<ArrayBuffer> {
  const size = WAV_SAMPLE_BYTES[encoding];
  const bytes = new Uint8Array(levels.length * size);
  const view = new DataView(bytes.buffer);
  const full = 2 ** (8 * size - 1);
  for (let i = 0; i < levels.length; i++)
    if (encoding === 'float32') view.setFloat32(4 * i, levels[i]!, true);
    else {
      const whole = Math.max(-full, Math.min(full - 1, Math.round(levels[i]! * full)));
      for (let byte = 0; byte < size; byte++) bytes[i * size + byte] = whole >> (8 * byte);
    }
  return bytes;
}
