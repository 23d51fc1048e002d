import { readFileSync, statSync } from 'node:fs';
import { plainNodeCause } from '../io/nodeSource';
import { decodeText } from '../io/text';
import { type Layout, readLayoutText } from '../model/layout';
import { causeOf, plainBytes } from '../model/wording';
import { UsageError } from './arguments';

const MAX_LAYOUT_BYTES = 4 * 1024 * 1024;

function textOf(path: string): string {
  try {
    if (statSync(path).size > MAX_LAYOUT_BYTES) throw new Error(`it is larger than ${plainBytes(MAX_LAYOUT_BYTES)}`);
    return decodeText(readFileSync(path));
  } catch (error) {
    throw new UsageError(`The layout ${path} cannot be read: ${plainNodeCause(error)}.`);
  }
}

/** The file that `--layout` names. */
export function readLayoutFile(path: string): Layout {
  const text = textOf(path);
  try {
    return readLayoutText(text);
  } catch (error) {
    throw new UsageError(`The layout ${path} cannot be used: ${causeOf(error)}.`);
  }
}
