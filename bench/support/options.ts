import { tmpdir } from 'node:os';
import { parseArgs } from 'node:util';
import { type KindName, KINDS } from '../cards/kinds';

const USUAL_ROWS = [
  'scan',
  'slow',
  'cli',
  'zoom',
  'sizes',
  'files',
  'fields',
  'pages',
  'plot',
  'equation',
  'filter',
  'welch',
  'sounding',
  'noise',
  'export',
  'saving',
] as const;
const ROWS = [...USUAL_ROWS, 'crowd', 'drops', 'demand', 'limits', 'follow', 'tail', 'leak'] as const;
const KIND_NAMES = Object.keys(KINDS) as KindName[];

export type RowName = (typeof ROWS)[number];
export type Options = ReturnType<typeof parseOptions>;

export const HELP = `npm run bench -- [options]

  --rows LIST      ${ROWS.join(', ')} (default: ${USUAL_ROWS.join(',')})
  --formats LIST   for "scan" and "cli": ${KIND_NAMES.join(', ')} (default: all)
  --card FORMAT    for "sizes" and "zoom" (default: int32)
  --scale FACTOR   multiplies every size and number of files (default: 1)
  --runs COUNT     runs for each median (default: 3)
  --drops COUNT    for "drops" (default: 50)
  --minutes LENGTH for "follow", "tail" and "leak" (default: 10)
  --data FOLDER    where recordings are made, and deleted again (default: ${tmpdir()})
  --beside FOLDER  another build's dist, whose scan "scan" then times too
  --shots FOLDER   saves a picture of the first plot of each format in "scan"`;

function among<Name extends string>(option: string, list: string, names: readonly Name[]): Name[] {
  return list.split(',').map((word) => {
    const name = names.find((one) => one === word);
    if (!name) throw new Error(`--${option} takes ${names.join(', ')}, and not "${word}".`);
    return name;
  });
}

function positive(option: string, text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text))))
    throw new Error(`--${option} takes a number above 0, and not "${text}".`);
  return Number(text);
}

export function parseOptions(args: string[]) {
  const text = (usual: string) => ({ type: 'string', default: usual }) as const;
  const { values } = parseArgs({
    args,
    options: {
      rows: text(USUAL_ROWS.join()),
      formats: text(KIND_NAMES.join()),
      card: text('int32'),
      scale: text('1'),
      runs: text('3'),
      drops: text('50'),
      minutes: text('10'),
      data: text(tmpdir()),
      beside: { type: 'string' },
      shots: { type: 'string' },
    },
  });
  return {
    rows: among('rows', values.rows, ROWS),
    formats: among('formats', values.formats, KIND_NAMES),
    card: among('card', values.card, KIND_NAMES)[0]!,
    scale: positive('scale', values.scale),
    runs: Math.ceil(positive('runs', values.runs)),
    drops: Math.ceil(positive('drops', values.drops)),
    minutes: positive('minutes', values.minutes),
    data: values.data,
    beside: values.beside,
    shots: values.shots,
  };
}
