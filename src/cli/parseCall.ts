import { Option, Command as Parser } from 'commander';
import { entryOf } from '../model/collections';
import { listed } from '../model/wording';
import { type Call, type Command, UsageError } from './arguments';

function parserOf(name: string, { usage, about, flags }: Command): Parser {
  const parser = new Parser(`tracedrop ${name}`).usage(usage).description(about).helpOption(false);
  for (const [flag, { value, help, group = 'Flags' }] of Object.entries(flags))
    parser.addOption(new Option(value ? `--${flag} <${value}>` : `--${flag}`, help).helpGroup(`${group}:`));
  return parser;
}

export function commandHelp(name: string, command: Command): string {
  return parserOf(name, command).helpInformation();
}

export function programHelp(commands: ReadonlyMap<string, Command>, about: string): string {
  const program = new Parser('tracedrop').usage('COMMAND PATH [flags]').description(about).helpCommand(false);
  for (const [name, command] of commands) program.addCommand(parserOf(name, command));
  return program
    .helpOption('-h, --help', "this; after a command, that command's flags")
    .option('-v, --version', 'the version')
    .configureHelp({ subcommandTerm: (parser) => `${parser.name()} PATH` })
    .helpInformation();
}

/** A value may start with a dash, as a dirfile's field names can, but only after `=` may it be one of the flags. */
export function parseCall(name: string, command: Command, words: readonly string[]): Call {
  const parser = parserOf(name, command);
  const [flags, lists] = [new Map<string, string>(), new Map<string, string[]>()];
  const known = Object.keys(command.flags).map((key) => `--${key}`);
  const lacksValue = (key: string) => new UsageError(`--${key} needs a value: --${key} ${command.flags[key]!.value}.`);
  for (const [key, flag] of Object.entries(command.flags))
    parser.on(`option:${key}`, (value: string = '') => {
      if (known.includes(value.split('=')[0]!) && !words.includes(`--${key}=${value}`)) throw lacksValue(key);
      if (flag.many) entryOf(lists, key, () => []).push(value);
      else if (flag.value && flags.has(key)) throw new UsageError(`--${key} was given twice.`);
      flags.set(key, value);
    });
  // The one fault that it finds by itself is a last flag without its value.
  parser.configureOutput({ outputError: () => undefined }).exitOverride(() => {
    throw lacksValue(words.at(-1)!.slice(2));
  });

  const { operands: paths, unknown } = parser.parseOptions([...words]);
  if (unknown.length > 0)
    throw new UsageError(`${name} has no flag ${unknown[0]}. Its flags are ${listed([...known, '--help'], Infinity)}.`);
  if (paths.length === 0 || (paths.length > 1 && !command.manyPaths))
    throw new UsageError(
      `${name} takes one folder or file${command.manyPaths ? ' or more' : ''}, but got ${paths.length}.`,
      [`Usage: tracedrop ${name} ${command.usage}`],
    );
  return { path: paths[0]!, paths, flags, lists };
}
