import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { plainNodeCause } from '../io/nodeSource';
import { causeOf, listed } from '../model/wording';
import { type Command, FAILED, parseCall, UsageError } from './arguments';
import { giveHeadStart } from './headStart';
import { aligned, complain, print } from './terminal';

/** Each is loaded when it is called, since loading them all takes as long as scanning 100 MB. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['info', async () => (await import('./info')).info],
  ['export', async () => (await import('./export')).exportCommand],
  ['spectrum', async () => (await import('./spectrum')).spectrumCommand],
  ['check', async () => (await import('./check')).check],
  ['view', async () => (await import('./sharing/viewCommand')).view],
  ['index', async () => (await import('./sharing/indexCommand')).index],
]);

async function helpFor(loaders: Iterable<() => Promise<Command>>): Promise<string> {
  const { FORMATS } = await import('../parsers/formats');
  const commands = await Promise.all(Array.from(loaders, (load) => load()));
  const blocks = commands.map(({ usage, about, flags }) => {
    const rows = Object.entries(flags).map(([name, { value, help }]) => [`--${name} ${value ?? ''}`, help]);
    return [usage, `  ${about}`, ...aligned(rows, '    ')].join('\n');
  });
  return `${blocks.join('\n\n')}

tracedrop --help | --version

PATH is a folder, a file, a zip, a disk, or a pipe such as - for standard input. Tracedrop reads ${listed(FORMATS.map(({ title }) => title))}.
It exits with 2 if PATH holds no recording or the call is wrong. For info and export, damage is no failure.
`;
}

async function run([name, ...words]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return print(`${version}\n`);
  if (name === '--help' || name === '-h' || name === 'help') {
    const asked = COMMANDS.get(words[0] ?? '');
    return print(await helpFor(asked ? [asked] : COMMANDS.values()));
  }
  if (name === undefined)
    throw new UsageError('A command is needed.', ['', ...(await helpFor(COMMANDS.values())).trimEnd().split('\n')]);
  const load = COMMANDS.get(name);
  if (!load)
    throw new UsageError(`"${name}" is unknown. Valid are ${listed([...COMMANDS.keys(), '--help', '--version'])}.`);
  if (words.includes('--help') || words.includes('-h')) return print(await helpFor([load]));
  if (name !== 'view') giveHeadStart(words);
  const command = await load();
  return command.run(parseCall(name, command, words));
}

if (isMainThread) {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // `head` closing the pipe is no failure.
    if (error.code !== 'EPIPE') complain(`The output could not be written: ${plainNodeCause(error)}.`);
    process.exit(error.code === 'EPIPE' ? undefined : FAILED);
  });
  run(process.argv.slice(2)).catch((error: unknown) => {
    complain(causeOf(error), error instanceof UsageError ? error.details : []);
    process.exitCode = FAILED;
  });
} else void import('../workers/threadPool').then(({ serveJobs }) => serveJobs());
