import { statSync } from 'node:fs';
import { join } from 'node:path';
import { LISTING_NAME } from '../../io/http/address';
import { listingText, MAX_LISTING_BYTES, tooLong } from '../../io/http/listingFile';
import { isDevice } from '../../io/nodeDevice';
import { plainNodeCause } from '../../io/nodeSource';
import { sumOf } from '../../model/collections';
import { counted, plainBytes, plainShare } from '../../model/wording';
import { type Command, UsageError } from '../arguments';
import { interruptible } from '../interrupts';
import { complain, printLines, ProgressLine } from '../terminal';
import { OutFolder } from './outFolder';
import { pageFiles } from './page';
import { type Publication, publicationOf } from './publication';

const SUMMARIES_NAME = /^tracedrop-[0-9a-f]+\.bin$/;

export const index: Command = {
  usage: 'PATH --out DIR [--site] [--no-copy]',
  about: 'Scans PATH, and fills DIR with the recordings and a listing, from which they open exact on any static host.',
  flags: {
    out: { value: 'DIR', help: 'the folder to upload; if PATH lies in it, nothing is copied' },
    site: { help: 'add the page, set to open the listing' },
    'no-copy': { help: 'leave the recordings out, to upload PATH yourself as DIR/data' },
  },

  async run({ path, flags }) {
    const outPath = flags.get('out');
    if (!outPath)
      throw new UsageError('index needs --out DIR, the folder to fill.', [`Usage: tracedrop index ${this.usage}`]);
    const isDisk = plainly(`${path} cannot be opened`, () => isDevice(statSync(path)));
    if (isDisk) throw new UsageError(`${path} is a disk, which a host cannot serve. Copy it to a file first.`);
    const unwritable = `${outPath} cannot be written`;
    const out = plainly(unwritable, () => new OutFolder(outPath, path));
    const page = flags.has('site') ? pageFiles() : new Map<string, Buffer>();
    const copying = !out.holdsData && !flags.has('no-copy');
    plainly(unwritable, () => out.requireFree([...page.keys()], copying));

    const publication = await publicationOf(path);
    const text = listingText({ folder: out.dataFolder, ...publication.listing }, publication.recordings);
    if (Buffer.byteLength(text) > MAX_LISTING_BYTES)
      throw new UsageError(`Publish ${path} in parts: ${tooLong().message}.`);
    await interruptible('Indexing', () => out.fill(() => fill(out, publication, { text, page, copying })));
    const outdated = out.earlier?.summaries?.path;
    if (outdated && outdated !== publication.listing.summaries.path && SUMMARIES_NAME.test(outdated))
      plainly(unwritable, () => out.remove(outdated));
    warn(publication);
    const next = [
      out.holdsData || copying
        ? `Upload ${outPath} to a static host`
        : `Upload ${outPath} to a static host, and the files of ${path} into its folder ${out.dataFolder}`,
      page.size > 0 ? 'then open its address.' : `then open the page with ?data= and the address of ${LISTING_NAME}.`,
    ];
    await printLines([...report(publication, outPath, Buffer.byteLength(text)), next.join(', ')]);
  },
};

function plainly<Result>(failure: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`${failure}: ${plainNodeCause(error)}.`);
  }
}

/** The listing comes last, so that it never names what is not there yet. */
async function fill(
  out: OutFolder,
  { listing: { files, summaries }, packed }: Publication,
  { text, page, copying }: { text: string; page: ReadonlyMap<string, Buffer>; copying: boolean },
): Promise<void> {
  const progress = new ProgressLine();
  try {
    if (copying) await out.markCopies();
    for (const [i, file] of copying ? files.entries() : []) {
      progress.update(() => `Copying file ${i + 1} of ${files.length}`);
      await out.copy(file);
    }
  } finally {
    progress.clear();
  }
  await out.write(summaries.path, packed);
  for (const [name, bytes] of page) await out.write(name, bytes);
  // GitHub Pages would otherwise leave out files whose names start with an underscore or a dot.
  if (page.size > 0) await out.write('.nojekyll', '');
  await out.write(LISTING_NAME, text);
}

function warn({ waitingBytes, deflated }: Publication): void {
  if (waitingBytes !== undefined)
    complain(
      `${plainBytes(waitingBytes)} could not be summarised, so viewers get a preview of that. "tracedrop info" says why.`,
    );
  if (deflated)
    complain(
      'A zip is compressed, so each zoom fetches all before it. Unpack it, or make it with "zip -0", and index that.',
    );
}

function report(
  { listing, recordings, packed, openingBytes }: Publication,
  outPath: string,
  textBytes: number,
): string[] {
  const { files, skipped } = listing;
  const totalBytes = sumOf(files, ({ size }) => size);
  const fetched = textBytes + packed.length + openingBytes;
  return [
    `${join(outPath, LISTING_NAME)} lists ${counted(recordings.length, 'recording')} in ${counted(files.length, 'file')}, ${plainBytes(totalBytes)} in all.`,
    ...(skipped.length > 0
      ? [`Left out, but named in it: ${counted(skipped.length, 'file')} that no recording uses.`]
      : []),
    `Opening it fetches ${plainBytes(fetched)}${fetched < totalBytes ? `, which is ${plainShare(fetched / totalBytes)}` : ''}.`,
  ];
}
