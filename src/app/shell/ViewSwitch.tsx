import { useEvents } from '../core/events/lists';
import { useLibrary } from '../core/library/store';
import { showView, useCurrentView } from '../core/routing/currentView';
import { Switch } from '../widgets/Switch';
import { VIEWS } from './views';

export function ViewSwitch() {
  const current = useCurrentView();
  const open = useLibrary((library) => library.recordings);
  // Events give the Section a use for a single station.
  useEvents();
  if (open.length === 0 && !current.fillsPage) return null;
  const choices = VIEWS.filter((view) => view.suits(open)).map(({ id, title, about, key }) => ({
    value: id,
    label: title,
    title: key ? `${about} (${key.toUpperCase()})` : about,
  }));
  return <Switch label="View" choices={choices} value={current.id} onChange={showView} />;
}
