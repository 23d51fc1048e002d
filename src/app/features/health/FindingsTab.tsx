import { useMemo, useState } from 'react';
import { baseName } from '../../../io/inputFile';
import type { Column, Table } from '../../../model/document';
import type { Recording } from '../../../model/recording';
import { listed } from '../../../model/wording';
import { DataTable } from '../../core/controls/DataTable';
import { Checkbox } from '../../widgets/inputs';
import { FindingCard } from './FindingCard';
import { showPlace } from '../../core/places/places';
import { useTimeText } from '../../core/view/useTimeText';

const COLUMNS: Column[] = [
  { title: 'Kind' },
  { title: 'What' },
  { title: 'Count', type: 'number' },
  { title: 'Channels' },
  { title: 'Time', type: 'time' },
  { title: 'File' },
  { title: 'Byte', type: 'number' },
  { title: 'Line', type: 'number' },
];

export function FindingsTab({ recording }: { recording: Recording }) {
  const [each, setEach] = useState(false);
  const [picked, setPicked] = useState<number>();
  const timeText = useTimeText(recording);
  const { table, entries } = useMemo(() => {
    const entries = recording.findings.flatMap((finding) =>
      (each && finding.places.length > 0 ? finding.places : [finding.places[0]]).map((place, at) => ({
        finding,
        place,
        at,
      })),
    );
    const rows = entries.map(
      ({ finding: { kind, severity, message, count, channels }, place }): Table['rows'][number] => ({
        severity,
        place,
        cells: [
          kind,
          (each && place?.note) || message,
          each && place ? 1 : count,
          listed(channels, 3),
          place?.span?.start ?? null,
          place?.file ? baseName(place.file) : null,
          place?.offset ?? null,
          place?.line ?? null,
        ],
      }),
    );
    return { table: { columns: COLUMNS, rows }, entries };
  }, [recording, each]);
  const entry = entries[picked ?? -1];

  return (
    <>
      <DataTable
        label="Findings"
        table={table}
        timeText={timeText}
        onPick={({ place }, index) => {
          setPicked(index);
          if (place) showPlace(recording, place, 'either', entries[index]!.finding.channels);
        }}
        tools={
          <Checkbox
            checked={each}
            onChange={(on) => {
              setEach(on);
              setPicked(undefined);
            }}
          >
            {' '}
            Each occurrence
          </Checkbox>
        }
      />
      {entry && (
        <ul className="findings panel-foot">
          <FindingCard key={picked} recording={recording} finding={entry.finding} at={entry.at} />
        </ul>
      )}
    </>
  );
}
