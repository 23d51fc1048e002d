import { version } from '../../../package.json';
import { campaignCsv } from '../../export/campaignCsv';
import { type ReportEntry, reportHtml } from '../../export/report';
import { campaignFile, parseCampaignFile } from '../../health/campaignFile';
import { outliersOf } from '../../health/outliers';
import { openEntry } from '../../health/portrait';
import { thresholdFacts } from '../../health/thresholds';
import { stationOf } from '../../model/campaign';
import { mapConcurrently } from '../../model/collections';
import { causeOf, counted } from '../../model/wording';
import { pickText, saveText } from '../health/files';
import { sharpenedNow } from '../health/sharpening';
import { useVerdicts } from '../health/store';
import { useThresholds } from '../health/thresholdsStore';
import { notify } from '../shell/notices';
import { type Entry, mergeIn, portraitOf } from './store';

const campaignName = () => `campaign ${new Date().toISOString().slice(0, 10)}`;
const rowsOf = (entries: readonly Entry[]) => entries.map(({ row }) => row);

async function reportEntries(entries: readonly Entry[]): Promise<ReportEntry[]> {
  const outliers = outliersOf(rowsOf(entries));
  const { judged } = useVerdicts.getState();
  return mapConcurrently(entries, async (entry) => {
    const { row, openId = '' } = entry;
    const open = judged.get(openId);
    const about = open
      ? openEntry(row, await sharpenedNow(open))
      : { row, portrait: portraitOf(entry), cardIsOut: true };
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
  const rows = entries.map((entry) => ({ ...entry.row, portrait: portraitOf(entry) }));
  saveText(campaignName(), 'json', 'application/json', campaignFile(rows));
}

/** Merges a campaign file into the rows. Gives a sentence on the outcome, or throws why the file was refused. */
export function loadCampaignText(text: string, name: string): string {
  const rows = parseCampaignFile(text);
  const added = mergeIn(rows);
  return `${name}: ${counted(added, 'row')} added, ${rows.length - added} merged with yours.`;
}

export function loadCampaigns(): void {
  pickText(loadCampaignText, notify, true);
}
