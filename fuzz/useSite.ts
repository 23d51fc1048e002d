import { gzipSync } from 'node:zlib';
import type { Engine } from '../src/engine/engine';
import { LISTING_NAME } from '../src/io/http/address';
import { causeOf } from '../src/model/wording';
import { makeEngine } from '../test/support/engine';
import { buildOf, hostedCards, SUMMARIES } from './seeds/sites';
import type { Input } from './target';
import { exercise } from './useCard';

const HOST = 'http://host.invalid/';

let cards: [string, Uint8Array][] | undefined;

function hostedFiles(input: Input): Map<string, Uint8Array> {
  cards ??= hostedCards().flatMap((card, i) => card.map(({ path, bytes }) => [`site/card${i}/${path}`, bytes]));
  const files = new Map([...cards, ...input.map(({ path, bytes }) => [path, bytes] as const)]);
  const [head, numbers] = [files.get(SUMMARIES.head), files.get(SUMMARIES.numbers) ?? new Uint8Array(0)];
  if (!head) return files;
  const length = new Uint8Array(Uint32Array.of(head.length).buffer);
  return files.set(`site/${SUMMARIES.packed}`, gzipSync(Buffer.concat([length, head, numbers])));
}

/** Stands in for `fetch`, as a sound static host. */
function hostOf(files: ReadonlyMap<string, Uint8Array>) {
  return (url: string, { headers }: { headers?: { Range: string } }) => {
    if (!new URL(url).href.startsWith(`${HOST}site/`)) throw new RangeError(`It leaves its folder, for ${url}`);
    const bytes = files.get(decodeURIComponent(url.slice(HOST.length)));
    if (!bytes || !headers) return Promise.resolve(new Response(bytes, { status: bytes ? 200 : 404 }));
    const [, first, last] = /(\d+)-(\d*)/.exec(headers.Range)!;
    const part = bytes.subarray(Number(first), last ? Number(last) + 1 : undefined);
    const range = `bytes ${part.length > 0 ? `${first}-${Number(first) + part.length - 1}` : '*'}/${bytes.length}`;
    const status = part.length > 0 ? 206 : 416;
    return Promise.resolve(new Response(part, { status, headers: { 'content-range': range } }));
  };
}

/** Opens a listing as the page does, uses what it shows, and then agrees to the scan. */
export async function useSite(input: Input): Promise<string[]> {
  const { fetch } = globalThis;
  const files = hostedFiles(input);
  Reflect.set(globalThis, 'fetch', hostOf(files));
  try {
    const engine: Engine = makeEngine({ scope: 'stored', preview: true });
    const probed = await engine.hosted
      .probeUrl(`${HOST}site/${LISTING_NAME}`, {
        decoders: buildOf(files.get(SUMMARIES.head) ?? new Uint8Array(0)),
        isNear: false,
      })
      .catch(causeOf);
    if (typeof probed === 'string') return [probed];
    await engine.open(probed.listing);
    engine.firstPicture.open();
    await engine.settled();
    const sentences = [probed.caveat ?? '', ...(await exercise(engine))];
    if (engine.progress().waitingBytes === undefined) return sentences;
    engine.hosted.scan();
    await engine.settled();
    return [...sentences, ...(await exercise(engine))];
  } finally {
    globalThis.fetch = fetch;
  }
}
