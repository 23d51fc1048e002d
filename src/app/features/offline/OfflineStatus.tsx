import { useState } from 'react';
import { version } from '../../../../package.json';
import { useLibrary } from '../../core/library/store';
import { Dialog } from '../../widgets/Dialog';
import { Remark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';
import { StorageAdvice, StorageWarning } from './StorageWarning';
import { applyUpdate, install, type OfflineState, saveSingleFile, useOffline } from './store';
import './offline.css';

const NOT_KEPT = 'Not kept for offline use';

const STATES: Record<OfflineState, { label: string; text: string }> = {
  keeping: { label: 'Saving for offline use…', text: 'The page is being saved in this browser. Stay online a moment.' },
  kept: {
    label: 'Works offline',
    text: 'All of Tracedrop is saved in this browser, with its samples and decoders. This address opens with no network.',
  },
  failed: {
    label: NOT_KEPT,
    text: 'The page could not be saved: the connection broke, or the browser has no room or forbids it. It is tried again when the network returns, and at each visit.',
  },
  insecure: { label: NOT_KEPT, text: 'A browser keeps a page only if it comes by HTTPS. Take the single file.' },
  unsupported: {
    label: NOT_KEPT,
    text: 'This browser keeps no pages, as is usual in a private window. Take the single file.',
  },
  served: {
    label: 'Offline use',
    text: 'This page needs no internet, but lasts only while the command that serves it runs.',
  },
  'single file': { label: 'Single file', text: 'This file is all of Tracedrop, and needs no network.' },
};

/** For the status bar: whether the page works with no network, and the way to a newer release. */
export function OfflineStatus() {
  const { keeping, update } = useOffline();
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  const [shown, setShown] = useState(false);
  const offersFile = !isOpen && keeping !== 'single file';
  return (
    <>
      <StorageWarning />
      <span className="offline-status" role="status">
        <Button className={update ? 'primary' : 'link'} onClick={() => setShown(true)}>
          {update ? 'Update ready' : STATES[keeping].label}
          {!update && offersFile && ' · Download for a USB stick'}
          {keeping === 'single file' && !isOpen && ': what it cannot do'}
        </Button>
      </span>
      {shown && <OfflineDialog isOpen={isOpen} onClose={() => setShown(false)} />}
    </>
  );
}

function OfflineDialog({ isOpen, onClose }: { isOpen: boolean; onClose: () => void }) {
  const { keeping, update, installPrompt } = useOffline();
  return (
    <Dialog title="Without a network" className="offline-dialog" onClose={onClose}>
      {update && (
        <section>
          <h3>A newer Tracedrop is ready</h3>
          <p>
            It starts by itself once all its tabs are closed. Updating now reloads this tab
            {isOpen ? ', so you will have to open your cards again. The view and your notes are kept.' : '.'}
          </p>
          <Button className="primary" onClick={applyUpdate}>
            Update now
          </Button>
        </section>
      )}
      <section>
        <h3>This page, version {version}</h3>
        <p>{STATES[keeping].text}</p>
        {installPrompt && <Button onClick={install}>Install as an app</Button>}
      </section>
      <StorageAdvice />
      {keeping !== 'single file' && <Download />}
      <section>
        <h3>What the single file cannot do</h3>
        <ul>
          <li>Install or update itself. Download it again for a newer version.</li>
          <li>
            Share notes, layouts or remembered scans with the hosted page. They stay in the browser, not in the file,
            and Firefox shows them only while the file stays at the same path.
          </li>
          <li>Make a link that opens elsewhere as it is. Its part from # on works after any other copy’s address.</li>
          <li>
            In Chrome or Edge, see files with names such as <code>aux</code> in a dropped folder. “Open a folder” finds
            them.
          </li>
          <li>Open hosted data, unless its host allows every origin.</li>
        </ul>
      </section>
    </Dialog>
  );
}

function Download() {
  const [problem, setProblem] = useState<string>();
  return (
    <section>
      <h3>One file for a USB stick</h3>
      <p>It opens with a double click on any computer, and reads the same cards with no network and no installing.</p>
      <Button onClick={() => void saveSingleFile().then(setProblem)}>Download tracedrop.html</Button>
      {problem && <Remark role="alert" severity="warning" text={problem} />}
    </section>
  );
}
