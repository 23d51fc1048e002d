import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { claimByName, recogniseByContent } from '../engine/catalogue/discover';
import { Disk } from '../io/disk';
import type { FileRef, InputFile } from '../io/inputFile';
import { openNodeSource } from '../io/nodeSource';
import type { Format } from '../parsers/format';
import { FORMATS } from '../parsers/formats';

function inputFile(name: string, ref: FileRef, id = 0): InputFile {
  return { id, drop: 0, path: `folder/${name}`, name, folder: 'folder', ref };
}

/** The format that a file's first bytes show, or a sentence on why there is none. */
export async function formatByContent(name: string, ref: FileRef): Promise<Format | string> {
  const found = await recogniseByContent(FORMATS, [inputFile(name, ref)], new Disk(openNodeSource), () => true);
  return [...found.byFormat.keys()][0] ?? found.skipped[0]!.reason;
}

/** The files of a folder that a format would take by their names, such as a dirfile's fields. */
export async function formatsByName(folder: string): Promise<Map<string, Format>> {
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }, id) => inputFile(name, { kind: 'path', path: join(folder, name) }, id));
  const { byFormat } = await claimByName(FORMATS, files, new Disk(openNodeSource));
  return new Map([...byFormat].flatMap(([format, its]) => its.map(({ name }) => [name, format] as const)));
}
