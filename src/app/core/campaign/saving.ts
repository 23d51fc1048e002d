import { create } from 'zustand';
import { version } from '../../../../package.json';
import { campaignCsv } from '../../../export/campaignCsv';
import { type ReportEntry, reportHtml } from '../../../export/report';
import { campaignFile, parseCampaignFile } from '../../../health/campaignFile';
import { outliersOf } from '../../../health/outliers';
import { openEntry } from '../../../health/reportSnapshot';
import { thresholdFacts } from '../../../health/thresholds';
import { stationOf } from '../../../model/campaign';
import { mapConcurrently } from '../../../model/collections';
import { causeOf, counted } from '../../../model/wording';
import { pickFiles, saveText } from '../base/files';
import { sharpenedNow } from './sharpening';
import { useVerdicts } from './verdicts';
import { useThresholds } from './thresholds';
import { notify } from '../base/notices';
import { announce } from '../base/outcomes';
import { type Entry, judgedIdOf } from './entries';
import type { MergeOutcome } from './record';
import { mergeIn, snapshotOf, rowsToSave } from './store';

/** Merges that found differences, until the user has seen them. */
export const useMerges = create<{ merges: (MergeOutcome & { summary: string })[] }>(() => ({ merges: [] }));

const campaignName = () => `campaign ${new Date().toISOString().slice(0, 10)}`;
const rowsOf = (entries: readonly Entry[]) => entries.map(({ row }) => row);

async function reportEntries(entries: readonly Entry[]): Promise<ReportEntry[]> {
  const outliers = outliersOf(rowsOf(entries));
  const { judged } = useVerdicts.getState();
  return mapConcurrently(entries, async (entry) => {
    const { row } = entry;
    const open = judged.get(judgedIdOf(entry) ?? '');
    const about = open
      ? openEntry(row, await sharpenedNow(open))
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

/** Merges a campaign file into the rows. Gives a sentence on it unless a dialog tells more, or throws why the file was refused. */
export function loadCampaignText(text: string, name: string): string {
  const rows = parseCampaignFile(text);
  const outcome = mergeIn(rows);
  const summary = `${name}: ${counted(outcome.added, 'row')} added, ${rows.length - outcome.added} merged with yours.`;
  if (outcome.differences.length === 0)
    return outcome.added < rows.length ? `${summary} Those said nothing new.` : summary;
  useMerges.setState(({ merges }) => ({ merges: [...merges, { ...outcome, summary }] }));
  return '';
}

export function loadCampaigns(): void {
  pickFiles(loadCampaignText, announce, true);
}
