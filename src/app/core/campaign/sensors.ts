import { create } from 'zustand';
import { choicesInForce, choiceText } from '../../../health/campaignSensors';
import { type Channel, type ChannelRef, scaleOf } from '../../../model/channel';
import type { Recording } from '../../../model/recording';
import type { SensorChoice } from '../../../model/sensorChoice';
import { hasSpectrum } from '../../../model/spectrum';
import { tell } from '../engine/client';
import { useCampaign } from './entries';

/** The channels for which the chooser of sensors is open. */
export const useSensorChooser = create<{ refs?: readonly ChannelRef[] }>(() => ({}));

export function showSensorChooser(refs: readonly ChannelRef[] | undefined): void {
  useSensorChooser.setState({ refs });
}

export function takesSensor({ axis }: Recording, channel: Channel): boolean {
  const isRaw = channel.scales.stored.unit === 'counts' || scaleOf(channel, 'physical').unit === 'V';
  return axis === 'time' && channel.role === 'signal' && hasSpectrum(channel) && isRaw;
}

export function choicesFor(id: string, { open, entries } = useCampaign.getState()): SensorChoice[] {
  const row = open.get(id)?.row;
  return row
    ? choicesInForce(
        row,
        entries.map((entry) => entry.row),
      )
    : [];
}

/** The campaign's rows hold the choices, and the engine is told of each change. */
export function keepSensors(): void {
  const told = new Map<string, string>();
  useCampaign.subscribe((campaign) => {
    for (const id of told.keys()) if (!campaign.open.has(id)) told.delete(id);
    for (const id of campaign.open.keys()) {
      const choices = choicesFor(id, campaign);
      const text = choices.map(choiceText).join('\n');
      if (text !== (told.get(id) ?? '')) tell(({ sensors }) => sensors.choose(id, choices));
      told.set(id, text);
    }
  });
}
