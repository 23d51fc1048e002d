import { type ReactNode, useMemo, useState } from 'react';
import type { Table } from '../../../model/document';
import { plainBytes } from '../../../model/wording';
import { DataTable } from '../../core/controls/DataTable';
import { Dialog } from '../../widgets/Dialog';
import { Remark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';
import { openAddress } from './opening';
import { type Caveat, type HostedPrompt, showPrompt, useHosted } from './store';
import './hosted.css';

const FINDING_COLUMNS = [{ title: 'Recording' }, { title: 'Severity' }, { title: 'Finding, as published' }];

const close = () => showPrompt(undefined);

export function HostedDialog() {
  const { prompt, caveat } = useHosted();
  switch (prompt?.kind) {
    case 'address':
      return <AddressDialog />;
    case 'origin':
      return <OriginDialog {...prompt} />;
    case 'size':
      return <SizeDialog {...prompt} />;
    case 'fault':
      return <FaultDialog {...prompt} />;
    case 'caveat':
      return caveat ? <CaveatDialog {...caveat} /> : null;
    default:
      return null;
  }
}

type Prompt<Kind> = Extract<HostedPrompt, { kind: Kind }>;

function Question({
  title,
  action,
  onAction,
  children,
}: {
  title: string;
  action?: string;
  onAction: () => void;
  children: ReactNode;
}) {
  return (
    <Dialog title={title} className="hosted" onClose={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onAction();
        }}
      >
        {children}
        <div className="dialog-foot">
          <Button onClick={close}>Cancel</Button>
          {action && (
            <button type="submit" className="primary">
              {action}
            </button>
          )}
        </div>
      </form>
    </Dialog>
  );
}

function agree(answer: (yes: boolean) => void): void {
  answer(true);
  close();
}

function reopen(address: string, typed: boolean): void {
  close();
  void openAddress(address, typed);
}

function AddressDialog() {
  const [address, setAddress] = useState('');
  return (
    <Question title="Open a web address" action="Open" onAction={() => reopen(address, true)}>
      <label>
        The address of a recording, a zip, or a listing from <code>tracedrop index</code>
        <input
          type="url"
          required
          // A dialog takes the focus when it is shown, and gives it to the element with this attribute.
          ref={(input) => input?.setAttribute('autofocus', '')}
          placeholder="https://example.org/campaign/tracedrop.json"
          value={address}
          onChange={({ target }) => setAddress(target.value)}
        />
      </label>
      <p className="muted">The page will contact that site, and fetch only what you look at.</p>
    </Question>
  );
}

function OriginDialog({ url, answer }: Prompt<'origin'>) {
  const { host } = new URL(url);
  return (
    <Question title="Open data from another site?" action={`Contact ${host}`} onAction={() => agree(answer)}>
      <p>This link asks for:</p>
      <code>{url}</code>
      <p className="muted">
        Nothing has been fetched yet. <strong>{host}</strong>, and any site that it passes requests on to, will learn
        your network address and which parts you look at. None of your files is sent.
      </p>
    </Question>
  );
}

function SizeDialog({ name, bytes, isExact, answer }: Prompt<'size'>) {
  const action = `${isExact ? 'Fetch' : 'Fetch and scan'} ${plainBytes(bytes)}`;
  return (
    <Question title={`Fetch ${plainBytes(bytes)}?`} action={action} onAction={() => agree(answer)}>
      <code>{name}</code>
      {isExact ? (
        <p>
          Opening this listing needs more than its summaries, as when recordings overlap or lie in a compressed zip.
        </p>
      ) : (
        <>
          <p>
            Files that are compressed in a zip can only be read in order, so there is no preview without fetching them.
          </p>
          <p className="muted">
            A later zoom may fetch parts again. A zip that only stores its files (<code>zip -0</code>) needs none of
            this.
          </p>
        </>
      )}
    </Question>
  );
}

function FaultDialog({ address, cause, canRetry }: Prompt<'fault'>) {
  return (
    <Question
      title="The data cannot be opened"
      action={canRetry ? 'Try again' : undefined}
      onAction={() => reopen(address, false)}
    >
      <code>{address}</code>
      <Remark role="alert" severity="error" text={`${cause.charAt(0).toUpperCase() + cause.slice(1)}.`} />
    </Question>
  );
}

function CaveatDialog({ text, findings }: Caveat) {
  const table = useMemo<Table>(
    () => ({
      columns: FINDING_COLUMNS,
      rows: findings.map(({ recording, severity, message }) => ({ cells: [recording, severity, message] })),
    }),
    [findings],
  );
  return (
    <Dialog
      title="About this listing"
      className={findings.length > 0 ? 'dialog-table hosted' : 'hosted'}
      onClose={close}
    >
      <Remark severity="warning" text={text} />
      {findings.length > 0 && <DataTable label="Findings as published" table={table} />}
    </Dialog>
  );
}
