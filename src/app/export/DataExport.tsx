import { useEffect } from 'react';
import { commandText } from '../../export/commandText';
import { safeName } from '../../export/job';
import type { ExportRequest, KindOptions } from '../../export/request';
import type { Recording, RecordingFile } from '../../model/recording';
import { counted, plainBytes } from '../../model/wording';
import { ask, tell } from '../engine/client';
import { useLoadedLive } from '../engine/useLoadedLive';
import { dataRevisionOf, useLibrary } from '../library/store';
import { useAlsoInUse } from '../view/focus';
import { copyText } from '../widgets/clipboard';
import { SeverityMark } from '../widgets/SeverityMark';
import { ChannelList } from './ChannelList';
import { pickFile, pickFolder, streamingFor } from './destinations';
import { download, MOST_DOWNLOAD_BYTES, MOST_DOWNLOAD_FILES } from './download';
import { Fields } from './Fields';
import { Footer } from './Footer';
import { requestOf } from './request';
import { runExport, useRun } from './run';
import { choose, useExport } from './store';

const MOST_NAMES = 100;

/** Has the engine scan these channels too: a dirfile's derived ones are read only while in use. */
function useScanOf({ recording, channels }: ExportRequest): void {
  const key = JSON.stringify(channels);
  useEffect(() => {
    const ids = JSON.parse(key) as string[];
    useAlsoInUse.setState({ export: ids.map((channel) => ({ recording, channel })) });
    return () => useAlsoInUse.setState({ export: [] });
  }, [recording, key]);
}

/** What was dropped, by its name. The page cannot know where that lies. */
function droppedName([first]: readonly RecordingFile[]): string {
  return first?.path.split('/')[0] ?? 'PATH';
}

export function DataExport({ kind, recording }: { kind: KindOptions['kind']; recording: Recording }) {
  const choices = useExport();
  const busy = useRun(({ active }) => active !== undefined);
  const remarks = useRun(({ outcome }) => outcome?.remarks);
  const request = requestOf(choices, kind, recording);
  useScanOf(request);
  const scanned = recording.state === 'exact';
  const growth = useLibrary((library) => String(scanned && dataRevisionOf(library, recording.id)));
  const own = useLoadedLive(recording.id, { growth }, () =>
    ask(({ inspector }) => inspector.files(recording.id)),
  ).value;
  const { value: preview, error } = useLoadedLive(JSON.stringify([request, scanned]), { growth }, () =>
    scanned ? ask((coordinator) => coordinator.previewExport(request)) : Promise.resolve(undefined),
  );

  const ready = preview && own && { ...preview, own };
  const streaming = streamingFor(preview?.files ?? [], own ?? []);
  const tooLarge = !!preview && (preview.bytes > MOST_DOWNLOAD_BYTES || preview.files.length > MOST_DOWNLOAD_FILES);
  const command = ready && commandText(droppedName(ready.own), recording, request, ready);
  const unread = recording.findings.find((finding) => finding.kind === 'unreadable');
  const notices = [...(preview?.notices ?? []), ...(unread ? [`The export may be incomplete. ${unread.message}`] : [])];
  const save = () =>
    ready &&
    runExport(request, () =>
      streaming === 'file' ? pickFile(ready.files[0]!, ready.own) : pickFolder(ready.files, ready.own, choices.replace),
    );

  return (
    <>
      <fieldset className="export-choices" disabled={busy} onChange={() => useRun.setState({ outcome: undefined })}>
        <ChannelList recording={recording} request={request} />
        <Fields recording={recording} request={request} />
      </fieldset>
      <section className="export-preview scroller" aria-label="What will be written" tabIndex={0}>
        {!scanned && <Waiting recording={recording} />}
        {error && (
          <p className="invalid" role="alert">
            <SeverityMark severity="error" /> {error}
          </p>
        )}
        {preview && (
          <strong>
            {counted(preview.files.length, 'file')}, about {plainBytes(Number(preview.bytes.toPrecision(2)))}
          </strong>
        )}
        {remarks?.map((remark) => (
          <p key={remark}>{remark}</p>
        ))}
        {notices.map((notice) => (
          <p key={notice}>
            <SeverityMark severity="warning" /> {notice}
          </p>
        ))}
        {preview && !streaming && (
          <p className={tooLarge ? undefined : 'muted'}>
            This browser cannot stream to disk, so it downloads up to {plainBytes(MOST_DOWNLOAD_BYTES)}
            {tooLarge
              ? '. Choose less, or run this beside what you dropped:'
              : preview.files.length > 1
                ? ', as a zip.'
                : '.'}
          </p>
        )}
        {tooLarge && !streaming && (
          <code>{command ?? 'The channels have different filters, so no one command does this.'}</code>
        )}
        <ul className="export-names">
          {preview?.files.slice(0, MOST_NAMES).map((name) => (
            <li key={name}>
              <code>{name}</code>
            </li>
          ))}
          {preview && preview.files.length > MOST_NAMES && <li>and {preview.files.length - MOST_NAMES} more</li>}
        </ul>
      </section>
      <Footer>
        {preview && streaming === 'folder' && (
          <label className="field" title="Files of the same names in that folder, but never the recording's own">
            <input
              type="checkbox"
              checked={choices.replace}
              onChange={({ target }) => choose({ replace: target.checked })}
            />
            Replace files
          </label>
        )}
        <button
          type="button"
          disabled={!command}
          title={command}
          onClick={() => void copyText(command!, 'the command')}
        >
          Copy command
        </button>
        <button
          type="button"
          className={streaming ? undefined : 'primary'}
          disabled={!ready || tooLarge}
          title={`Up to ${plainBytes(MOST_DOWNLOAD_BYTES)}; several files come as a zip`}
          onClick={() => void runExport(request, () => download(`${safeName(recording.name)}.zip`))}
        >
          Download
        </button>
        {streaming && (
          <button type="button" className="primary" disabled={!ready} onClick={() => void save()}>
            {streaming === 'file' ? 'Save as…' : 'Save to a folder…'}
          </button>
        )}
      </Footer>
    </>
  );
}

function Waiting({ recording }: { recording: Recording }) {
  const { state, doneBytes, totalBytes } = useLibrary(({ status }) => status.progress);
  const halted = recording.state === 'stopped' || state === 'paused';
  return (
    <p className="late">
      An export needs the whole scan, which has read {Math.floor((100 * doneBytes) / (totalBytes || 1))} %.{' '}
      {halted && (
        <button type="button" className="link" onClick={() => tell(({ engine }) => engine.resume())}>
          Resume it
        </button>
      )}
    </p>
  );
}
