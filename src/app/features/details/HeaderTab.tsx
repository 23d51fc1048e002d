import { useRef, useState } from 'react';
import { parseNumber } from '../../../io/typed/number';
import { baseName } from '../../../io/inputFile';
import type { Recording, RecordingFile } from '../../../model/recording';
import type { HeaderField } from '../../../model/structure';
import { plainBytes } from '../../../model/wording';
import { ask } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { notify } from '../../core/base/notices';
import { IconButton } from '../../widgets/Icon';
import { Loading } from '../../widgets/Loading';
import { useSize } from '../../widgets/useSize';
import { Button } from '../../widgets/Button';
import { Select } from '../../widgets/inputs';
import { FieldTable } from './FieldTable';
import { useFiles } from './FilesTab';
import { HexView, holds } from './HexView';
import { showPlace } from '../../core/places/places';
import { showBytes, usePanel } from '../../core/routing/panel';
import { StructureTable } from './StructureTable';
import './details.css';

const PAGE_BYTES = 1024;
/** From this width on there is room for 16 bytes a row beside the fields. */
const WIDE_PX = 860;
/** More files than this are chosen in the table of files. */
const MAX_LISTED_FILES = 500;

export function HeaderTab({ recording }: { recording: Recording }) {
  return (
    <Loading of={useFiles(recording)}>
      {(files) =>
        files.length > 0 ? (
          <FileInspector recording={recording} files={files} />
        ) : (
          <p className="placeholder">This recording has no files.</p>
        )
      }
    </Loading>
  );
}

function FileInspector({ recording, files }: { recording: Recording; files: RecordingFile[] }) {
  const { path = files[0]!.path, offset = 0, length = offset > 0 ? 1 : 0 } = usePanel((panel) => panel.bytes) ?? {};
  const index = files.findIndex((file) => file.path === path);
  const near =
    files.length <= MAX_LISTED_FILES
      ? files
      : files.slice(Math.max(0, index - MAX_LISTED_FILES / 2), index + MAX_LISTED_FILES / 2);
  const choices = (index < 0 ? [{ path }, ...near] : near).map((one) => ({
    value: one.path,
    label: baseName(one.path),
  }));
  const document = recording.documents.find(({ file }) => file === path);
  return (
    <>
      <div className="tools">
        <IconButton
          icon="left"
          label="Previous file"
          disabled={index <= 0}
          onClick={() => showBytes(files[index - 1]!.path, 0)}
        />
        <Select aria-label="File" title={path} choices={choices} value={path} onChange={(to) => showBytes(to)} />
        <IconButton
          icon="right"
          label="Next file"
          disabled={index >= files.length - 1}
          onClick={() => showBytes(files[index + 1]!.path, 0)}
        />
        {document && (
          <Button onClick={() => showPlace(recording, { file: path }, 'source')}>
            Show as {document.kind === 'tree' ? 'a tree' : 'text'}
          </Button>
        )}
      </div>
      <BytesInspector key={path} recording={recording} path={path} offset={offset} length={length} />
      <StructureTable key={`table ${path}`} recording={recording} path={path} onPick={(at) => showBytes(path, at)} />
    </>
  );
}

function BytesInspector({
  recording: { id },
  path,
  offset,
  length,
}: {
  recording: Recording;
  path: string;
  offset: number;
  length: number;
}) {
  const element = useRef<HTMLDivElement>(null);
  const { width } = useSize(element);
  const [lit, setLit] = useState<HeaderField>();
  const loaded = useLoaded(path, offset, async () => {
    const structure = await ask(({ inspector }) => inspector.structureAt(id, path, offset));
    // The page starts with the structure where the offset is near its start, so that a header is not cut in two.
    const anchor =
      structure && offset >= structure.offset && offset - structure.offset < PAGE_BYTES / 2
        ? structure.offset
        : offset - (offset % (PAGE_BYTES / 2));
    const start = anchor - (anchor % 16);
    return { structure, start, ...(await ask(({ inspector }) => inspector.bytes(id, path, start, PAGE_BYTES))) };
  });
  const jump = (text: string, size: number) => {
    const typed = /^\s*0x[\da-f]+\s*$/i.test(text) ? Number(text) : (parseNumber(text, 'thousands').value ?? NaN);
    if (Number.isInteger(typed) && typed >= 0 && typed < size) showBytes(path, typed);
    else notify(`Type a byte offset below ${size}, in decimal or as 0x1F.`);
  };

  return (
    <div ref={element} className="bytes-inspector">
      <Loading of={loaded}>
        {({ structure, start, bytes, size }) => (
          <>
            {structure ? (
              <FieldTable
                structure={structure}
                lit={lit}
                onLight={setLit}
                onPick={(field) =>
                  holds({ offset: start, length: bytes.length }, field.offset) ||
                  showBytes(path, field.offset, field.length)
                }
              />
            ) : (
              <p className="placeholder">No header or record stands here.</p>
            )}
            <div className="hex-pane column">
              <div className="tools">
                <IconButton
                  icon="left"
                  label="Earlier bytes"
                  disabled={start === 0}
                  onClick={() => showBytes(path, Math.max(0, start - PAGE_BYTES))}
                />
                <input
                  key={offset}
                  aria-label="Byte offset"
                  defaultValue={offset}
                  onKeyDown={({ key, currentTarget }) => key === 'Enter' && jump(currentTarget.value, size)}
                />
                <IconButton
                  icon="right"
                  label="Later bytes"
                  disabled={start + PAGE_BYTES >= size}
                  onClick={() => showBytes(path, start + PAGE_BYTES)}
                />
                <span className="muted">of {plainBytes(size)}</span>
              </div>
              <HexView
                bytes={bytes}
                start={start}
                perRow={width >= WIDE_PX ? 16 : 8}
                fields={structure?.fields ?? []}
                lit={lit}
                marked={{ offset, length }}
                onHover={(at) =>
                  setLit(at === undefined ? undefined : structure?.fields.findLast((field) => holds(field, at)))
                }
                onPick={(at) => showBytes(path, at)}
              />
            </div>
          </>
        )}
      </Loading>
    </div>
  );
}
