import { create } from 'zustand';
import { parseCampaignFile, parseWaitingRows } from '../../../health/campaignFile';
import { counted } from '../../../model/wording';
import { pickFiles } from '../../core/base/files';
import { announce } from '../../core/base/outcomes';
import type { MergeOutcome } from '../../core/campaign/record';
import { mergeWaiting } from '../../core/campaign/stationLists';
import { mergeIn } from '../../core/campaign/store';

/** Merges that found differences, until the user has seen them. */
export const useMerges = create<{ merges: (MergeOutcome & { summary: string })[] }>(() => ({ merges: [] }));

/** Merges a campaign file into the rows. Returns the notice, which is empty if a dialog will list differences. */
export function loadCampaignText(text: string, name: string): string {
  const rows = parseCampaignFile(text);
  mergeWaiting(parseWaitingRows(text));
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
