import { safeName } from '../../../export/job';
import type { KindOptions } from '../../../export/request';
import type { Recording } from '../../../model/recording';
import { counted, plainBytes } from '../../../model/wording';
import { tell } from '../../core/engine/client';
import { useLibrary } from '../../core/library/store';
import { copyText } from '../../core/controls/clipboard';
import { Remark } from '../../widgets/SeverityMark';
import { Button, LinkButton } from '../../widgets/Button';
import { Checkbox } from '../../widgets/inputs';
import { ChannelList } from './ChannelList';
import { pickFile, pickFolder, streamingFor } from './destinations';
import { download, MAX_DOWNLOAD_BYTES, MAX_DOWNLOAD_FILES } from './download';
import { Fields } from './Fields';
import { Footer } from './Footer';
import { requestOf } from './request';
import { runExport, useRun } from './run';
import { choose, useExport } from './store';
import { usePlan } from './usePlan';

const MAX_NAMES = 100;
const NO_COMMAND = 'The channels have different filters, so no one command does this.';

export function DataExport({ kind, recordings }: { kind: KindOptions['kind']; recordings: readonly Recording[] }) {
  const choices = useExport();
  const busy = useRun(({ active }) => active !== undefined);
  const remarks = useRun(({ outcome }) => outcome?.remarks);
  const listed = recordings.map((recording) => ({ recording, request: requestOf(choices, kind, recording) }));
  const ticked = listed.filter(({ request }) => request.channels.length > 0);
  // With no channel at all, the plan of the first says so.
  const parts = ticked.length > 0 ? ticked : listed.slice(0, 1);
  const unscanned = parts.find(({ recording }) => recording.state !== 'exact');
  const { plan, error } = usePlan(parts);

  const streaming = streamingFor(plan?.files ?? [], plan?.own ?? []);
  const tooLarge = !!plan && (plan.bytes > MAX_DOWNLOAD_BYTES || plan.files.length > MAX_DOWNLOAD_FILES);
  const command = plan?.command;
  const zipName = `${parts.length > 1 ? `${parts.length}-recordings` : safeName(parts[0]!.recording.name)}.zip`;
  const save = () =>
    plan &&
    runExport(plan.deliveries, () =>
      streaming === 'file' ? pickFile(plan.files[0]!, plan.own) : pickFolder(plan.files, plan.own, choices.replace),
    );

  return (
    <>
      <fieldset className="export-choices" disabled={busy} onChange={() => useRun.setState({ outcome: undefined })}>
        <ChannelList parts={listed} />
        <Fields parts={parts} />
      </fieldset>
      <section className="export-preview column breakable scroller" aria-label="What will be written" tabIndex={0}>
        {unscanned && <Waiting recording={unscanned.recording} />}
        {error && <Remark className="invalid" role="alert" severity="error" text={error} />}
        {plan && (
          <strong>
            {counted(plan.files.length, 'file')}, about {plainBytes(Number(plan.bytes.toPrecision(2)))}
          </strong>
        )}
        {remarks?.map((remark) => (
          <p key={remark}>{remark}</p>
        ))}
        {plan?.notices.map((notice) => (
          <Remark key={notice} severity="warning" text={notice} />
        ))}
        {plan && !streaming && (
          <p className={tooLarge ? undefined : 'muted'}>
            This browser cannot stream to disk, so it downloads up to {plainBytes(MAX_DOWNLOAD_BYTES)}
            {tooLarge
              ? '. Choose less, or run this beside what you dropped:'
              : plan.files.length > 1
                ? ', as a zip.'
                : '.'}
          </p>
        )}
        {tooLarge && !streaming && <code>{command ?? NO_COMMAND}</code>}
        <ul className="export-names muted">
          {plan?.files.slice(0, MAX_NAMES).map((name) => (
            <li key={name}>
              <code>{name}</code>
            </li>
          ))}
          {plan && plan.files.length > MAX_NAMES && <li>and {plan.files.length - MAX_NAMES} more</li>}
        </ul>
      </section>
      <Footer>
        {plan && streaming === 'folder' && (
          <Checkbox
            className="field"
            title="Files of the same names in that folder, but never the recording's own"
            checked={choices.replace}
            onChange={(on) => choose({ replace: on })}
          >
            Replace files
          </Checkbox>
        )}
        <Button
          disabled={!command}
          title={plan && (command ?? NO_COMMAND)}
          onClick={() => void copyText(command!, 'the command')}
        >
          Copy command
        </Button>
        <Button
          className={streaming ? undefined : 'primary'}
          disabled={!plan || tooLarge}
          title={`Up to ${plainBytes(MAX_DOWNLOAD_BYTES)}; several files come as a zip`}
          onClick={() => void runExport(plan!.deliveries, () => download(zipName))}
        >
          Download
        </Button>
        {streaming && (
          <Button className="primary" disabled={!plan} onClick={() => void save()}>
            {streaming === 'file' ? 'Save as…' : 'Save to a folder…'}
          </Button>
        )}
      </Footer>
    </>
  );
}

export function Waiting({ recording }: { recording: Recording }) {
  const { state, doneBytes, totalBytes } = useLibrary(({ status }) => status.progress);
  const halted = recording.state === 'stopped' || state === 'paused';
  return (
    <p className="late">
      An export needs the whole scan, which has read {Math.floor((100 * doneBytes) / (totalBytes || 1))} %.{' '}
      {halted && <LinkButton onClick={() => tell(({ scan }) => scan.resume())}>Resume it</LinkButton>}
    </p>
  );
}
