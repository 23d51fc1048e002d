import { hasSounding } from '../../../health/soundingSummary';
import type { View } from '../../core/routing/views';
import { drawShownSounding } from './picture';
import { SoundingView } from './SoundingView';
import { soundingSettings } from './store';

export const soundingView: View = {
  id: 'sounding',
  title: 'Sounding',
  about: 'Apparent resistivity and phase of a magnetotelluric station',
  key: 'z',
  Component: SoundingView,
  suits: (open) => open.some(hasSounding),
  settings: soundingSettings,
  picture: { name: 'sounding', prepare: () => drawShownSounding },
};
