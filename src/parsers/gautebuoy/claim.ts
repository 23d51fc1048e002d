import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { groupBy, mapConcurrently, spread } from '../../model/collections';
import { blankStart } from '../blankStart';
import { isHosted } from '../isHosted';
import { BATCH_SAMPLES, BATCHES_PER_ID } from './batch';
import { positionOf } from './gps';
import { isBenchVersion, readIdList, readIndex } from './indexFiles';
import { type FileKind, holdsBatches, isIdList, isLastId, parseName } from './names';
import { isPlausible } from './repair';
import { walkBatches } from './walk';
import { BATCH_BYTES, REFERENCE_BYTES, SAMPLE_BYTES } from './walkCard';

const SAMPLED_OF_EACH_SORT = { local: 4, hosted: 2 };
/** A sound file shows itself at its first byte, and a damaged one gets a second, longer look. */
const LOOKS_BYTES = [REFERENCE_BYTES, BATCHES_PER_ID * BATCH_BYTES];

/** `silent`: blank, next to empty or unreadable, and so no more another format's than ours. */
type Verdict = 'buoy' | 'silent' | 'stranger';

/** The names are common and there is no magic number, so a few files of each folder are checked by content. */
export async function claimFiles(files: readonly InputFile[], disk: Disk): Promise<InputFile[]> {
  const named = files.filter(({ name }) => parseName(name) ?? isIdList(name));
  const folders = [...groupBy(named, ({ folder }) => folder).values()];
  const claimed = (await mapConcurrently(folders, (folder) => claimFolder(folder, disk))).flat();
  const buoys = new Set(claimed.map(({ folder }) => folder));
  return [...claimed, ...files.filter(({ name, folder }) => isLastId(name) && buoys.has(folder))];
}

/** Recognises the DAT files that `claimFiles` left out because their folder also holds other files. */
export async function isCardFile(file: InputFile, disk: Disk): Promise<boolean> {
  return parseName(file.name)?.kind === 'dat' && (await verdictOn(file, disk)) === 'buoy';
}

async function claimFolder(files: InputFile[], disk: Disk): Promise<InputFile[]> {
  const names = files.map((file) => ({ file, ...parseName(file.name) }));
  const vouchedIds = new Set(names.filter(({ kind }) => kind !== 'dat').map(({ id }) => id));
  const sorts = groupBy(names, ({ id, kind }) => (vouchedIds.has(id) ? kind : 'lone'));
  const each = SAMPLED_OF_EACH_SORT[isHosted(files[0]!) ? 'hosted' : 'local'];
  const sample = [...sorts.values()].flatMap((sort) => spread(sort, each));
  const verdicts = await mapConcurrently(sample, ({ file }) => verdictOn(file, disk));
  const numbered = names.some(({ kind }) => kind);
  if (!verdicts.includes('buoy') && (verdicts.includes('stranger') || !numbered)) return [];
  const mixed = sample.some(({ id }, i) => !vouchedIds.has(id) && verdicts[i] === 'stranger');
  const cleared = new Set(sample.filter((_, i) => verdicts[i] !== 'stranger'));
  return names.filter((name) => !mixed || vouchedIds.has(name.id) || cleared.has(name)).map(({ file }) => file);
}

async function verdictOn(file: InputFile, disk: Disk): Promise<Verdict> {
  const kind = parseName(file.name)?.kind;
  try {
    if (await looksRight(file, kind, disk)) return 'buoy';
    const head = await disk.read(file, 0, BATCH_BYTES);
    const cutEarly = head.length < REFERENCE_BYTES && (kind !== 'dat' || head[0] === 0);
    return cutEarly || blankStart(head) === 0 ? 'silent' : 'stranger';
  } catch {
    return 'silent';
  }
}

async function looksRight(file: InputFile, kind: FileKind | undefined, disk: Disk): Promise<boolean> {
  if (!kind) return (await readIdList(file, disk)).onBuoy.size > 0;
  if (holdsBatches(kind)) return holdsBatch(file, kind, disk);
  const { counts, layout, storeVersion } = await readIndex(file, disk);
  return kind === 'itt' ? counts !== undefined : layout?.sampleBytes === SAMPLE_BYTES || isBenchVersion(storeVersion);
}

async function holdsBatch(file: InputFile, kind: FileKind, disk: Disk): Promise<boolean> {
  let found = false;
  for (const bytes of LOOKS_BYTES) {
    await walkBatches(file, 0, bytes, disk, {
      batch(batch) {
        // A few bytes amid zeros can look like a reference, so more evidence is needed further into a DAT.
        const summed = !batch.checksumFails && batch.checksum !== 0;
        const verified = summed && (batch.samples === BATCH_SAMPLES || isPlausible(batch.stampUs));
        found ||= kind === 'dtt' || batch.offset === 0 || verified || positionOf(batch) !== undefined;
      },
    });
    if (found) break;
  }
  return found;
}
