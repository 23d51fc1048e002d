import type { View } from '../../core/routing/views';
import { CampaignView } from './CampaignView';
import { mapPicture } from './mapPicture';

export const overviewView: View = {
  id: 'overview',
  title: 'Overview',
  about: 'All recordings of the campaign',
  key: 'v',
  Component: CampaignView,
  suits: () => true,
  fillsPage: true,
  picture: { name: 'map', subject: 'campaign', prepare: () => mapPicture },
};
