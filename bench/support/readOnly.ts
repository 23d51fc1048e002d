import type { Written } from './bench';
import type { Tab } from './tab';

/** Runs in a worker: reads the blobs that it is sent, and on an empty message tells how many bytes that was, and when it began. */
function reader() {
  const STREAM_ABOVE_BYTES = 256 * 1024;
  // Chromium can collect a blob or stream that only a pending read refers to.
  const held = new Set();
  const spare: ArrayBuffer[] = [];
  const read = async (blob: Blob) => {
    if (blob.size < STREAM_ABOVE_BYTES) return (await blob.arrayBuffer()).byteLength;
    const stream = blob.stream();
    const own = { blob, stream, reader: stream.getReader({ mode: 'byob' }) };
    held.add(own);
    for (let bytes = 0, buffer = spare.pop() ?? new ArrayBuffer(1024 * 1024); ; ) {
      const { value, done } = await own.reader.read(new Uint8Array(buffer));
      buffer = value!.buffer;
      bytes += value!.length;
      if (!done) continue;
      spare.push(buffer);
      held.delete(own);
      return bytes;
    }
  };
  let [bytes, began] = [0, Infinity];
  const readAll = async (blobs: Blob[], atOnce: number) => {
    began = Math.min(began, performance.timeOrigin + performance.now());
    const work = async () => {
      for (let blob; (blob = blobs.pop()); ) {
        const count = await read(blob);
        bytes += count;
      }
    };
    await Promise.all(Array.from({ length: atOnce }, work));
  };
  let turn = Promise.resolve();
  self.addEventListener('message', ({ data }) => {
    turn = turn.then(() => (data ? readAll(data.blobs, data.atOnce) : self.postMessage({ bytes, began }, {})));
  });
}

/** Runs in an empty page: has two workers read whatever is dropped. With `halves` they share each file. */
function readWhatIsDropped([source, halves]: readonly [string, boolean]) {
  const [BATCH_FILES, SMALL_FILES_AT_ONCE] = [256, 8];
  const workers = [0, 1].map(() => new Worker(URL.createObjectURL(new Blob([`(${source})()`]))));
  const list = async (handle) => {
    if (handle.kind === 'file') return [handle];
    const children: Promise<unknown[]>[] = [];
    for await (const child of handle.values()) children.push(list(child));
    return (await Promise.all(children)).flat();
  };
  const readAll = async (item) => {
    const handles = await list(await item.getAsFileSystemHandle());
    while (handles.length > 0) {
      const files = await Promise.all(handles.splice(-BATCH_FILES).map((handle) => handle.getFile()));
      for (const [turn, worker] of workers.entries()) {
        const halfOf = (file) =>
          file.slice(Math.floor((turn * file.size) / 2), Math.floor(((turn + 1) * file.size) / 2));
        const blobs = halves ? files.map(halfOf) : files.filter((_, i) => i % 2 === turn);
        worker.postMessage({ blobs, atOnce: halves ? 1 : SMALL_FILES_AT_ONCE }, []);
      }
    }
    const shares = workers.map((worker) => {
      worker.postMessage(null, []);
      return new Promise<{ bytes: number; began: number }>((resolve) =>
        worker.addEventListener('message', ({ data }) => resolve(data)),
      );
    });
    const [first, second] = await Promise.all(shares);
    const began = Math.min(first!.began, second!.began);
    return { bytes: first!.bytes + second!.bytes, ms: performance.timeOrigin + performance.now() - began };
  };
  addEventListener('dragover', (event) => event.preventDefault());
  const outcome = new Promise((resolve) =>
    addEventListener('drop', (event) => {
      event.preventDefault();
      resolve(readAll(event.dataTransfer!.items[0]));
    }),
  );
  Object.assign(globalThis, { outcome });
}

/** Files of this size on average are read one at a time, half by each worker. Smaller ones are read several at once. */
const LARGE_FILE_BYTES = 1e6;

/** Milliseconds that two workers which do nothing else take to read a drop, from their first read. It leaves the tab on an empty page. */
export async function timeReadOnly({ page, app, url }: Tab, card: Written): Promise<number> {
  await page.route(`${url}empty`, (route) =>
    route.fulfill({ contentType: 'text/html', body: '<body style="height:99vh">' }),
  );
  await page.goto(`${url}empty`);
  await page.unrouteAll();
  await page.evaluate(readWhatIsDropped, [String(reader), card.bytes / card.files.length > LARGE_FILE_BYTES] as const);
  await page.waitForTimeout(100);
  await app.drop(card.path);
  const { bytes, ms } = await page.evaluate<{ bytes: number; ms: number }>(
    'Promise.race([outcome, new Promise((_, reject) => setTimeout(reject, 120_000, new Error("the bare read hung")))])',
  );
  if (bytes !== card.bytes) throw new Error(`the bare read saw ${bytes} of ${card.bytes} bytes`);
  return ms;
}
