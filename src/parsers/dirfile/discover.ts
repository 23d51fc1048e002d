import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { DataFiles } from './dataFiles';
import { FileIndex } from './fileIndex';
import { witnessesOf } from './identity';
import { parseSpecification } from './syntax/parser';
import type { Specification } from './syntax/specification';

export interface Dirfile {
  spec: Specification;
  data: DataFiles;
  /** The files whose first bytes may name the recording. */
  witnesses: { time?: InputFile; first?: InputFile };
}

export function filesOf({ spec, data, witnesses: { time, first } }: Dirfile): InputFile[] {
  const all = [...spec.fragments.keys(), ...data.tables.values(), ...data.samples.values(), time ?? [], first ?? []];
  return [...new Set(all.flat())];
}

/** Every `format` that defines a RAW field and is no fragment of another. It reads no samples and no tables. */
export async function findDirfiles(files: readonly InputFile[], disk: Disk): Promise<Dirfile[]> {
  const roots = files.filter(({ name }) => name === 'format');
  if (roots.length === 0) return [];
  const index = new FileIndex(files);
  const specs = new Map<InputFile, Specification>();
  const included = new Set<InputFile>();
  for (const root of roots.sort((a, b) => a.path.split('/').length - b.path.split('/').length)) {
    // A file that cannot be read stays unclaimed, and the engine says why.
    const spec = included.has(root) ? undefined : await parseSpecification(root, index, disk).catch(() => undefined);
    if (!spec || ![...spec.entries.values()].some(({ type }) => type === 'RAW')) continue;
    for (const fragment of spec.fragments.keys()) {
      included.add(fragment);
      specs.delete(fragment);
    }
    specs.set(root, spec);
  }
  const dirfiles = [];
  for (const spec of specs.values()) {
    const data = await DataFiles.find(spec, index, disk);
    dirfiles.push({ spec, data, witnesses: witnessesOf(spec, data, index) });
  }
  return dirfiles;
}
