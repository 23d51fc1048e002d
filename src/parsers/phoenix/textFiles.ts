import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { slipIn } from '../../io/jsonSlips';
import { decodeText } from '../../io/text';
import { isJsonObject, type JsonObject, tryJson } from '../../model/json';
import { causeOf, plainBytes } from '../../model/wording';
import { isNestedTooDeep, MAX_JSON_DEPTH } from '../json';

const MAX_TEXT_BYTES = 16 * 1024 * 1024;

/** A metadata file or log, read whole. */
export interface TextFile {
  file: InputFile;
  text: string;
  /** Set for a JSON file that parses. */
  json?: JsonObject;
  problem?: { kind: 'syntax' | 'unreadable' | 'unsupported'; cause: string };
}

export async function readTextFile(file: InputFile, disk: Disk): Promise<TextFile> {
  let bytes: Uint8Array;
  try {
    bytes = await disk.read(file, 0, MAX_TEXT_BYTES + 1);
  } catch (error) {
    return { file, text: '', problem: { kind: 'unreadable', cause: `could not be read: ${causeOf(error)}` } };
  }
  const text = decodeText(bytes);
  if (bytes.length > MAX_TEXT_BYTES)
    return { file, text, problem: { kind: 'unsupported', cause: `is read only up to ${plainBytes(MAX_TEXT_BYTES)}` } };
  return /\.json(\.bak)?$/i.test(file.name) ? parseJson(file, text) : { file, text };
}

function parseJson(file: InputFile, text: string): TextFile {
  const json = tryJson(text);
  if (json !== undefined && isNestedTooDeep(json))
    return { file, text, problem: { kind: 'unsupported', cause: `is nested more than ${MAX_JSON_DEPTH} deep` } };
  if (isJsonObject(json)) return { file, text, json };
  return { file, text, problem: { kind: 'syntax', cause: whyNotJson(text) } };
}

function whyNotJson(text: string): string {
  if (/^[\s\0]*$/.test(text)) return 'is empty';
  const slip = slipIn(text);
  if (slip) return `is not valid JSON, since ${slip}`;
  return text.trimEnd().endsWith('}') ? 'is not valid JSON' : 'is not valid JSON, and seems cut short';
}
