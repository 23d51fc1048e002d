import type { Written } from './bench';
import type { Tab } from './tab';

/** Runs in a worker: reads its share of the files, and tells how many bytes that was. */
function reader() {
  const STREAM_ABOVE_BYTES = 256 * 1024;
  const IN_FLIGHT = 8;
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
  self.addEventListener('message', async ({ data: { handles, turn, halves } }) => {
    const mine = halves ? handles : handles.filter((_, i) => i % 2 === turn);
    let bytes = 0;
    const work = async () => {
      for (let handle; (handle = mine.pop()); ) {
        const file = await handle.getFile();
        const middle = Math.floor(file.size / 2);
        const count = await read(!halves ? file : turn === 0 ? file.slice(0, middle) : file.slice(middle));
        bytes += count;
      }
    };
    await Promise.all(Array.from({ length: halves ? 1 : IN_FLIGHT }, work));
    self.postMessage(bytes, {});
  });
}

/** Runs in an empty page: has two workers read whatever is dropped. With `halves` they share each file. */
function readWhatIsDropped([source, halves]: readonly [string, boolean]) {
  const workers = [0, 1].map(() => new Worker(URL.createObjectURL(new Blob([`(${source})()`]))));
  const list = async (handle) => {
    if (handle.kind === 'file') return [handle];
    const children: Promise<unknown[]>[] = [];
    for await (const child of handle.values()) children.push(list(child));
    return (await Promise.all(children)).flat();
  };
  const readAll = async (item) => {
    const began = performance.now();
    const handles = await list(await item.getAsFileSystemHandle());
    const shares = workers.map((worker, turn) => {
      worker.postMessage({ handles, turn, halves }, []);
      return new Promise<number>((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
    });
    const [first, second] = await Promise.all(shares);
    return { bytes: first! + second!, ms: performance.now() - began };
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
const LARGE_FILE_BYTES = 16e6;

/** Milliseconds from a drop until two workers that do nothing else have read it. It leaves the tab on an empty page. */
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
