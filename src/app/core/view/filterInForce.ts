import type { ChannelRef, Channel } from '../../../model/channel';
import { filterProblem, type FilterSpec, isFilter } from '../../../model/filter';
import { rateOn } from '../../../model/rate';
import { axisOn, type Recording } from '../../../model/recording';
import type { Clock } from '../../../model/time';
import { findChannel, findRecording, sameRef } from '../library/store';
import { useView } from './store';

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

/** The filter that a channel is drawn through, or would be if it were plotted. */
export function filterInForce(ref: ChannelRef, { lanes, filter, clock } = useView.getState()): FilterSpec | undefined {
  const recording = findRecording(ref.recording);
  const channel = findChannel(recording, ref.channel);
  const own = lanes.find(
    ({ channels, spectrogram }) => !spectrogram && channels.some((one) => sameRef(one, ref)),
  )?.filter;
  return recording && channel && filteringOf(recording, channel, clock, { own, all: filter }).filter;
}
