import { useLibrary } from '../core/library/store';
import { type Choice, Switch } from '../widgets/Switch';
import { type MainView, showView, useMainView } from '../core/routing/mainView';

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
