import { gunzipSync } from 'node:zlib';
import { collectSummaries } from '../../src/engine/hosted/collectSummaries';
import { fingerprintOf } from '../../src/engine/hosted/probeUrl';
import { packSummaries } from '../../src/engine/hosted/summaries';
import { memorySource } from '../../src/io/byteSource';
import { LISTING_NAME } from '../../src/io/http/address';
import { listingText } from '../../src/io/http/listingFile';
import { contentHash } from '../../src/parsers/contentId';
import { listingOf, makeEngine } from '../../test/support/engine';
import { fileOf, type Input } from '../target';
import { dirfileSeeds } from './dirfiles';
import { bdsSeeds, buoySeeds, kumSeeds, miniseedSeeds, phoenixSeeds } from './loggers';

/** The summaries are damaged as their two parts and packed afterwards, since gzip's checksum would stop all damage. */
export const SUMMARIES = { packed: 'summaries.bin', head: 'site/summaries.json', numbers: 'site/summaries.doubles' };
const PART_BYTES = 65_536;

/** What the listings are of. The other targets damage such files, so here they stay sound. */
export function hostedCards(): Input[] {
  return [kumSeeds()[0], phoenixSeeds()[8], buoySeeds()[1], bdsSeeds()[0], dirfileSeeds()[0], miniseedSeeds().at(-3)];
}

/**
 * A decoder trusts the notes of its own build, which only gzip's checksum guards. So the fuzzer names a build by the
 * notes in the summaries: with altered ones, it is another.
 */
export function buildOf(head: Uint8Array): string {
  const notes = new TextDecoder()
    .decode(head)
    .replace(/\s/g, '')
    .match(/"notes".*?"tables"/g);
  return contentHash(...(notes ?? []));
}

async function published(card: Input, folder: string, isOwn: boolean): Promise<Input> {
  const engine = makeEngine({ tuning: { partBytes: () => PART_BYTES, binSamples: () => 32, chunkBytes: 700 } });
  const summaries = collectSummaries(engine);
  await engine.open(listingOf(card.map(({ path, bytes }) => ({ path: `card/${path}`, bytes }))));
  await engine.settled();
  const recordings = engine.recordings();
  const files = await Promise.all(
    card.map(async ({ path, bytes }) => {
      const print = await fingerprintOf(memorySource(bytes));
      return { path, size: bytes.length, modified: 0, format: recordings[0]!.format, print };
    }),
  );
  const unpacked = gunzipSync(await packSummaries(summaries));
  const numbersAt = 4 + unpacked.readUInt32LE(0);
  const head = unpacked.subarray(4, numbersAt);
  const decoders = isOwn ? buildOf(head) : 'other';
  const listing = listingText(
    {
      release: '0.1.0',
      name: 'card',
      folder,
      live: false,
      summaries: { path: SUMMARIES.packed, decoders, partBytes: PART_BYTES, openingBytes: 100 },
      files,
      skipped: [{ path: 'photo.jpg', reason: 'It holds no recording.' }],
    },
    recordings.map(({ name, findings }) => ({
      name,
      findings: findings.map(({ severity, message }) => ({ severity, message })),
    })),
  );
  return [
    fileOf(`site/${LISTING_NAME}`, listing),
    fileOf(SUMMARIES.head, head),
    fileOf(SUMMARIES.numbers, unpacked.subarray(numbersAt)),
  ];
}

/** Each card as this build publishes it, and as another does. */
export function siteSeeds(): Promise<Input[]> {
  return Promise.all(
    hostedCards().flatMap((card, i) => [true, false].map((isOwn) => published(card, `card${i}`, isOwn))),
  );
}
