import { scaleOf, type Units } from '../../../model/channel';
import type { Recording } from '../../../model/recording';
import { findChannel, findRecording } from '../library/store';
import type { Lane } from './store';
import type { Choice } from '../../widgets/Switch';

const NAMES: Record<Units, { name: string; title: string }> = {
  stored: { name: 'Stored', title: 'Values as they are stored' },
  physical: { name: 'Physical', title: "Values at the instrument's input" },
  field: { name: 'Field', title: 'Values at the sensor, where the files allow it' },
};

const GROUND = { name: 'Ground', title: "Ground units by the sensitivity, which is right in the sensor's pass band" };

/** The kinds of unit that make a difference to the plotted channels, each named by its unit where they share one. */
export function unitChoices(lanes: readonly Lane[], recordings: Recording[]): Choice<Units>[] {
  const channels = lanes.flatMap((lane) =>
    lane.channels.flatMap((ref) => findChannel(findRecording(ref.recording, recordings), ref.channel) ?? []),
  );
  const changedBy = (units: Units) =>
    channels.filter((channel) => scaleOf(channel, units).unit !== scaleOf(channel, 'physical').unit);
  const changed = { stored: changedBy('stored'), field: changedBy('field') };
  const concerned = { ...changed, physical: [...changed.stored, ...changed.field] };
  const hasSignals = channels.some(({ role }) => role === 'signal');
  return (['stored', 'physical', 'field'] as const)
    .filter((value) => concerned[value].length > 0)
    .map((value) => {
      // A battery's millivolts must not name a choice that leaves the signals in volts.
      const naming = concerned[value].filter(({ role }) => role === 'signal' || !hasSignals);
      const [unit, ...others] = new Set(naming.map((channel) => scaleOf(channel, value).unit));
      const { name, title } = naming.some((channel) => scaleOf(channel, value).bySensitivity) ? GROUND : NAMES[value];
      return { value, label: unit && others.length === 0 ? unit : name, title: `${title} (U)` };
    });
}
