import { useMemo } from 'react';
import { baseName, parentPath } from '../../../io/inputFile';
import type { Column, Table } from '../../../model/document';
import type { Severity } from '../../../model/finding';
import type { Recording, RecordingFile } from '../../../model/recording';
import { ask } from '../../core/engine/client';
import { useLoadedLive } from '../../core/engine/useLoadedLive';
import { useFollow } from '../../core/follow/store';
import { dataRevisionOf, useLibrary } from '../../core/library/store';
import { DataTable } from '../../core/controls/DataTable';
import { Loading } from '../../widgets/Loading';
import { showPlace } from '../../core/places/places';
import { useTimeText } from '../../core/view/useTimeText';

const COLUMNS: Column[] = [
  { title: 'File' },
  { title: 'Role' },
  { title: 'Channel' },
  { title: 'Bytes', type: 'number' },
  { title: 'Start', type: 'time' },
  { title: 'End', type: 'time' },
  { title: 'Folder' },
];

/** A table of many files is too costly to make again at every look. */
const REFRESH_INTERVAL_MS = 2000;

export function useFiles({ id, state, fileCount }: Recording) {
  const turn = useFollow(({ state: follow, liveness, nowMs }) =>
    follow === 'following' && liveness?.has(id) ? Math.floor(nowMs / REFRESH_INTERVAL_MS) : undefined,
  );
  const revision = useLibrary((library) =>
    state === 'exact' && turn === undefined ? dataRevisionOf(library, id) : '',
  );
  return useLoadedLive(id, { chose: `${state} ${fileCount}`, growth: `${turn} ${revision}` }, () =>
    ask(({ inspector }) => inspector.files(id, turn !== undefined)),
  );
}

export function FilesTab({ recording }: { recording: Recording }) {
  const isFollowed = useFollow(({ liveness }) => liveness?.has(recording.id));
  return (
    <>
      <Loading of={useFiles(recording)}>{(files) => <FilesTable recording={recording} files={files} />}</Loading>
      {isFollowed && (
        <p className="table-note">
          Start and End are kept up to date for the channels in use, and for the others when following ends.
        </p>
      )}
    </>
  );
}

function FilesTable({ recording, files }: { recording: Recording; files: RecordingFile[] }) {
  const timeText = useTimeText(recording);
  const { findings } = recording;
  const table = useMemo((): Table => {
    const worst = new Map<string | undefined, Severity>();
    for (const { severity, places } of findings.toReversed()) for (const { file } of places) worst.set(file, severity);
    const rows = files.map(({ path, role, channel, size, span }) => ({
      cells: [
        baseName(path),
        role,
        channel ?? null,
        size ?? null,
        span?.start ?? null,
        span?.end ?? null,
        parentPath(path),
      ],
      place: { file: path },
      severity: worst.get(path),
    }));
    return { columns: COLUMNS, rows };
  }, [files, findings]);
  return (
    <DataTable
      label="Files"
      table={table}
      timeText={timeText}
      onPick={({ place }) => place && showPlace(recording, place, 'source')}
    />
  );
}
