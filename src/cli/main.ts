import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { plainNodeCause } from '../io/nodeSource';
import { causeOf, listed } from '../model/wording';
import { type Command, FAILED, UsageError } from './arguments';
import { giveHeadStart } from './headStart';
import { complain, print } from './terminal';

/** Each is loaded when it is called, since loading them all takes as long as scanning 100 MB. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['info', async () => (await import('./info')).info],
  ['export', async () => (await import('./export')).exportCommand],
  ['spectrum', async () => (await import('./spectrum')).spectrumCommand],
  ['noise', async () => (await import('./noise')).noiseCommand],
  ['sounding', async () => (await import('./sounding')).soundingCommand],
  ['plot', async () => (await import('./plot/command')).plotCommand],
  ['section', async () => (await import('./section')).sectionCommand],
  ['check', async () => (await import('./check')).check],
  ['view', async () => (await import('./sharing/viewCommand')).view],
  ['index', async () => (await import('./sharing/indexCommand')).index],
]);

async function overview(): Promise<string> {
  const [{ programHelp }, { FORMATS }] = await Promise.all([import('./parseCall'), import('../parsers/formats')]);
  const commands = await Promise.all(Array.from(COMMANDS, async ([name, load]) => [name, await load()] as const));
  return programHelp(
    new Map(commands),
    `Reads ${listed(FORMATS.map(({ title }) => title))}. PATH is a folder, a file, a zip, a disk, or a pipe such as - ` +
      'for standard input. It exits with 2 if PATH holds no recording or the call is wrong.',
  );
}

async function run([name, ...words]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return print(`${version}\n`);
  if (name === '--help' || name === '-h' || name === 'help')
    return COMMANDS.has(words[0] ?? '') ? run([words[0]!, '--help']) : print(await overview());
  if (name === undefined)
    throw new UsageError('A command is needed.', ['', ...(await overview()).trimEnd().split('\n')]);
  const load = COMMANDS.get(name);
  if (!load)
    throw new UsageError(
      `"${name}" is unknown. Valid are ${listed([...COMMANDS.keys(), '--help', '--version'], Infinity)}.`,
    );
  const wantsHelp = words.includes('--help') || words.includes('-h');
  // These two read little of a large recording.
  if (name !== 'view' && name !== 'plot' && !wantsHelp) giveHeadStart(words);
  const [command, { commandHelp, parseCall }] = await Promise.all([load(), import('./parseCall')]);
  return wantsHelp ? print(commandHelp(name, command)) : command.run(parseCall(name, command, words));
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
