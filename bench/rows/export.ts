import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MANIFEST_FILE, parseManifest } from '../../src/export/delivery/manifest';
import { sumOf } from '../../src/model/collections';
import { makeHeader } from '../../src/parsers/kum6d6/writer';
import { kum6d6Card } from '../cards/kum6d6';
import type { Bench, Written } from '../support/bench';
import { MAX_MEMORY_MB } from '../support/memory';
import { buildProgram, timeProgram } from '../support/programs';
import { figure, GB, MB, median, printAtMost, printRow, sizeText } from '../support/table';

export async function exportRows(bench: Bench): Promise<void> {
  await bench.withCards([kum6d6Card({ bytes: bench.scaled(GB) })], async (card) => {
    await bench.attempt('`tracedrop export` beside libmseed', () => race(bench, card));
    await bench.attempt('A delivery beside an export', () => delivery(bench, card));
  });
}

async function race(bench: Bench, card: Written): Promise<void> {
  const packer = await buildProgram(bench.folder, 'pack_6d6', 'mseed');
  const reader = await buildProgram(bench.folder, 'unpack_miniseed', 'mseed');
  const input = join(card.path, card.files[0]!.path);

  /** Times a program that fills a folder, and has libmseed read it back. */
  const timeWriter = async (command: string, args: (folder: string) => string[]) => {
    const folder = mkdtempSync(join(bench.folder, 'out-'));
    const run = await timeProgram(command, args(folder));
    const files = readdirSync(folder).map((name) => join(folder, name));
    const { output: contents } = await timeProgram(reader, files);
    const bytes = sumOf(files, (file) => statSync(file).size);
    rmSync(folder, { recursive: true });
    if (Number.parseInt(contents, 10) !== card.channels * card.samples)
      throw new Error(`${command} wrote other samples than the card holds: ${contents}`);
    return { ...run, contents, bytes };
  };
  const runs = await bench.repeat(async () => {
    const theirs = await timeWriter(packer, (folder) => [input, folder]);
    const ours = await timeWriter(process.execPath, (folder) => [
      'dist/cli/tracedrop.js',
      'export',
      input,
      '--to=mseed',
      '--station=OBS07',
      `--output=${folder}/%y-%m-%d-%C.mseed`,
    ]);
    if (ours.contents !== theirs.contents) throw new Error(`the two differ: ${ours.contents} and ${theirs.contents}`);
    return { ours, theirs };
  });

  const ratios = runs.map(({ ours, theirs }) => ours.seconds / theirs.seconds);
  const told = (whose: 'ours' | 'theirs') => {
    const seconds = runs.map((run) => run[whose].seconds);
    return `${figure(seconds, 's')} for ${Math.round(runs[0]![whose].bytes / MB)} MB`;
  };
  printRow({
    what: `\`tracedrop export\` of ${sizeText(card.bytes)} of 6D6 to Steim2, beside libmseed`,
    result: figure(ratios, '×'),
    target: '< 1 ×',
    met: median(ratios) < 1,
    detail: `${told('ours')} against ${told('theirs')}`,
  });
  const peaks = runs.map(({ ours }) => ours.peakBytes / MB);
  printAtMost('Memory of that export', peaks, MAX_MEMORY_MB, 'MB');
}

/** What checksums and a journal add to a plain export. */
async function delivery(bench: Bench, card: Written): Promise<void> {
  const sheet = join(bench.folder, 'sheet.csv');
  const row = `${makeHeader().recorderId},XO,OBS07,54.3,-30.2,-2950,trillium-compact-120,hti-04-200m`;
  writeFileSync(sheet, `serial,network,station,latitude,longitude,elevation,seismometer,hydrophone\n${row}\n`);
  const runs = await bench.repeat(async () => {
    const folder = mkdtempSync(join(bench.folder, 'out-'));
    const time = (to: string, ...flags: string[]) =>
      timeProgram(process.execPath, [
        'dist/cli/tracedrop.js',
        'export',
        card.path,
        '--to=mseed',
        `--stations=${sheet}`,
        `--sds=${join(folder, to)}`,
        ...flags,
      ]);
    const [plain, first, again] = [await time('plain'), await time('all', '--all'), await time('all', '--all')];
    const { files } = parseManifest(readFileSync(join(folder, 'all', MANIFEST_FILE), 'utf8'));
    rmSync(folder, { recursive: true });
    if (sumOf(files, ({ samples }) => samples) !== card.channels * card.samples) throw new Error('samples are missing');
    return { first: first.seconds / plain.seconds, again: again.seconds / plain.seconds, peak: first.peakBytes / MB };
  });
  const all = (name: 'first' | 'again' | 'peak') => runs.map((run) => run[name]);
  printRow({
    what: `Time of \`export --all\` for ${sizeText(card.bytes)} of 6D6, against a plain export`,
    result: figure(all('first'), '×'),
    target: '',
    detail: `${figure(all('again'), '×')} for the same call again, which only verifies`,
  });
  printAtMost('Memory of that delivery', all('peak'), MAX_MEMORY_MB, 'MB');
}
