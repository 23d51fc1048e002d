import { useState } from 'react';
import type { Recording } from '../../../model/recording';
import { ask } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { DataTable } from '../../core/controls/DataTable';
import { IconButton } from '../../widgets/Icon';
import { showPlace } from '../../core/places/places';
import { useTimeText } from '../../core/view/useTimeText';

/** A file's frames, records or packets, a page at a time. */
export function StructureTable({
  recording,
  path,
  onPick,
}: {
  recording: Recording;
  path: string;
  onPick: (offset: number) => void;
}) {
  const [starts, setStarts] = useState([0]);
  const from = starts.at(-1)!;
  const timeText = useTimeText(recording);
  const { value: page } = useLoaded(path, `${from} ${recording.state}`, () =>
    ask(({ inspector }) => inspector.structures(recording.id, path, from)),
  );
  if (!page || (page.rows.length === 0 && from === 0)) return null;
  const { next } = page;
  return (
    <div className="panel-foot structure-table">
      <DataTable
        label={page.title}
        table={page}
        timeText={timeText}
        onPick={({ place }) => {
          if (place?.span) showPlace(recording, { span: place.span });
          if (place?.offset !== undefined) onPick(place.offset);
        }}
        tools={
          <>
            <strong className="table-title">{page.title}</strong>
            {(next !== undefined || starts.length > 1) && (
              <span className="stepper">
                <IconButton
                  icon="left"
                  label="Earlier rows"
                  disabled={starts.length === 1}
                  onClick={() => setStarts(starts.slice(0, -1))}
                />
                page {starts.length}
                <IconButton
                  icon="right"
                  label="Later rows"
                  disabled={next === undefined}
                  onClick={() => setStarts([...starts, next!])}
                />
              </span>
            )}
          </>
        }
      />
    </div>
  );
}
