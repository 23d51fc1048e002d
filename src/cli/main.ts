import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { plainNodeCause } from '../io/nodeSource';
import { causeOf, listed } from '../model/wording';
import { FORMATS } from '../parsers/formats';
import { serveJobs } from '../workers/threadPool';
import { type Command, parseCall, UsageError } from './arguments';
import { check } from './check';
import { exportCommand } from './export';
import { info } from './info';
import { index } from './sharing/indexCommand';
import { view } from './sharing/viewCommand';
import { spectrumCommand } from './spectrum';
import { aligned, complain, print } from './terminal';

const FAILED = 2;
const COMMANDS = new Map<string, Command>([
  ['info', info],
  ['export', exportCommand],
  ['spectrum', spectrumCommand],
  ['check', check],
  ['view', view],
  ['index', index],
]);

function helpFor(commands: Iterable<Command>): string {
  const blocks = Array.from(commands, ({ usage, about, flags }) => {
    const rows = Object.entries(flags).map(([name, { value, help }]) => [`--${name} ${value ?? ''}`, help]);
    return [usage, `  ${about}`, ...aligned(rows, '    ')].join('\n');
  });
  return `${blocks.join('\n\n')}

tracedrop --help | --version

PATH is a folder, a file, a zip or a disk. Tracedrop reads ${listed(FORMATS.map(({ title }) => title))}.
It exits with 2 if PATH holds no recording or the call is wrong. For info and export, damage is no failure.
`;
}

async function run([name, ...words]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return print(`${version}\n`);
  if (name === '--help' || name === '-h' || name === 'help') return print(helpFor(COMMANDS.values()));
  if (name === undefined) throw new UsageError(`A command is needed.\n\n${helpFor(COMMANDS.values()).trimEnd()}`);
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(`"${name}" is unknown. Valid are ${listed([...COMMANDS.keys(), '--help', '--version'])}.`);
  if (words.includes('--help') || words.includes('-h')) return print(helpFor([command]));
  return command.run(parseCall(name, command, words));
}

if (isMainThread) {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // `head` closing the pipe is no failure.
    if (error.code !== 'EPIPE') complain(`The output could not be written: ${plainNodeCause(error)}.`);
    process.exit(error.code === 'EPIPE' ? undefined : FAILED);
  });
  run(process.argv.slice(2)).catch((error: unknown) => {
    complain(causeOf(error));
    process.exitCode = FAILED;
  });
} else serveJobs();
