import { setTimeout as sleep } from 'node:timers/promises';
import type { OpenSource } from '../../src/io/inputFile';

export const SLOW_CARD = { bytesPerMs: 90_000, seekMs: 5 };

/** Puts files on a device that serves one read at a time, and seeks for each that does not continue the last. */
export function slowSource(open: OpenSource) {
  let [freeAt, booked, head] = [0, 0, ''];
  const serve = (file: string, offset: number, length: number) => {
    const ms = length / SLOW_CARD.bytesPerMs + (head === `${file} ${offset}` ? 0 : SLOW_CARD.seekMs);
    head = `${file} ${offset + length}`;
    booked += ms;
    freeAt = Math.max(freeAt, performance.now()) + ms;
    return sleep(freeAt - performance.now());
  };
  const openSource: OpenSource = async (ref) => {
    const [source, file] = [await open(ref), JSON.stringify(ref)];
    return {
      ...source,
      read: (offset, length) => serve(file, offset, length).then(() => source.read(offset, length)),
      stream(from, to) {
        const stream = source.stream!(from, to);
        let offset = from;
        return {
          ...stream,
          async fill(buffer, at) {
            const filled = await stream.fill(buffer, at);
            await serve(file, offset, filled.count);
            offset += filled.count;
            return filled;
          },
        };
      },
    };
  };
  return { openSource, busyMs: () => booked - Math.max(0, freeAt - performance.now()) };
}
