import type { Units } from '../model/channel';
import { entryOf } from '../model/collections';
import type { Clock } from '../model/time';
import { listed } from '../model/wording';

/** The exit code of every failure. */
export const FAILED = 2;

/** A failure that the user can mend. Its message is printed as one line, and `details` below it. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}

export interface Flag {
  /** The name of its value, if it takes one. */
  value?: string;
  /** Whether it may be given several times. */
  many?: boolean;
  help: string;
}

export interface Call {
  path: string;
  paths: readonly string[];
  flags: ReadonlyMap<string, string>;
  /** Every value of each flag that may be given several times. */
  lists: ReadonlyMap<string, readonly string[]>;
}

export interface Command {
  usage: string;
  about: string;
  manyPaths?: boolean;
  flags: Record<string, Flag>;
  run(call: Call): Promise<void>;
}

export const VALUE_FLAGS: Record<string, Flag> = {
  counts: { help: 'values as stored, not in physical units' },
  'field-units': { help: 'values at the sensor where the files allow it, such as mV/km' },
  uncorrected: { help: "the instrument's own clock, not UTC" },
};

export function valueOptions({ flags }: Call): { units: Units; clock: Clock } {
  if (flags.has('counts') && flags.has('field-units'))
    throw new UsageError('--counts and --field-units exclude each other.');
  return {
    units: flags.has('counts') ? 'stored' : flags.has('field-units') ? 'field' : 'physical',
    clock: flags.has('uncorrected') || flags.has('ignore-skew') ? 'instrument' : 'utc',
  };
}

/** The first is the default. */
export function oneOf<Choice extends string>({ flags }: Call, flag: string, choices: readonly Choice[]): Choice {
  const text = flags.get(flag);
  const choice = text === undefined ? choices[0] : choices.find((one) => one === text.toLowerCase());
  if (!choice) throw new UsageError(`--${flag} ${text} is unknown. Valid are ${listed(choices)}.`);
  return choice;
}

function flagIn({ flags }: Command, word: string): { key: string; inline?: string; flag?: Flag } {
  const [, key = '', inline] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  return { key, inline, flag: Object.hasOwn(flags, key) ? flags[key] : undefined };
}

/**
 * Takes `--flag value` and `--flag=value`. A value may start with a dash, as a dirfile's field names can, but only after
 * `=` may it be one of the flags.
 */
export function parseCall(name: string, command: Command, words: readonly string[]): Call {
  const flags = new Map<string, string>();
  const lists = new Map<string, string[]>();
  const paths: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i]!;
    if (word === '--') {
      paths.push(...words.slice(i + 1));
      break;
    }
    if (word === '-' || !word.startsWith('-')) {
      paths.push(word);
      continue;
    }
    const { key, inline, flag } = flagIn(command, word);
    if (!flag) {
      const valid = [...Object.keys(command.flags), 'help'].map((known) => `--${known}`);
      throw new UsageError(`${name} has no flag ${word.split('=')[0]}. Its flags are ${listed(valid, Infinity)}.`);
    }
    if (!flag.value && inline !== undefined) throw new UsageError(`--${key} takes no value.`);
    const value = flag.value ? (inline ?? words[++i]) : '';
    if (value === undefined || (inline === undefined && flagIn(command, value).flag))
      throw new UsageError(`--${key} needs a value: --${key} ${flag.value}.`);
    if (flag.many) entryOf(lists, key, () => []).push(value);
    else if (flag.value && flags.has(key)) throw new UsageError(`--${key} was given twice.`);
    flags.set(key, value);
  }
  if (paths.length === 0 || (paths.length > 1 && !command.manyPaths))
    throw new UsageError(
      `${name} takes one folder or file${command.manyPaths ? ' or more' : ''}, but got ${paths.length}.`,
      [`Usage: ${command.usage}`],
    );
  return { path: paths[0]!, paths, flags, lists };
}
