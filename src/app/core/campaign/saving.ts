import { version } from '../../../../package.json';
import { campaignCsv } from '../../../export/campaignCsv';
import { type ReportEntry, reportHtml } from '../../../export/report';
import { campaignFile } from '../../../health/campaignFile';
import { outliersOf } from '../../../health/outliers';
import { openEntry } from '../../../health/reportSnapshot';
import { thresholdFacts } from '../../../health/thresholds';
import { stationOf } from '../../../model/campaign';
import { mapConcurrently } from '../../../model/collections';
import { causeOf } from '../../../model/wording';
import { saveText } from '../base/files';
import { sharpenedNow } from './sharpening';
import { summaryNow } from './soundings';
import { useVerdicts } from './verdicts';
import { useThresholds } from './thresholds';
import { notify } from '../base/notices';
import { type Entry, judgedIdOf, useCampaign } from './entries';
import { snapshotOf, rowsToSave } from './store';

const campaignName = () => `campaign ${new Date().toISOString().slice(0, 10)}`;
const rowsOf = (entries: readonly Entry[]) => entries.map(({ row }) => row);

async function reportEntries(entries: readonly Entry[]): Promise<ReportEntry[]> {
  const outliers = outliersOf(rowsOf(entries));
  const { judged } = useVerdicts.getState();
  return mapConcurrently(entries, async (entry) => {
    const { row } = entry;
    const open = judged.get(judgedIdOf(entry) ?? '');
    const sounding = open && (await summaryNow(open.recording));
    // The row may only now have learnt how far its sounding is good.
    const { goodTo } = useCampaign.getState().open.get(entry.openId ?? '')?.row ?? row;
    const about = open
      ? openEntry({ ...row, goodTo }, await sharpenedNow(open), sounding)
      : { row, snapshot: snapshotOf(entry), cardIsOut: true };
    return { ...about, outliers: outliers.get(row) };
  });
}

export function saveReport(entries: readonly Entry[]): void {
  const thresholds = thresholdFacts(useThresholds.getState().thresholds);
  const name = entries.length === 1 ? stationOf(entries[0]!.row) : campaignName();
  reportEntries(entries)
    .then((all) => reportHtml({ entries: all, thresholds, version, madeAt: Date.now() }))
    .then((report) => saveText(name, 'report.html', 'text/html', report))
    .catch((error: unknown) => notify(`The report could not be made: ${causeOf(error)}.`));
}

export function saveCsv(entries: readonly Entry[]): void {
  const rows = rowsOf(entries);
  saveText(campaignName(), 'csv', 'text/csv', campaignCsv(rows, outliersOf(rows)));
}

export function saveCampaign(entries: readonly Entry[]): void {
  saveText(campaignName(), 'json', 'application/json', campaignFile(rowsToSave(entries)));
}
