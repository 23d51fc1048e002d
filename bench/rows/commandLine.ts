import { dirname, join } from 'node:path';
import { KINDS } from '../cards/kinds';
import type { Bench, Written } from '../support/bench';
import { buildProgram, timeInfo, timeProgram } from '../support/programs';
import { figure, GB, median, printRow, sizeText } from '../support/table';

const RIVALS = [
  {
    kind: 'steim2',
    title: 'libmseed',
    source: 'unpack_miniseed',
    library: 'mseed',
    args: ({ path, files }: Written) => files.map((file) => join(path, file.path)),
  },
  {
    kind: 'dirfile',
    title: 'GetData',
    source: 'read_dirfile',
    library: 'getdata',
    args: ({ path, files }: Written) => [join(path, dirname(files[0]!.path))],
  },
] as const;

export async function commandLineRows(bench: Bench): Promise<void> {
  for (const rival of RIVALS.filter(({ kind }) => bench.options.formats.includes(kind)))
    await bench.attempt(`\`tracedrop info\` beside ${rival.title}`, () => race(bench, rival));
}

async function race(bench: Bench, { kind, title, source, library, args }: (typeof RIVALS)[number]): Promise<void> {
  const program = await buildProgram(bench.folder, source, library);
  await bench.withCards([KINDS[kind].make({ bytes: bench.scaled(GB) })], async (card) => {
    const runs = await bench.repeat(async () => {
      const theirs = await timeProgram(program, args(card));
      if (Number.parseInt(theirs.output, 10) !== card.channels * card.samples)
        throw new Error(`${title} saw other samples than were written: ${theirs.output}`);
      return { theirs: theirs.seconds, ours: (await timeInfo(card.path, card)).seconds };
    });
    const ratios = runs.map(({ ours, theirs }) => ours / theirs);
    const seconds = (whose: 'ours' | 'theirs') =>
      figure(
        runs.map((run) => run[whose]),
        's',
      );
    printRow({
      what: `\`tracedrop info\` on ${sizeText(card.bytes)} of ${KINDS[kind].title}, beside ${title}`,
      result: figure(ratios, '×'),
      target: '< 1 ×',
      met: median(ratios) < 1,
      detail: `${seconds('ours')} against ${seconds('theirs')}`,
    });
  });
}
