import type { Recording } from '../../model/recording';
import { tell } from '../engine/client';
import { findChannel } from '../library/store';
import { useSettings } from '../shell/settings';
import { currentFrame } from '../view/frame';
import { MOST_LANES, MOST_OVERLAID, newLane, replaceLanes, showMainChannels } from '../view/lanes';
import { useView } from '../view/store';
import type { Layout } from './layout';
import { savedLayout } from './saved';

export function currentLayout(name: string): Layout {
  const { lanes, board, units, clock, scaling, filter, window } = useView.getState();
  return {
    name,
    lanes: lanes.map(({ channels, spectrogram, height, limits, filter: own }) => ({
      channels: channels.map(({ channel }) => channel),
      spectrogram,
      height,
      limits,
      filter: own,
    })),
    board: board.map(({ channel, limits }) => ({ channel, limits })),
    units,
    clock,
    scaling,
    filter,
    timeChannel: currentFrame().recordings[0]?.timeChannels?.chosen,
    tail: window.kind === 'tail' ? { axis: window.axis, length: window.length } : undefined,
  };
}

/** Channels that the recording lacks keep their lanes, which say so. */
export function applyLayout(
  { lanes, board, units, clock, scaling, filter, timeChannel, tail }: Layout,
  recording: Recording,
): void {
  const refOf = (channel: string) => ({ recording: recording.id, channel });
  // A layout made across recordings may name one channel twice.
  const seen = new Set<string>();
  const arranged = lanes
    .map(({ channels, ...look }) => {
      if (look.spectrogram) return { ...newLane(channels.slice(0, 1).map(refOf)), ...look };
      const fresh = channels.filter((channel) => !seen.has(channel) && seen.add(channel));
      return { ...newLane(fresh.slice(0, MOST_OVERLAID).map(refOf)), ...look };
    })
    .filter(({ channels }) => channels.length > 0);
  replaceLanes(arranged.slice(0, MOST_LANES));
  useView.setState({
    units,
    clock,
    scaling,
    filter,
    board: board.map(({ channel, limits }) => ({ ...refOf(channel), limits })),
  });
  if (tail) useView.setState({ window: { kind: 'tail', ...tail } });
  if (timeChannel && findChannel(recording, timeChannel) && recording.timeChannels?.chosen !== timeChannel)
    tell(({ engine }) => engine.chooseTimeChannel(recording.id, timeChannel));
}

/** The layout in use, if the recording has any of its signal channels. */
function activeLayoutFor(recording: Recording): Layout | undefined {
  const { layout: name } = useSettings.getState();
  const layout = name === undefined ? undefined : savedLayout(name);
  const own = layout?.lanes.flatMap(({ channels }) => channels.flatMap((id) => findChannel(recording, id) ?? [])) ?? [];
  // Formats share the names of housekeeping, which alone does not make a layout fit.
  const fits = own.some(({ role }) => role === 'signal') || (own.length > 0 && own.length === layout?.lanes.length);
  return fits ? layout : undefined;
}

export function showWithActiveLayout(recording: Recording): void {
  const layout = activeLayoutFor(recording);
  if (layout) applyLayout(layout, recording);
  else showMainChannels(recording.id);
}
