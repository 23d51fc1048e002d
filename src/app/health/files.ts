import { decodeText } from '../../io/text';
import { causeOf } from '../../model/wording';

const LARGEST_FILE_BYTES = 32 * 1024 * 1024;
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

/** Asks for text files and hands each one's text to `take`. `say` gets its answer, or why the file was refused. */
export function pickText(
  take: (text: string, name: string) => string,
  say: (outcome: string) => void,
  multiple = false,
  accept = '.json',
): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  const load = async (file: File) => {
    try {
      if (file.size > LARGEST_FILE_BYTES) throw new Error('it is too large');
      return take(decodeText(new Uint8Array(await file.arrayBuffer())), file.name);
    } catch (error) {
      return `${file.name} could not be loaded: ${causeOf(error)}.`;
    }
  };
  input.onchange = () => void Promise.all(Array.from(input.files ?? [], load)).then((all) => say(all.join(' ')));
  input.click();
}
