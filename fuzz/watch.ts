import { Session } from 'node:inspector';
import { decodeText } from '../src/io/text';
import type { Input, Target } from './target';

/** Inputs are a few kilobytes, so nothing in them is a reason for a block of memory this large. */
const LARGEST_BLOCK_BYTES = 64 * 2 ** 20;
const BLOCK_MAKERS = `ArrayBuffer Int8Array Uint8Array Int16Array Uint16Array Int32Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array`.split(/\s+/);
const SLIP = /^(TypeError|RangeError|ReferenceError|RuntimeError)\b/;
/** How `decodeText` learns that text is not UTF-8, and how Node's own streams end a pipe. */
const EXPECTED = /encoded data was not valid|(Reader|Writer) (has been )?released|reader is not attached/;
const RAW_VALUES = ['undefined', 'NaN', '[object ', 'Invalid Date'];

type BlockMaker = (new (...args: unknown[]) => object) & { BYTES_PER_ELEMENT?: number };

/**
 * Finds the faults that do not stop a program. The product catches most errors and words them as findings, so they are
 * seen through the debugger as they are thrown. Typed arrays lie outside the heap, so their constructors are wrapped.
 */
export class Watch {
  readonly #session = new Session();
  readonly #makers = BLOCK_MAKERS.map((name) => [name, Reflect.get(globalThis, name) as BlockMaker] as const);
  #faults: string[] = [];

  constructor() {
    this.#session.connect();
    this.#session.on('Debugger.paused', ({ params }) => {
      const { description = '' } = (params.data ?? {}) as { description?: string };
      if (SLIP.test(description) && !EXPECTED.test(description)) this.#faults.push(description);
      this.#session.post('Debugger.resume');
    });
    this.#session.post('Debugger.enable');
    this.#session.post('Debugger.setPauseOnExceptions', { state: 'all' });
    for (const [name, maker] of this.#makers) Reflect.set(globalThis, name, bounded(maker));
  }

  /** The first fault, if the input brings one out. */
  async faultOf(target: Target, input: Input): Promise<string | undefined> {
    this.#faults = [];
    try {
      const sentences = await target.use(input);
      for (const raw of RAW_VALUES) {
        const sentence = sentences.find((one) => one.includes(raw));
        if (sentence && !input.some(({ bytes }) => decodeText(bytes).toLowerCase().includes(raw.toLowerCase())))
          this.#faults.push(`A message holds "${raw}": ${sentence}`);
      }
    } catch (error) {
      this.#faults.push(error instanceof Error ? error.stack! : String(error));
    }
    return this.#faults[0];
  }

  close(): void {
    this.#session.disconnect();
    for (const [name, maker] of this.#makers) Reflect.set(globalThis, name, maker);
  }
}

function bounded(maker: BlockMaker): BlockMaker {
  return new Proxy(maker, {
    construct(_, args: unknown[]) {
      const bytes = typeof args[0] === 'number' ? args[0] * (maker.BYTES_PER_ELEMENT ?? 1) : 0;
      if (bytes > LARGEST_BLOCK_BYTES) throw new RangeError(`A block of ${bytes} bytes was asked for`);
      return new maker(...args);
    },
  });
}
