import { KERNELS_BASE64 } from './code';
import { INPUT_BYTES, RESULTS_BYTES, SAMPLES_BYTES } from './sizes';

const PAGE_BYTES = 65_536;

function compile(): WebAssembly.Module | undefined {
  try {
    const code = Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0));
    return new WebAssembly.Module(code);
  } catch {
    // WebAssembly or its SIMD is missing, or forbidden.
    return undefined;
  }
}

const module = compile();

function instantiate(): WebAssembly.Exports | undefined {
  try {
    return module && new WebAssembly.Instance(module).exports;
  } catch {
    // There is no room for its memory, as under a limit on the address space.
    return undefined;
  }
}

const compiled = instantiate();

/** What the `*.as.ts` files export. Where this is undefined, each kernel's plain reference does its work. */
export function kernelsAs<Kernels>(): Kernels | undefined {
  return compiled as Kernels | undefined;
}

/** The kernels once more, with `bytes` of memory of their own from `address` on. It is freed with them. */
export function kernelsWithMemory<Kernels>(bytes: number) {
  const own = instantiate();
  if (!own) return undefined;
  const memory = own.memory as WebAssembly.Memory;
  const address = PAGE_BYTES * memory.grow(Math.ceil(bytes / PAGE_BYTES));
  return { kernels: own as Kernels, buffer: memory.buffer, address };
}

/** The shared memory never grows, so views of it stay valid. */
function region(name: string, length: number): Uint8Array<ArrayBuffer> {
  if (!compiled) return new Uint8Array(length);
  const { buffer } = compiled.memory as WebAssembly.Memory;
  return new Uint8Array(buffer, (compiled[name] as WebAssembly.Global).value as number, length);
}

const input = region('INPUT', INPUT_BYTES);
const samples = region('SAMPLES', SAMPLES_BYTES);
const resultBytes = region('RESULTS', RESULTS_BYTES);

export const INPUT_ADDRESS = input.byteOffset;
export const SAMPLES_ADDRESS = samples.byteOffset;

/**
 * Where decoders put samples: the scan summarises these very arrays without a copy. All are one memory, which all
 * decoders share, so nothing in it outlasts an `await`.
 */
export const scratch = {
  bytes: samples,
  int32: new Int32Array(samples.buffer, SAMPLES_ADDRESS, SAMPLES_BYTES / 4),
  float32: new Float32Array(samples.buffer, SAMPLES_ADDRESS, SAMPLES_BYTES / 4),
  float64: new Float64Array(samples.buffer, SAMPLES_ADDRESS, SAMPLES_BYTES / 8),
  int64: new BigInt64Array(samples.buffer, SAMPLES_ADDRESS, SAMPLES_BYTES / 8),
  uint64: new BigUint64Array(samples.buffer, SAMPLES_ADDRESS, SAMPLES_BYTES / 8),
} as const;

/** What a kernel gives besides its return value. */
export const results = new Float64Array(resultBytes.buffer, resultBytes.byteOffset, RESULTS_BYTES / 8);

/** Copies at most `INPUT_BYTES` to where kernels read. Browsers cannot read a file straight into that memory. */
export function stage(bytes: Uint8Array, from: number, to: number): void {
  input.set(bytes.subarray(from, to));
}
