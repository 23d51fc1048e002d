import { type Channel, type ChannelRef, type Scale, scaleOf, type Units, unitText } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import type { FilterSpec } from '../../../model/filter';
import { type Filtering, filteringOf } from '../../../model/filtering';
import { type LaneLook, showsTraces } from '../../../model/lane';
import { type Limits, limitsIn } from '../../../model/limits';
import { axisOn, findChannel, type Recording } from '../../../model/recording';
import type { Axis, Clock, Span } from '../../../model/time';
import { type CurveName, curveNames, NO_UNIT } from './curveNames';

export type Lane = LaneLook & { key: number; channels: ChannelRef[] };

/** A channel of a lane, with what is needed to draw it. */
export interface Plotted extends Filtering {
  ref: ChannelRef;
  recording: Recording;
  channel: Channel;
  scale: Scale;
  /** Its recording's deployed window on the clock that is shown, where that is not all of it. */
  deployed?: Span;
  extent?: Span;
  /** For alarms, in the units shown. */
  limits?: Limits;
}

export interface LaneModel {
  lane: Lane;
  plotted: Plotted[];
  /** Channels that cannot be drawn, and why. */
  absent: { ref: ChannelRef; why: string }[];
  /** Drawn as a band of labelled states. */
  states: boolean;
  /** All of them, where its channels differ. */
  unit: string;
  hasMixedUnits: boolean;
  /** Set where several recordings are open, and all that is plotted here is of one. */
  station?: string;
  /** One for each plotted channel. */
  names: CurveName[];
}

/** What is open, and how it is shown. */
export interface LaneSetting {
  recordings: readonly Recording[];
  axis: Axis;
  clock: Clock;
  units: Units;
  /** For all lanes. */
  filter: FilterSpec | undefined;
  /** The name that goes with a recording's lanes, unless it is the only one. */
  stationLabel: (id: string) => string | undefined;
  whyNotOpen: (id: string) => string;
  /** In physical units. */
  limitsOf?: (ref: ChannelRef) => Limits | undefined;
  deployedOf?: (recording: Recording) => Span | undefined;
}

function whyAbsent({ uncomputed }: Recording, id: string): string {
  const mistake = uncomputed?.find(({ equation }) => equation.name === id)?.mistake;
  return mistake ? `cannot be computed: ${mistake.message}` : 'not in this recording';
}

export function modelLane(lane: Lane, setting: LaneSetting): LaneModel {
  const { recordings, axis, clock, units, filter: all, stationLabel } = setting;
  const plotted: Plotted[] = [];
  const absent: LaneModel['absent'] = [];
  for (const ref of lane.channels) {
    const recording = recordings.find(({ id }) => id === ref.recording);
    const channel = findChannel(recording, ref.channel);
    if (!recording) absent.push({ ref, why: setting.whyNotOpen(ref.recording) });
    else if (!channel) absent.push({ ref, why: whyAbsent(recording, ref.channel) });
    else if (axisOn(recording, clock) !== axis)
      absent.push({
        ref,
        why: axis === 'time' ? 'counts frames, while the axis is time' : 'counts time, while the axis is frames',
      });
    else {
      const filtering = filteringOf(recording, channel, clock, { own: showsTraces(lane) ? lane.filter : {}, all });
      const [deployed, extent] = [setting.deployedOf?.(recording), recording.extent[clock]];
      const watched = showsTraces(lane) ? setting.limitsOf?.(ref) : undefined;
      const limits = watched && limitsIn(channel, watched, units);
      plotted.push({ ref, recording, channel, scale: scaleOf(channel, units), deployed, extent, limits, ...filtering });
    }
  }
  const byLabel = groupBy(plotted, ({ channel }) => channel.label);
  const curves = plotted.map(({ ref, channel, scale }) => ({
    station: stationLabel(ref.recording),
    // Rates of one sensor share a label.
    label: byLabel.get(channel.label)!.some((other) => other.channel.id !== channel.id) ? channel.id : channel.label,
    unit: unitText(scale),
  }));
  const names = curveNames(curves);
  const allUnits = [...new Set(curves.map(({ unit }) => unit))];
  const hasMixedUnits = allUnits.length > 1;
  return {
    lane,
    plotted,
    absent,
    states: plotted.length === 1 && plotted[0]!.channel.states !== undefined,
    unit: allUnits.map((unit) => (hasMixedUnits && !unit ? NO_UNIT : unit)).join(', '),
    hasMixedUnits,
    station: names[0]?.station ? undefined : curves[0]?.station,
    names,
  };
}
