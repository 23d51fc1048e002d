import { hasSounding } from '../../../health/soundingSummary';
import type { Recording } from '../../../model/recording';
import { useLibrary } from '../../core/library/store';
import { usePanel } from '../../core/routing/panel';
import { currentFrame } from '../../core/view/frame';
import { stationName } from '../../core/view/Station';
import { useSoundingSettings } from './store';

export function nameOf({ id, name }: Recording): string {
  return stationName(id) ?? name;
}

export function overlaidNames(): string[] {
  return useSoundingSettings.getState().overlaid?.split('\n') ?? [];
}

/** The plotted station that the panel is about, and then those that are overlaid. */
export function shownStations(): Recording[] {
  const stations = useLibrary.getState().recordings.filter(hasSounding);
  const plotted = currentFrame().recordings.filter(hasSounding);
  const lead = plotted.find(({ id }) => id === usePanel.getState().recording) ?? plotted[0] ?? stations[0];
  return lead ? [lead, ...stations.filter((one) => one.id !== lead.id && overlaidNames().includes(nameOf(one)))] : [];
}
