import { version } from '../../../../package.json';
import { campaignCsv } from '../../../export/campaignCsv';
import { type ReportEntry, reportHtml } from '../../../export/report';
import { stationCsv } from '../../../export/stationCsv';
import { REPORT_COLUMNS } from '../../../export/reportSection';
import { campaignFile } from '../../../health/campaignFile';
import { choicesInForce } from '../../../health/campaignSensors';
import { noiseSummaries } from '../../../health/noiseSummary';
import { outliersOf } from '../../../health/outliers';
import { openEntry } from '../../../health/reportSnapshot';
import { thresholdFacts } from '../../../health/thresholds';
import { responseOf } from '../../../model/calibration';
import { type CampaignRow, elevationOf, networkOf, stationOf } from '../../../model/campaign';
import { cruiseOf, sensorOf, sheetOf } from '../../../model/campaignSheet';
import { mapConcurrently } from '../../../model/collections';
import { mainNoiseChannels } from '../../../model/noise';
import type { NoiseSummary } from '../../../model/reportSnapshot';
import { SHEET_SENSORS } from '../../../model/station';
import { isCode } from '../../../model/stationList';
import { causeOf } from '../../../model/wording';
import { saveText } from '../base/files';
import { eventsToSave } from '../events/files';
import { useEvents } from '../events/lists';
import { stationComparison } from './arrivals';
import { sectionNow } from './sectionFigure';
import { sharpenedNow } from './sharpening';
import { takesValue } from './sheet';
import { summaryNow } from './soundings';
import { waitingRows } from './stationLists';
import { useVerdicts } from './verdicts';
import { useThresholds } from './thresholds';
import { notify } from '../base/notices';
import { type Entry, judgedIdOf, useCampaign } from './entries';
import { snapshotOf, rowsToSave } from './store';

const SLOW_MS = 1500;

const campaignName = () => `campaign ${new Date().toISOString().slice(0, 10)}`;
const rowsOf = (entries: readonly Entry[]) => entries.map(({ row }) => row);

function withCruise(row: CampaignRow): CampaignRow {
  return { ...row, cruise: cruiseOf(row, rowsOf(useCampaign.getState().entries)) };
}

async function reportEntries(entries: readonly Entry[]): Promise<ReportEntry[]> {
  const outliers = outliersOf(rowsOf(entries));
  const { judged } = useVerdicts.getState();
  return mapConcurrently(entries, async (entry) => {
    const row = withCruise(entry.row);
    const open = judged.get(judgedIdOf(entry) ?? '');
    const sounding = open && (await summaryNow(open.recording));
    // The row may only now have learnt how far its sounding is good.
    const { goodTo } = useCampaign.getState().open.get(entry.openId ?? '')?.row ?? row;
    const about = open
      ? openEntry({ ...row, goodTo }, await sharpenedNow(open), sounding)
      : { row, snapshot: snapshotOf(entry), cardIsOut: true };
    return { ...about, outliers: outliers.get(entry.row) };
  });
}

export function saveReport(entries: readonly Entry[]): void {
  const thresholds = thresholdFacts(useThresholds.getState().thresholds);
  const name = entries.length === 1 ? stationOf(entries[0]!.row) : campaignName();
  const { events } = useEvents.getState();
  const { comparison } = stationComparison();
  // What keeps a section from being made does not keep back the report.
  const section = entries.length > 1 ? sectionNow(REPORT_COLUMNS).catch(() => undefined) : undefined;
  const findings = comparison?.findings.filter(({ recording }) => entries.some(({ openId }) => openId === recording));
  Promise.all([reportEntries(entries), section])
    .then(([all, made]) =>
      reportHtml({ entries: all, thresholds, version, madeAt: Date.now(), events, section: made, findings }),
    )
    .then((report) => saveText(name, 'report.html', 'text/html', report))
    .catch((error: unknown) => notify(`The report could not be made: ${causeOf(error)}.`));
}

/** An open card's is read only if it has a response, since the table has no use for counts. */
async function groundNoiseOf(entry: Entry): Promise<NoiseSummary[] | undefined> {
  const open = useVerdicts.getState().judged.get(judgedIdOf(entry) ?? '');
  if (!open) return snapshotOf(entry)?.noise;
  const hasResponse = mainNoiseChannels(open.recording).some((channel) => responseOf(channel));
  return hasResponse ? noiseSummaries(await sharpenedNow(open), 1, Infinity) : undefined;
}

export function saveCsv(entries: readonly Entry[]): void {
  const rows = rowsOf(entries).map(withCruise);
  const timer = setTimeout(notify, SLOW_MS, 'The table is saved once the noise of its stations has been measured.');
  mapConcurrently(entries, groundNoiseOf)
    .finally(() => clearTimeout(timer))
    .then((noise) => campaignCsv(rows, outliersOf(rows), new Map(rows.map((row, i) => [row, noise[i]]))))
    .then((csv) => saveText(campaignName(), 'csv', 'text/csv', csv))
    .catch((error: unknown) => notify(`The table could not be made: ${causeOf(error)}.`));
}

/** An instrument's own position is left out: it stays in its files, and would come back as one that somebody had measured. */
export function saveStationSheet(entries: readonly Entry[]): void {
  const campaign = rowsOf(useCampaign.getState().entries);
  const sheet = rowsOf(entries).map((row) => {
    const typed = sheetOf(row);
    const sensors = SHEET_SENSORS.filter((column) => takesValue(row, column)).map(
      (column) => [column, sensorOf(row, column, choicesInForce(row, campaign))] as const,
    );
    const facts = {
      ...typed,
      ...Object.fromEntries(sensors),
      cruise: cruiseOf(row, campaign),
      network: networkOf(row),
      station: typed.station ?? (isCode('station', row.station ?? '') ? row.station : undefined),
      position: typed.position ?? row.listedPosition,
      elevationM: elevationOf(row),
    };
    return { row, facts };
  });
  saveText('stations', 'csv', 'text/csv', stationCsv(sheet, waitingRows()));
}

export function saveCampaign(entries: readonly Entry[]): void {
  saveText(
    campaignName(),
    'json',
    'application/json',
    campaignFile(rowsToSave(entries), waitingRows(), eventsToSave()),
  );
}
