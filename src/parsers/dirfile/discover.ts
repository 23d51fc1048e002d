import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { DataFiles } from './dataFiles';
import { FileIndex } from './fileIndex';
import { type IdentityFiles, identityFilesOf } from './identity';
import { parseSpecification } from './syntax/parser';
import type { Specification } from './syntax/specification';

export interface Dirfile {
  spec: Specification;
  data: DataFiles;
  identityFiles: IdentityFiles;
}

export function filesOf({ spec, data, identityFiles: { time, first } }: Dirfile): InputFile[] {
  const all = [
    ...spec.fragments.keys(),
    ...spec.unread,
    ...data.tables.values(),
    ...data.samples.values(),
    time ?? [],
    first ?? [],
  ];
  return [...new Set(all.flat())];
}

/** What the last claim of a file found, for the `open` that follows it. Thousands of fields are then parsed once. */
const claims = new WeakMap<InputFile, { dirfiles: Dirfile[]; files: Set<InputFile> }>();

export async function claimDirfiles(offered: readonly InputFile[], disk: Disk): Promise<InputFile[]> {
  const dirfiles = await findDirfiles(offered, disk);
  const files = new Set(dirfiles.flatMap(filesOf));
  if (dirfiles[0]) claims.set(dirfiles[0].spec.root, { dirfiles, files });
  return [...files];
}

/** Reuses what `claim` parsed, but only once and for the same files: a later opening must see changes. */
export async function openDirfiles(files: readonly InputFile[], disk: Disk): Promise<Dirfile[]> {
  const root = files.find((file) => claims.has(file));
  const claim = root && claims.get(root);
  if (root) claims.delete(root);
  const same = claim?.files.size === files.length && files.every((file) => claim.files.has(file));
  return same ? claim.dirfiles : findDirfiles(files, disk);
}

/** Where a limit was met or a fragment is lost, the RAW fields may be in what was not read. */
function mayHoldSamples({ entries, faults, fragments, lacksLines }: Specification): boolean {
  if (lacksLines && fragments.size > 1) return true;
  return [...entries.values()].some(({ type }) => type === 'RAW') || faults.some(({ kind }) => kind === 'unsupported');
}

/** Every `format` that defines a RAW field and is no fragment of another. It reads no samples and no tables. */
async function findDirfiles(files: readonly InputFile[], disk: Disk): Promise<Dirfile[]> {
  const roots = files.filter(({ name }) => name === 'format');
  if (roots.length === 0) return [];
  const index = new FileIndex(files);
  const specs = new Map<InputFile, Specification>();
  const included = new Set<InputFile>();
  for (const root of roots.sort((a, b) => a.path.split('/').length - b.path.split('/').length)) {
    // A file that cannot be read stays unclaimed, and the engine says why.
    const spec = included.has(root) ? undefined : await parseSpecification(root, index, disk).catch(() => undefined);
    if (!spec || !mayHoldSamples(spec)) continue;
    for (const fragment of [...spec.fragments.keys(), ...spec.unread]) {
      included.add(fragment);
      specs.delete(fragment);
    }
    specs.set(root, spec);
  }
  const dirfiles = [];
  for (const spec of specs.values()) {
    const data = await DataFiles.find(spec, index, disk);
    dirfiles.push({ spec, data, identityFiles: identityFilesOf(spec, data, index) });
  }
  return dirfiles;
}
