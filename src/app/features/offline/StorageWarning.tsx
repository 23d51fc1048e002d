import { useState } from 'react';
import { saveCampaign } from '../../core/campaign/saving';
import { useCampaign } from '../../core/campaign/store';
import { Dialog } from '../../widgets/Dialog';
import { SeverityMark } from '../../widgets/SeverityMark';
import { Button, LinkButton } from '../../widgets/Button';
import { dismissWarning, type Persistence, usePersistence } from '../../core/base/persistence';

const WARNINGS: Partial<Record<Persistence, { line: string; text: string }>> = {
  refused: {
    line: 'The browser may delete your work: save it to a file.',
    text: 'What you make is stored in this browser, which has not agreed to keep it for good. It may delete it when the disk runs short, or after some days without a visit.',
  },
  blocked: {
    line: 'The browser blocks storage: save your work to a file.',
    text: 'This browser lets the page store nothing, so what you make lasts only until the tab is closed or reloaded. To change that, allow cookies and site data for this page.',
  },
};

/** For the status bar, where it covers nothing. It goes once its advice has been read. */
export function StorageWarning() {
  const { persistence, warns } = usePersistence();
  const [shown, setShown] = useState(false);
  const close = () => {
    setShown(false);
    dismissWarning();
  };
  return (
    <>
      <span className="storage-warning row" role="status" aria-label="Storage">
        {warns && (
          <>
            <SeverityMark severity="info" />
            <span>{WARNINGS[persistence]?.line}</span>
            <LinkButton onClick={() => setShown(true)}>How?</LinkButton>
          </>
        )}
      </span>
      {shown && (
        <Dialog title="Keeping your work" className="offline-dialog" onClose={close}>
          <StorageAdvice />
        </Dialog>
      )}
    </>
  );
}

/** Shows nothing unless the user's work is at risk. */
export function StorageAdvice() {
  const warning = usePersistence(({ persistence }) => WARNINGS[persistence]);
  const hasRows = useCampaign(({ entries }) => entries.length > 0);
  if (!warning) return null;
  return (
    <section>
      <h3>Only a file is safe</h3>
      <p>{warning.text}</p>
      <p>
        The campaign file holds your verdicts, notes and positions. Markers, layouts and thresholds have files of their
        own, which you save where you edit them.
      </p>
      <Button disabled={!hasRows} onClick={() => saveCampaign(useCampaign.getState().entries)}>
        Save the campaign to a file
      </Button>
    </section>
  );
}
