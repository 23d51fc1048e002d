import { tallyText } from '../../model/campaignText';
import { useLibrary } from '../core/library/store';
import { type Choice, Switch } from '../widgets/Switch';
import { type MainView, showView, useMainView } from '../core/routing/mainView';
import { useCampaign } from '../core/campaign/store';

const VIEWS: Choice<MainView>[] = [
  { value: 'traces', label: 'Traces', title: 'The signals of what is open (V)' },
  { value: 'spectra', label: 'Spectra', title: 'Power density and coherence of the window in view (W)' },
  { value: 'overview', label: 'Overview', title: 'All recordings of the campaign (V)' },
];

export function ViewSwitch() {
  const view = useMainView((state) => state.view);
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  return isOpen || view === 'overview' ? (
    <Switch label="View" choices={VIEWS} value={view} onChange={showView} />
  ) : null;
}

/** For the empty page. */
export function OverviewLink() {
  const entries = useCampaign((campaign) => campaign.entries);
  return (
    <button type="button" className="link" onClick={() => showView('overview')}>
      {entries.length > 0 ? `Overview of ${tallyText(entries.map(({ row }) => row))}` : 'Load a saved campaign'}
    </button>
  );
}
