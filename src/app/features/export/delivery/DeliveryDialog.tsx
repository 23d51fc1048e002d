import type { ReactNode } from 'react';
import { deliveryCommand } from '../../../../export/commandText';
import { STATION_FILE } from '../../../../export/delivery/manifest';
import { worstLevel } from '../../../../export/delivery/problems';
import { safeName } from '../../../../export/job';
import { stationOf } from '../../../../model/campaign';
import { counted, listed, plainBytes } from '../../../../model/wording';
import { saveBlob } from '../../../core/base/files';
import { showDelivery, useDelivering } from '../../../core/campaign/delivering';
import { showOverviewTable } from '../../../core/campaign/sheet';
import { useCampaign } from '../../../core/campaign/store';
import { copyText } from '../../../core/controls/clipboard';
import { ask } from '../../../core/engine/client';
import { useLibrary } from '../../../core/library/store';
import { Button, LinkButton } from '../../../widgets/Button';
import { Dialog } from '../../../widgets/Dialog';
import { Checkbox } from '../../../widgets/inputs';
import { Remark, SeverityMark } from '../../../widgets/SeverityMark';
import { useLoaded } from '../../../widgets/useLoaded';
import { droppedPath } from '../commandSource';
import { Waiting } from '../DataExport';
import { canPickFolder } from '../destinations';
import { MAX_DOWNLOAD_BYTES } from '../download';
import { OutcomeFoot } from '../Footer';
import { pickedFolder, zippedFolder } from './folders';
import { Problems, Stations } from './Preview';
import { runDelivery, stopDelivery, useDelivery } from './run';
import './delivery.css';

const MAX_NAMES = 24;

async function previewOf(stateOfHealth: boolean) {
  const paths = new Set(await Promise.all(useLibrary.getState().recordings.map(({ id }) => droppedPath(id))));
  const command = deliveryCommand(paths.size === 1 ? [...paths][0]! : '.', stateOfHealth);
  return { ...(await ask((coordinator) => coordinator.previewDelivery({ stateOfHealth }))), command };
}

async function ownFiles() {
  const { recordings } = useLibrary.getState();
  return (await Promise.all(recordings.map(({ id }) => ask(({ inspector }) => inspector.files(id))))).flat();
}

export function DeliveryDialog() {
  return useDelivering(({ open }) => open) && <OpenDialog />;
}

function OpenDialog() {
  const { stateOfHealth = false, outcome } = useDelivery();
  const busy = useDelivering(({ share }) => share !== undefined);
  const recordings = useLibrary((library) => library.recordings);
  const revisions = useLibrary(({ status }) => status.recordings.map(({ revision }) => revision).join());
  const unscanned = recordings.find(({ state }) => state !== 'exact');
  const { value: preview, error } = useLoaded(String(!unscanned), `${stateOfHealth} ${revisions}`, () =>
    unscanned ? Promise.resolve(undefined) : previewOf(stateOfHealth),
  );
  const out = useCampaign(({ entries }) => entries).flatMap(({ openId, row }) => (openId ? [] : stationOf(row)));
  const problems = outcome?.problems ?? preview?.problems;
  const isReady = !!preview && preview.stations.length > 0;
  const tooLarge = !!preview && preview.bytes > MAX_DOWNLOAD_BYTES;
  const zipName = `${safeName(recordings.find(({ site }) => site.cruise)?.site.cruise ?? 'delivery')}.zip`;
  const close = () => {
    showDelivery(false);
    useDelivery.setState({ outcome: undefined });
  };
  const toSheet = () => {
    close();
    showOverviewTable('sheet');
  };

  return (
    <Dialog title="Deliver to an archive" className="stacked export delivery" onClose={close}>
      <p className="muted">
        All open recordings as miniSEED day files in an SDS archive, with one StationXML and a manifest of checksums.
        Codes, positions and sensors come from <LinkButton onClick={toSheet}>the station sheet</LinkButton>.
      </p>
      <div className="delivery-body column breakable scroller" role="group" aria-label="Before writing" tabIndex={0}>
        {unscanned && <Waiting recording={unscanned} />}
        {error && <Remark className="invalid" role="alert" severity="error" text={error} />}
        {isReady && problems && (worstLevel(problems) ?? 'note') === 'note' && (
          <h3>
            <SeverityMark severity="good" /> Nothing is lacking
          </h3>
        )}
        {problems && <Problems problems={problems} />}
        {out.length > 0 && (
          <section aria-label="Cards that are not open">
            <h3>
              <SeverityMark severity="unknown" label="not open" /> Cards that are not open
            </h3>
            <p>
              <strong>{listed(out, MAX_NAMES)}:</strong> Not written now.
              {canPickFolder() && ' Cards can go to the same folder in turn: what it holds already stays.'}
            </p>
          </section>
        )}
        {isReady && <Stations stations={preview.stations} />}
      </div>
      <fieldset className="delivery-options row" disabled={busy}>
        <Checkbox
          className="field"
          title="Battery, humidity, temperature and mass positions, as channels of their own"
          checked={stateOfHealth}
          onChange={(on) => useDelivery.setState({ stateOfHealth: on, outcome: undefined })}
        >
          With state of health
        </Checkbox>
        <span className="spacer" />
        {isReady && (
          <span className="muted">
            {counted(new Set(preview.stations.map(({ code }) => code)).size, 'station')}, about{' '}
            {plainBytes(Number(preview.bytes.toPrecision(2)))}
          </span>
        )}
      </fieldset>
      {tooLarge && !canPickFolder() && (
        <p>
          This browser cannot write to a folder, and downloads up to {plainBytes(MAX_DOWNLOAD_BYTES)}. Save the station
          sheet as stations.csv, and run this beside what you dropped: <code>{preview.command}</code>
        </p>
      )}
      <Foot>
        <Button
          disabled={!preview}
          title={preview?.command}
          onClick={() => void copyText(preview!.command, 'the command')}
        >
          Copy command
        </Button>
        <Button
          disabled={!preview?.stationXml}
          title="Only the metadata"
          onClick={() => saveBlob(STATION_FILE, new Blob([preview!.stationXml!], { type: 'application/xml' }))}
        >
          Save StationXML
        </Button>
        <Button
          className={canPickFolder() ? undefined : 'primary'}
          disabled={!isReady || tooLarge}
          title={`As a zip, up to ${plainBytes(MAX_DOWNLOAD_BYTES)}`}
          onClick={() => void runDelivery(() => zippedFolder(zipName))}
        >
          Download
        </Button>
        {canPickFolder() && (
          <Button
            className="primary"
            disabled={!isReady}
            title="A new one, or that of an earlier delivery"
            onClick={() => void runDelivery(() => pickedFolder(ownFiles))}
          >
            Write to a folder…
          </Button>
        )}
      </Foot>
    </Dialog>
  );
}

function Foot({ children }: { children: ReactNode }) {
  const { outcome, stopping } = useDelivery();
  const share = useDelivering((delivering) => delivering.share);
  return (
    <OutcomeFoot outcome={outcome}>
      {share === undefined ? (
        children
      ) : (
        <>
          <progress aria-label="Delivery" value={share} />
          <span className="number">{Math.floor(100 * share)} %</span>
          <Button autoFocus disabled={stopping} onClick={stopDelivery}>
            Stop
          </Button>
        </>
      )}
    </OutcomeFoot>
  );
}
