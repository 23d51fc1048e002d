import type { Document, DocumentInfo } from '../../../model/document';
import type { Recording } from '../../../model/recording';
import { ask } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { DataTable } from '../../core/controls/DataTable';
import { Loading } from '../../widgets/Loading';
import { Button } from '../../widgets/Button';
import { Select } from '../../widgets/inputs';
import { Curves } from './Curves';
import { JsonTree } from './JsonTree';
import { showPlace } from '../../core/places/places';
import { showBytes, showDocument, usePanel } from '../../core/routing/panel';
import { TextView } from './TextView';
import { useTimeText } from '../../core/view/useTimeText';
import './details.css';

export function documentsOf({ documents }: Recording, tab: 'logs' | 'metadata'): DocumentInfo[] {
  return documents.filter(({ kind }) => (kind === 'log') === (tab === 'logs'));
}

export function DocumentsTab({ recording, tab }: { recording: Recording; tab: 'logs' | 'metadata' }) {
  const chosen = usePanel((panel) => panel.document);
  const documents = documentsOf(recording, tab);
  const info = documents.find(({ id }) => id === chosen?.id) ?? documents[0];
  if (!info) return <p className="placeholder">This recording has no {tab}.</p>;
  return (
    <>
      <div className="tools">
        <Select
          aria-label="Document"
          choices={documents.map(({ id, title }) => ({ value: id, label: title }))}
          value={info.id}
          onChange={(_, index) => showDocument(documents[index]!)}
        />
        {info.file && <Button onClick={() => showBytes(info.file!)}>Bytes</Button>}
      </div>
      <LoadedDocument
        key={info.id}
        recording={recording}
        info={info}
        line={info.id === chosen?.id ? chosen.line : undefined}
      />
    </>
  );
}

function LoadedDocument({ recording, info, line }: { recording: Recording; info: DocumentInfo; line?: number }) {
  const timeText = useTimeText(recording);
  // A growing recording is described anew twice a second, which is too often to load a long document again.
  const revision = `${recording.state} ${recording.fileCount} ${recording.events.length} ${recording.findings.map(({ message }) => message).join()}`;
  const loaded = useLoaded(`${recording.id} ${info.id}`, revision, () =>
    ask<Document>(({ inspector }) => inspector.document(recording.id, info.id)),
  );
  const show = (document: Document) => {
    switch (document.kind) {
      case 'tree':
        return <JsonTree label={info.title} value={document.value} />;
      case 'table':
        return (
          <DataTable
            label={info.title}
            table={document.table}
            timeText={timeText}
            onPick={({ place }) => place && showPlace(recording, place)}
          />
        );
      case 'curves':
        return (
          <div className="scroller prose" tabIndex={0} role="group" aria-label={info.title}>
            <Curves curves={document.curves} />
          </div>
        );
      default:
        return (
          <>
            {document.note && <p className="table-note">{document.note}</p>}
            <TextView
              label={info.title}
              lines={document.lines}
              line={line}
              onPickTime={(time) => showPlace(recording, { span: { start: time, end: time } })}
            />
          </>
        );
    }
  };
  return <Loading of={loaded}>{show}</Loading>;
}
