import { hasSounding } from '../../../health/soundingSummary';
import type { Recording } from '../../../model/recording';
import { listed } from '../../../model/wording';
import { notify } from '../../core/base/notices';
import { useCampaign } from '../../core/campaign/store';
import type { View, ViewSettings } from '../../core/routing/views';
import { seenNow } from './linked';
import { drawShownSounding } from './picture';
import { remotesFor } from './remotes';
import { SoundingView } from './SoundingView';
import { nameOf, shownStations } from './stations';
import { schema, useSoundingSettings } from './store';

const settings: ViewSettings = {
  schema,
  store: {
    getState: () => useSoundingSettings.getState(),
    setState: (all) => useSoundingSettings.setState(all, true),
    subscribe: (listener) => [useSoundingSettings.subscribe(listener), useCampaign.subscribe(listener)],
  },
  inUse: () => ({ ...useSoundingSettings.getState(), seen: seenNow() }),
  zoom: 'seen',
  linkOnly: 'seen',
};

/** A card that ran at the same time is dropped here to serve as a remote, or to be overlaid. */
function takes(opened: readonly Recording[]): boolean {
  const [station] = shownStations();
  const names = station ? remotesFor(station, opened, () => undefined).map(({ recording }) => nameOf(recording)) : [];
  if (names.length > 0) notify(`Opened ${listed(names, 5)}. The sounding of ${nameOf(station!)} stays in view.`);
  return names.length > 0;
}

export const soundingView: View = {
  id: 'sounding',
  title: 'Sounding',
  about: 'Apparent resistivity and phase of a magnetotelluric station',
  key: 'z',
  Component: SoundingView,
  suits: (open) => open.some(hasSounding),
  ownUnits: true,
  takes,
  settings,
  picture: { name: 'sounding', prepare: () => drawShownSounding },
};
