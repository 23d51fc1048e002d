import { create } from 'zustand';
import { parseCampaignEvents, parseCampaignFile, parseWaitingRows } from '../../../health/campaignFile';
import { counted } from '../../../model/wording';
import { pickFiles } from '../../core/base/files';
import { announce, type Outcome } from '../../core/base/outcomes';
import type { MergeOutcome } from '../../core/campaign/record';
import { mergeWaiting } from '../../core/campaign/stationLists';
import { mergeIn } from '../../core/campaign/store';
import { mergeEvents } from '../../core/events/files';

/** Merges that found differences, until the user has seen them. */
export const useMerges = create<{ merges: (MergeOutcome & { summary: string })[] }>(() => ({ merges: [] }));

/** Merges a campaign file into the rows and events. The notice leaves the rows out if a dialog will list differences. */
export function loadCampaignText(text: string, name: string): Outcome {
  const [rows, waiting] = [parseCampaignFile(text), parseWaitingRows(text)];
  const events = mergeEvents(parseCampaignEvents(text));
  mergeWaiting(waiting);
  const outcome = mergeIn(rows);
  const summary = `${name}: ${counted(outcome.added, 'row')} added, ${rows.length - outcome.added} merged with yours.`;
  if (outcome.differences.length > 0) {
    useMerges.setState(({ merges }) => ({ merges: [...merges, { ...outcome, summary }] }));
    return events;
  }
  const sentences = [summary, outcome.added < rows.length && 'Those said nothing new.', events.text];
  return { ...events, text: sentences.filter(Boolean).join(' ') };
}

export function loadCampaigns(): void {
  pickFiles(loadCampaignText, announce, true);
}
