import { hasEvenSamples } from '../../../model/spectrum';
import type { View } from '../../core/routing/views';
import { MIN_SCALE } from '../../plot/pictures/sheet';
import { drawShownSpectra } from './picture';
import { SpectraView } from './SpectraView';
import { spectraSettings } from './store';

export const spectraView: View = {
  id: 'spectra',
  title: 'Spectra',
  about: 'Power density and coherence of the window in view',
  key: 'w',
  Component: SpectraView,
  suits: hasEvenSamples,
  settings: spectraSettings,
  picture: { name: 'spectra', prepare: () => (canvas) => drawShownSpectra(canvas, MIN_SCALE) },
};
