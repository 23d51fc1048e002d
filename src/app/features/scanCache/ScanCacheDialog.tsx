import { useState } from 'react';
import type { Holdings, StoreFault } from '../../../workers/protocol';
import { groupBy, sumOf } from '../../../model/collections';
import { listed, plainBytes } from '../../../model/wording';
import { ask } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { useLibrary } from '../../core/library/store';
import { showDialog } from '../../core/base/notices';
import { Dialog } from '../../widgets/Dialog';
import { Remark } from '../../widgets/SeverityMark';
import { Button, LinkButton } from '../../widgets/Button';
import '../../core/controls/table.css';
import './scanCache.css';

const FAULTS: Record<StoreFault, string> = {
  full: 'There was no room to keep the last scan whole.',
  newer: 'A newer version of Tracedrop keeps its scans here. They are left alone, and this version keeps none.',
  forbidden: 'This browser does not let the page keep anything, so every card is scanned anew.',
  damaged: 'What is kept could not be read or written. “Forget all” starts afresh.',
  busy: 'The browser’s storage does not answer. Closing other Tracedrop tabs may free it.',
};

const LAST_USED = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function ScanCacheDialog() {
  const settled = useLibrary(({ status }) => status.settled);
  const [last, setLast] = useState<{ attempt: number; fault?: StoreFault }>({ attempt: 0 });
  const { value: holdings } = useLoaded('holdings', `${last.attempt} ${settled}`, () =>
    ask(({ archive }) => archive.holdings()),
  );
  const forget = async (ids?: string[]) => {
    const fault = await ask(({ archive }) => archive.forget(ids));
    setLast(({ attempt }) => ({ attempt: attempt + 1, fault }));
  };
  const fault = last.fault ?? holdings?.fault;
  const scans = holdings?.scans ?? [];
  return (
    <Dialog title="Remembered scans" className="stacked scan-cache" onClose={() => showDialog(undefined)}>
      <p className="muted">
        This browser keeps a summary of each card that it scans, so that the card opens at once next time. A file that
        has changed is scanned again. Forgetting a scan never touches your files.
      </p>
      {fault && <Remark role="alert" severity="warning" text={FAULTS[fault]} />}
      {scans.length > 0 && <Cards scans={scans} onForget={(ids) => void forget(ids)} />}
      <div className="dialog-foot">
        <span role="status">{holdings ? usageOf(holdings) : 'Looking…'}</span>
        <Button disabled={scans.length === 0 && fault !== 'damaged'} onClick={() => void forget()}>
          Forget all
        </Button>
      </div>
    </Dialog>
  );
}

function sizeOf(scans: Holdings['scans']): string {
  return plainBytes(sumOf(scans, ({ storedBytes }) => storedBytes));
}

function usageOf({ scans, limitBytes }: Holdings): string {
  if (scans.length === 0) return 'Nothing is remembered.';
  return `${sizeOf(scans)} of at most ${plainBytes(limitBytes)}. The least recently used go first.`;
}

/** A card can hold hundreds of recordings, each with a scan of its own, so they are shown by what was dropped. */
function Cards({ scans, onForget }: { scans: Holdings['scans']; onForget: (ids: string[]) => void }) {
  const formats = useLibrary((library) => library.formats);
  const titleOf = (format: string) => formats.find(({ id }) => id === format)?.title ?? format;
  return (
    <div className="scan-cache-cards">
      <table className="small-table">
        <thead>
          <tr>
            <th>Dropped as</th>
            <th>Format</th>
            <th>Last used</th>
            <th className="number">Kept</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {Array.from(groupBy(scans, ({ label, usable }) => `${usable} ${label}`)).map(([key, own]) => {
            const { label, usable, usedAt } = own[0]!;
            return (
              <tr key={key}>
                <td>
                  {label} {!usable && <span className="muted">(by another version, not used)</span>}
                </td>
                <td>{listed([...new Set(own.map(({ format }) => titleOf(format)))])}</td>
                <td>{LAST_USED.format(usedAt)}</td>
                <td className="number">{sizeOf(own)}</td>
                <td className="number">
                  <LinkButton aria-label={`Forget ${label}`} onClick={() => onForget(own.map(({ id }) => id))}>
                    Forget
                  </LinkButton>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
