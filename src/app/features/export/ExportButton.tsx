import { useLibrary } from '../../core/library/store';
import { currentView, useCurrentView } from '../../core/routing/currentView';
import { Icon } from '../../widgets/Icon';
import { Button } from '../../widgets/Button';
import { DeliveryDialog } from './delivery/DeliveryDialog';
import { ExportDialog } from './ExportDialog';
import { useRun } from './run';
import { choose, openExport, useExport } from './store';
import './export.css';

/** While an export is under way, the dialog comes back as it was left. */
export function showExport(): void {
  if (useRun.getState().active) return choose({ open: true });
  useRun.setState({ outcome: undefined });
  if (useLibrary.getState().recordings.length > 0 || currentView().fillsPage) openExport();
}

/** The button, and the dialog that it opens. */
export function ExportButton() {
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  const { fillsPage } = useCurrentView();
  const open = useExport((choices) => choices.open);
  const percent = useRun(({ active }) => active && Math.floor(100 * active.share));
  return (
    <>
      {(isOpen || fillsPage || percent !== undefined) && (
        <Button className="number" title="Save samples, a picture or the headers (E)" onClick={showExport}>
          <Icon name="export" /> {percent === undefined ? 'Export' : `Exporting ${percent} %`}
        </Button>
      )}
      {open && <ExportDialog />}
      <DeliveryDialog />
    </>
  );
}
