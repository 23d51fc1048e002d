import { hasRemarks } from '../../../health/campaignTyped';
import type { Recording } from '../../../model/recording';
import { contentIdOf } from '../../../model/visit';
import { forget, useCampaign } from '../../core/campaign/store';
import { showWithActiveLayout } from '../../core/layout/switching';
import { dropSources } from '../../core/library/drops';
import { findRecording, useLibrary } from '../../core/library/store';
import { selectRecording, usePanel } from '../../core/routing/panel';
import { renameRecording, restartWindow } from '../../core/view/restart';
import { recordingsIn, useView } from '../../core/view/store';
import { useFollow } from '../../core/follow/store';

/**
 * A recording's id comes from its content, so it changes when a writer starts, or starts afresh, in a followed folder.
 * The view then goes over to the recording that has taken its place and name.
 */
export function followSuccessors(): void {
  // Recordings that have vanished. The folder can be empty for a while before the successor appears.
  let lost: Recording[] = [];
  useLibrary.subscribe(({ recordings }, before) => {
    if (recordings === before.recordings) return;
    const candidates = useFollow.getState().state === 'off' ? [] : [...lost, ...before.recordings];
    lost = candidates.filter(({ id }) => !findRecording(id, recordings) && sourceOf(id));
    for (const successor of recordings) {
      const old = lost.findLast(({ name, format }) => name === successor.name && format === successor.format);
      if (!old || findRecording(successor.id, before.recordings)) continue;
      lost = lost.filter((other) => other !== old);
      handOver(old, successor);
    }
  });
}

/** The drop that a recording came from. Undefined once the user has closed the recording. */
function sourceOf(id: string) {
  return [...dropSources.values()].find(({ recordings }) => recordings.includes(id));
}

function handOver(old: Recording, successor: Recording): void {
  const source = sourceOf(old.id)!;
  source.recordings = [...source.recordings.filter((id) => id !== old.id && id !== successor.id), successor.id];
  if (usePanel.getState().recording === old.id) selectRecording(successor.id);

  if (old.channels.every(({ stats }) => stats.samples === 0)) forgetRow(old.id);

  const { lanes, mainOf } = useView.getState();
  renameRecording(old.id, successor.id);
  // Lanes that were chosen before there was anything to choose from are not worth keeping.
  if (mainOf === old.id && !old.channels.some(({ role }) => role === 'signal')) showWithActiveLayout(successor);
  if (recordingsIn(lanes).has(old.id)) restartWindow(useFollow.getState().atEnd);
}

/** A folder that was only waiting for its writer must not stay in the campaign as a Bad card. */
function forgetRow(id: string): void {
  forget(useCampaign.getState().entries.filter(({ row }) => row.recordingId === contentIdOf(id) && !hasRemarks(row)));
}
