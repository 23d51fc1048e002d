import type { Engine } from '../engine/engine';
import type { Terms } from '../health/watch/watch';
import { parseDuration } from '../io/typed/period';
import { findChannel, type Recording } from '../model/recording';
import { SECOND_US } from '../model/time';
import { type Call, type Flag, UsageError } from './arguments';
import { defineEquations } from './equationFlags';
import { readLayoutFile } from './layoutFile';

const group = 'For a recording that is being written';

export const WATCH_FLAGS: Record<string, Flag> = {
  layout: { value: 'FILE', group, help: "also judge by this layout's limits, as the page's alarms do" },
  'max-age': { value: 'LENGTH', group, help: 'Check if the newest data is older than this, such as 10m' },
  last: {
    value: 'LENGTH',
    group,
    help: 'hold only this much of the end to the limits, or so many frames; default --max-age, or all',
  },
};

function durationUs(flag: string, text: string): number {
  const { value, problem } = parseDuration(text);
  if (value === undefined) throw new UsageError(`--${flag} "${text}" is no length of time. ${problem}`);
  return value * SECOND_US;
}

/** Checks the flags at once, so that a slip costs no scan. Undefined without any of them. */
export function termsOf({ flags }: Call): Omit<Terms, 'now'> | undefined {
  const [layout, maxAge, last] = [flags.get('layout'), flags.get('max-age'), flags.get('last')];
  if (last !== undefined && layout === undefined)
    throw new UsageError('--last says what limits apply to, so it needs --layout.');
  if (layout === undefined && maxAge === undefined) return undefined;
  if (flags.has('quick'))
    throw new UsageError('--quick does not read every sample, which --layout and --max-age need.');
  return {
    layout: layout === undefined ? undefined : readLayoutFile(layout),
    maxAge: maxAge === undefined ? undefined : durationUs('max-age', maxAge),
    last:
      last === undefined
        ? undefined
        : /^[1-9]\d*$/.test(last)
          ? { frames: Number(last) }
          : { us: durationUs('last', last) },
  };
}

/** Gives the open recordings the layout's equations and its time field. */
export async function applyTerms(engine: Engine, { layout, last }: Omit<Terms, 'now'>): Promise<Recording[]> {
  const recordings = engine.recordings();
  const timed = recordings.find(({ axis }) => axis === 'time');
  if (last && 'frames' in last && timed)
    throw new UsageError(`${timed.name} has no frames, so --last needs a unit, such as ${last.frames}s.`);
  defineEquations(engine, [], [], layout?.equations);
  const time = layout?.timeChannel;
  for (const recording of recordings)
    if (time && recording.timeChannels && recording.timeChannels.chosen !== time && findChannel(recording, time))
      engine.chooseTimeChannel(recording.id, time);
  await engine.settled();
  return engine.recordings();
}
