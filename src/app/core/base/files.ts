import { decodeText } from '../../../io/text';
import { causeOf, plainBytes } from '../../../model/wording';
import type { Outcome } from './outcomes';

const MAX_FILE_BYTES = 34_000_000;
const KEEP_ADDRESS_MS = 60_000;

/** `name` may come from a file, so only harmless characters of it are kept. */
export function saveText(name: string, ending: string, type: string, text: string): void {
  saveBlob(`${name.replace(/[^\p{L}\p{N} _-]/gu, '_').slice(0, 80)}.${ending}`, new Blob([text], { type }));
}

export function saveBlob(name: string, blob: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_ADDRESS_MS);
}

/** Takes in the text of a user's file, or throws why it cannot. What comes with a built-in sample must not be stored. */
export type Loader = (text: string, name: string, isSample?: boolean) => Outcome | string | Promise<Outcome | string>;

export async function loadFile(file: File, load: Loader): Promise<Outcome> {
  try {
    if (file.size > MAX_FILE_BYTES) throw new Error(`it is over ${plainBytes(MAX_FILE_BYTES)}`);
    if (file.size === 0) throw new Error('it is empty');
    const outcome = await load(decodeText(new Uint8Array(await file.arrayBuffer())), file.name);
    return typeof outcome === 'string' ? { text: outcome } : outcome;
  } catch (error) {
    return { text: `${file.name} could not be loaded: ${causeOf(error)}.` };
  }
}

/** Asks for text files and loads them. `say` gets what came of each. */
export function pickFiles(load: Loader, say: (outcomes: Outcome[]) => void, multiple = false, accept = '.json'): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  input.onchange = () => void Promise.all(Array.from(input.files ?? [], (file) => loadFile(file, load))).then(say);
  input.click();
}
