import * as v from 'valibot';
import { parseVersioned } from '../../health/savedFile';
import { count, finiteNumber, jsonObject, parseAs, texts } from '../../model/schema';
import { LEVELS } from './problems';

export const MANIFEST_FILE = 'manifest.json';
export const CHECKSUM_FILE = 'manifest.sha256';
export const STATION_FILE = 'station-metadata.xml';

const KIND = 'delivery';
const VERSION = 1;
/** A manifest says which files may be replaced and removed, so it can name nothing but day files. */
const DAY_FILE = /^\d{4}\/[A-Z\d]+\/[A-Z\d]+\/[A-Z\d]+\.D\/[A-Z\d][A-Z\d.]+\.\d{3}$/;

const span = jsonObject({ start: finiteNumber, end: finiteNumber });
const optionalText = v.optional(v.string());

/** The records that one recording gave to a file. */
const PartSchema = jsonObject({
  recording: v.string(),
  channel: v.string(),
  samples: count,
  bytes: count,
  /** In UTC. */
  start: finiteNumber,
  /** What it covers without a gap, on the recording's own clock. */
  ownSpans: v.array(span),
  /** A hash of all that decides its bytes, by which a change of the card or the sheet is noticed. */
  recipe: v.string(),
});

/** One without parts is a journal's word that the file is gone. */
export const FilesSchema = v.array(
  jsonObject({
    path: v.pipe(v.string(), v.regex(DAY_FILE, 'the path of a day file')),
    samples: count,
    bytes: count,
    sha256: v.string(),
    parts: v.array(PartSchema),
  }),
);

const ProblemsSchema = v.array(jsonObject({ level: v.picklist(LEVELS), of: v.string(), text: v.string() }));

const EntrySchema = jsonObject({
  id: v.string(),
  name: v.string(),
  format: v.string(),
  serial: optionalText,
  clock: texts,
  /** What the card had in each signal channel. */
  recorded: v.array(jsonObject({ channel: v.string(), samples: count, ownSpan: span })),
  finished: v.boolean(),
  problems: ProblemsSchema,
  stations: v.array(
    jsonObject({ network: v.string(), station: v.string(), cruise: optionalText, span, xml: optionalText }),
  ),
});

const ManifestSchema = jsonObject({
  finished: v.boolean(),
  omitted: ProblemsSchema,
  recordings: v.array(EntrySchema),
  files: FilesSchema,
});

export type Part = v.InferOutput<typeof PartSchema>;
export type DayFile = v.InferOutput<typeof FilesSchema>[number];
export type Entry = v.InferOutput<typeof EntrySchema>;
export type Manifest = v.InferOutput<typeof ManifestSchema>;

export function parseManifest(text: string): Manifest {
  return parseAs(ManifestSchema, parseVersioned(text, KIND, VERSION));
}

export function manifestText(manifest: Manifest): string {
  return `${JSON.stringify({ tracedrop: KIND, version: VERSION, ...manifest }, undefined, 1)}\n`;
}

/** As `sha256sum` writes and checks them. */
export function checksumText(files: readonly Pick<DayFile, 'path' | 'sha256'>[]): string {
  return files.map(({ path, sha256 }) => `${sha256}  ${path}\n`).join('');
}
