import { useMemo } from 'react';
import type { Table } from '../../../model/document';
import { ask, tell } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { showDialog } from '../../core/base/notices';
import { DataTable } from '../../core/controls/DataTable';
import { Dialog } from '../../widgets/Dialog';
import { Button } from '../../widgets/Button';
import { useLibrary } from '../../core/library/store';

const COLUMNS = [{ title: 'File' }, { title: 'Why it was skipped' }];

function useSkipped() {
  const status = useLibrary((library) => library.status);
  return useLoaded('skipped', `${status.skippedCount} ${status.settled}`, () => ask(({ library }) => library.skipped()))
    .value;
}

export function SkippedDialog() {
  const skipped = useSkipped();
  const table = useMemo<Table>(
    () => ({ columns: COLUMNS, rows: (skipped ?? []).map(({ path, reason }) => ({ cells: [path, reason] })) }),
    [skipped],
  );
  const clear = () => {
    tell(({ library }) => library.forgetSkipped());
    showDialog(undefined);
  };
  return (
    <Dialog title="Skipped files" className="dialog-table" onClose={() => showDialog(undefined)}>
      <DataTable label="Skipped files" table={table} tools={<Button onClick={clear}>Clear the list</Button>} />
    </Dialog>
  );
}
