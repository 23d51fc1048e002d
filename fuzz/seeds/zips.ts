import { readdirSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { fileOf, type Input } from '../target';
import { buoySeeds, kumSeeds, miniseedSeeds } from './loggers';

/** One small dirfile, packed by the programs that the names state. Those named `own` imitate Windows' names. */
const MADE_ELSEWHERE = 'fuzz/seeds/zips';

function zipOf(files: Input, level: 0 | 6): Uint8Array {
  const entries = Object.fromEntries(files.map(({ path, bytes }) => [path, bytes]));
  return zipSync(entries, { level, mtime: '2020-01-01T00:00' });
}

export function zipSeeds(): Input[] {
  const foreign = readdirSync(MADE_ELSEWHERE)
    .sort()
    .map((name) => readFileSync(`${MADE_ELSEWHERE}/${name}`));
  const cards = [kumSeeds()[0]!, buoySeeds()[1]!, miniseedSeeds().at(-1)!, [fileOf('inner.zip', foreign[0]!)]];
  const own = cards.flatMap((files) => [zipOf(files, 0), zipOf(files, 6)]);
  // Without its last bytes, a zip is read from header to header.
  const cut = foreign.map((bytes) => bytes.subarray(0, -30));
  return [...foreign, ...own, ...cut].map((bytes) => [fileOf('drop/card.zip', bytes)]);
}
