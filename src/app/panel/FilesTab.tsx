import { useMemo } from 'react';
import { baseName, parentPath } from '../../io/inputFile';
import type { Column, Table } from '../../model/document';
import type { Severity } from '../../model/finding';
import type { Recording, RecordingFile } from '../../model/recording';
import { ask } from '../engine/client';
import { useLoaded } from '../engine/useLoaded';
import { DataTable } from '../widgets/DataTable';
import { Loading } from '../widgets/Loading';
import { showPlace } from './places';
import { useTimeText } from './useTimeText';

const COLUMNS: Column[] = [
  { title: 'File' },
  { title: 'Role' },
  { title: 'Channel' },
  { title: 'Bytes', type: 'number' },
  { title: 'Start', type: 'time' },
  { title: 'End', type: 'time' },
  { title: 'Folder' },
];

export function useFiles(recording: Recording) {
  return useLoaded(recording.id, `${recording.state} ${recording.fileCount}`, () =>
    ask(({ inspector }) => inspector.files(recording.id)),
  );
}

export function FilesTab({ recording }: { recording: Recording }) {
  return <Loading of={useFiles(recording)}>{(files) => <FilesTable recording={recording} files={files} />}</Loading>;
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
