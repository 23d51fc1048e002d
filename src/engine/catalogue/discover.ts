import { BOOT_BYTES, imageOf, packingOf } from '../../io/zip/containers';
import type { Disk } from '../../io/disk';
import { type InputFile, outermost } from '../../io/inputFile';
import { entryOf, mapConcurrently } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { BLANK_FILE, EMPTY_FILE, RESPONSE_FILE, unreadFile } from '../../model/skipped';
import { causeOf } from '../../model/wording';
import { type Format, HEAD_BYTES } from '../../parsers/format';
import { isResponseFile } from '../../parsers/responseFile';
import type { KnownFormat } from '../scanCache/knownFormats';

/** Nearly every recording shows its format within this. The whole heads of hosted files, or of thousands, would be a scan. */
const SHORT_HEAD_BYTES = 4096;
const MANY_FILES = 200;

export interface Discovery {
  byFormat: Map<Format, InputFile[]>;
  skipped: Skipped[];
}

/** Lets each format, in the table's order, take the files that it knows by name, and then those that a listing gives it. */
export async function claimByName(
  formats: readonly Format[],
  files: readonly InputFile[],
  disk: Disk,
): Promise<{ byFormat: Discovery['byFormat']; unclaimed: readonly InputFile[] }> {
  const byFormat = new Map<Format, InputFile[]>();
  let unclaimed = files;
  for (const format of formats) {
    // If claiming fails, the files stay for the others, and what is wrong with them is said there.
    const claimed = new Set(await format.claim?.(unclaimed, disk).catch(() => []));
    if (claimed.size === 0) continue;
    byFormat.set(format, [...claimed]);
    unclaimed = unclaimed.filter((file) => !claimed.has(file));
  }
  const strangers: InputFile[] = [];
  for (const file of unclaimed) {
    const { ref } = file;
    const listed = ref.kind === 'url' && formats.find((format) => format.id === ref.format && 'recognise' in format);
    (listed ? entryOf(byFormat, listed, () => []) : strangers).push(file);
  }
  return { byFormat, unclaimed: strangers };
}

/** Asks each format about the first bytes of each file. `onFile` hears of progress, and returns false to stop. */
export async function recogniseByContent(
  formats: readonly Format[],
  files: readonly InputFile[],
  disk: Disk,
  onFile: () => boolean,
  knownFormat?: KnownFormat,
): Promise<Discovery> {
  const verdicts = await mapConcurrently(files, async (file): Promise<Format | string> => {
    if (!onFile()) return 'It was not looked at, because opening was cancelled.';
    const known = await knownFormat?.(file);
    if (known) return known;
    try {
      let head = new Uint8Array(0);
      const isCostly = files.length > MANY_FILES || outermost(file.ref).kind === 'url';
      for (const length of isCostly ? [SHORT_HEAD_BYTES, HEAD_BYTES] : [HEAD_BYTES]) {
        head = await disk.read(file, 0, length);
        // A format that searches for its records would find those of the files inside, and call the rest damage.
        const [packing, image] = [packingOf(file.path, head), imageOf(head)];
        if (packing) return `It is ${packing}.`;
        for (const format of head.length > 0 ? formats : [])
          if (await format.recognise?.(image ? head.subarray(0, BOOT_BYTES) : head, file, disk)) return format;
        if (image) return `It is ${image}.`;
        if (head.length < length) break;
      }
      return describeStranger(head);
    } catch (error) {
      return unreadFile(causeOf(error));
    }
  });
  const discovery: Discovery = { byFormat: new Map(), skipped: [] };
  for (const [i, verdict] of verdicts.entries()) {
    if (typeof verdict === 'string') discovery.skipped.push({ path: files[i]!.path, reason: verdict });
    else entryOf(discovery.byFormat, verdict, () => []).push(files[i]!);
  }
  return discovery;
}

const SIGNATURES: readonly [offset: number, start: string, reason: string][] = [
  [0, '\xff\xd8\xff', 'It is a JPEG picture, not a recording.'],
  [0, '\x89PNG', 'It is a PNG picture, not a recording.'],
  [4, 'ftyp', 'It is a photo or a video, not a recording.'],
  [0, '%PDF', 'It is a PDF document, not a recording.'],
];

function describeStranger(head: Uint8Array): string {
  if (head.length === 0) return EMPTY_FILE;
  const start = String.fromCharCode(...head.subarray(0, 8));
  const known = SIGNATURES.find(([offset, signature]) => start.startsWith(signature, offset));
  if (known) return known[2];
  if (isResponseFile(head)) return RESPONSE_FILE;
  if (head.every((byte) => byte === head[0]) && (head[0] === 0 || head[0] === 0xff)) return BLANK_FILE;
  const isText = head.subarray(0, 512).every((byte) => byte >= 32 || byte === 9 || byte === 10 || byte === 13);
  return isText ? 'It is text that belongs to no recording.' : 'It is in no format that Tracedrop reads.';
}
