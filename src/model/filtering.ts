import type { Channel } from './channel';
import { filterProblem, type FilterSpec, isFilter } from './filter';
import { rateOn } from './rate';
import { axisOn, type Recording } from './recording';
import type { Clock } from './time';

/** A channel is filtered, or left as it is because of a problem, or neither. */
export interface Filtering {
  filter?: FilterSpec;
  problem?: string;
}

/** A lane's `own` filter goes before that of `all` lanes, which passes over housekeeping. States are never filtered. */
export function filteringOf(
  recording: Recording,
  channel: Channel,
  clock: Clock,
  { own, all }: { own: FilterSpec | undefined; all: FilterSpec | undefined },
): Filtering {
  const filter = own ?? (channel.role === 'signal' ? all : undefined);
  if (!isFilter(filter) || channel.states) return {};
  const problem = filterProblem(filter, rateOn(channel, recording, clock), axisOn(recording, clock), channel.label);
  return problem ? { problem } : { filter };
}
