import { version } from '../../../package.json';
import { campaignCsv } from '../../export/campaignCsv';
import { reportHtml } from '../../export/report';
import { campaignFile, parseCampaignFile } from '../../health/campaignFile';
import { outliersOf } from '../../health/outliers';
import { thresholdFacts } from '../../health/thresholds';
import { stationOf } from '../../model/campaign';
import { counted } from '../../model/wording';
import { pickText, saveText } from '../health/files';
import { useVerdicts } from '../health/store';
import { useThresholds } from '../health/thresholdsStore';
import { notify } from '../shell/notices';
import { type Entry, mergeIn } from './store';

const campaignName = () => `campaign ${new Date().toISOString().slice(0, 10)}`;
const rowsOf = (entries: readonly Entry[]) => entries.map(({ row }) => row);

export function saveReport(entries: readonly Entry[]): void {
  const outliers = outliersOf(rowsOf(entries));
  const { judged } = useVerdicts.getState();
  const report = reportHtml({
    entries: entries.map(({ row, openId = '' }) => ({ row, outliers: outliers.get(row), open: judged.get(openId) })),
    thresholds: thresholdFacts(useThresholds.getState().thresholds),
    version,
    madeAt: Date.now(),
  });
  saveText(entries.length === 1 ? stationOf(entries[0]!.row) : campaignName(), 'report.html', 'text/html', report);
}

export function saveCsv(entries: readonly Entry[]): void {
  const rows = rowsOf(entries);
  saveText(campaignName(), 'csv', 'text/csv', campaignCsv(rows, outliersOf(rows)));
}

export function saveCampaign(entries: readonly Entry[]): void {
  saveText(campaignName(), 'json', 'application/json', campaignFile(rowsOf(entries)));
}

export function loadCampaigns(): void {
  const take = (text: string, name: string) => {
    const rows = parseCampaignFile(text);
    const added = mergeIn(rows);
    return `${name}: ${counted(added, 'row')} added, ${rows.length - added} merged with yours.`;
  };
  pickText(take, notify, true);
}
