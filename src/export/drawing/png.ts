import { zlibSync } from 'fflate';
import { crc32 } from '../../io/codecs/crc';
import type { Raster } from './pen';

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** Eight bits each of red, green, blue and alpha, deflated and not interlaced. */
const RGBA = [8, 6, 0, 0, 0];

const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, content: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(12 + content.length);
  bytes.set([...word(content.length), ...new TextEncoder().encode(type)]);
  bytes.set(content, 8);
  bytes.set(word(crc32(bytes.subarray(4, -4))), bytes.length - 4);
  return bytes;
}

/** A raster as a PNG file in a `data:` address. */
export function pngAddress({ data, width, height }: Raster): string {
  const rowBytes = 4 * width;
  // Each row starts with a zero, which says that it is not filtered.
  const rows = new Uint8Array((1 + rowBytes) * height);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * rowBytes, (y + 1) * rowBytes), y * (1 + rowBytes) + 1);
  const head = chunk('IHDR', [...word(width), ...word(height), ...RGBA]);
  const parts = [SIGNATURE, head, chunk('IDAT', zlibSync(rows, { level: 1 })), chunk('IEND', [])];
  return `data:image/png;base64,${btoa(parts.map((part) => Array.from(part, (byte) => String.fromCharCode(byte)).join('')).join(''))}`;
}
