import type { ChannelRef } from '../../../model/channel';
import type { FilterSpec } from '../../../model/filter';
import { filteringOf } from '../../../model/filtering';
import { showsTraces } from '../../../model/lane';
import { findChannel, findRecording, sameRef } from '../library/store';
import { useView } from './store';

/** The filter that a channel is drawn through, or would be if it were plotted. */
export function filterInForce(ref: ChannelRef, { lanes, filter, clock } = useView.getState()): FilterSpec | undefined {
  const recording = findRecording(ref.recording);
  const channel = findChannel(recording, ref.channel);
  const own = lanes.find((lane) => showsTraces(lane) && lane.channels.some((one) => sameRef(one, ref)))?.filter;
  return recording && channel && filteringOf(recording, channel, clock, { own, all: filter }).filter;
}
