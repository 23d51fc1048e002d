import { noiseChannels } from '../../../model/noise';
import type { View } from '../../core/routing/views';
import { NoiseTools } from './NoiseTools';
import { NoiseView } from './NoiseView';
import { drawShownNoise } from './picture';
import { noiseSettings } from './store';

export const noiseView: View = {
  id: 'noise',
  title: 'Noise',
  about: 'Noise density (PPSD) of the deployment: of each channel, over time, and of all stations',
  key: 'q',
  Component: NoiseView,
  Tools: NoiseTools,
  suits: (open) => open.some((recording) => noiseChannels(recording).length > 0),
  settings: noiseSettings,
  picture: { name: 'noise', prepare: () => drawShownNoise },
};
