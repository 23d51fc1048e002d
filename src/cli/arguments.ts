import type { Units } from '../model/channel';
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
  /** The heading that it stands under in the help. */
  group?: string;
}

export interface Call {
  path: string;
  paths: readonly string[];
  flags: ReadonlyMap<string, string>;
  /** Every value of each flag that may be given several times. */
  lists: ReadonlyMap<string, readonly string[]>;
}

export interface Command {
  /** What follows its name, such as `PATH [flags]`. */
  usage: string;
  about: string;
  manyPaths?: boolean;
  flags: Record<string, Flag>;
  run(call: Call): Promise<void>;
}

export const VALUE_FLAGS: Record<string, Flag> = {
  counts: { help: 'values as stored, not in physical units' },
  'field-units': { help: 'values at the sensor where the files allow it, such as mV/km or m/s' },
  uncorrected: { help: "the instrument's own clock, not UTC" },
};

export function valueOptions({ flags }: Call): { units: Units; clock: Clock } {
  if (flags.has('counts') && flags.has('field-units'))
    throw new UsageError('--counts and --field-units exclude each other.');
  return {
    units: flags.has('counts') ? 'stored' : flags.has('field-units') || flags.has('response') ? 'field' : 'physical',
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
