import { sortedJson } from '../../../model/json';
import { lanesOf, type Layout, versionFor } from '../../../model/layout';
import { findChannel, type Recording, stationOf } from '../../../model/recording';
import { notify } from '../base/notices';
import { requestPersistence } from '../base/persistence';
import { useSettings } from '../base/settings';
import { findRecording } from '../library/store';
import { useEquations } from '../view/equations';
import { allLanes, useView } from '../view/store';
import { applyLayout, currentLayout } from './apply';
import { currentDraft, type Draft, draftKey, removeDraft, setDraftAside, writeDraft } from './drafts';

/** Keeps pages and limits as the user changes them, so that a station opens as it was left. */

interface Work {
  /** The view's count of replacements while these pages show. */
  replaced: number;
  /** What was last seen of them. */
  built: string;
  whole: string;
  /** Absent until the user changes what a link or a layout gave. */
  draft?: Draft;
}

let work: Work | undefined;
let hasWarned = false;

function leadRecording(): Recording | undefined {
  return allLanes()
    .map(({ channels }) => findRecording(channels[0]?.recording))
    .find(Boolean);
}

function seen(): Work & { layout: Layout } {
  const { replaced, mainOf } = useView.getState();
  const lead = leadRecording();
  const { view: _, viewSettings: __, viewChannels: ___, ...layout } = currentLayout(lead ? stationOf(lead) : 'Layout');
  // The user's own equations are kept anyway, and a copy would hide their later changes.
  const lent = layout.equations?.filter((equation) => useEquations.getState().lent.includes(equation));
  layout.equations = lent?.length ? lent : undefined;
  // Main channels change by themselves, as the scan finds them.
  const built = sortedJson([mainOf ?? layout.pages, layout.board, layout.equations]);
  return { replaced, built, whole: sortedJson(layout), layout };
}

/** Plain lanes are quickly ticked again, and the address holds them too. */
function isWorthKeeping(layout: Layout): boolean {
  return versionFor(layout) > 3 || layout.board.length > 0;
}

function keep(layout: Layout, before: Draft | undefined): Draft | undefined {
  const lead = leadRecording();
  const key = before?.key ?? (lead && draftKey(lead));
  // Lanes are gone for a moment while they are chosen anew, and limits show only beside them.
  if (!key || !lead) return before;
  if (!isWorthKeeping(layout)) {
    if (before) removeDraft(before);
    return undefined;
  }
  const draft = { key, layout, changedMs: Date.now(), current: { over: useSettings.getState().layout } };
  const problem = writeDraft(draft, before?.changedMs);
  if (!before) requestPersistence();
  if (problem && !hasWarned) notify(`Your pages cannot be kept: ${problem}. Save them to a file, under Layouts.`);
  hasWarned = problem !== undefined;
  return problem ? before : draft;
}

function look(): void {
  const { layout, ...now } = seen();
  const isSame = work?.replaced === now.replaced;
  const hasChanged = isSame && (work!.draft ? work!.whole !== now.whole : work!.built !== now.built);
  const draft = isSame ? work!.draft : undefined;
  work = { ...now, draft: hasChanged ? keep(layout, draft) : draft };
}

export function keepDrafts(): void {
  let isDue = false;
  // One action may change the view several times.
  const lookSoon = () => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      look();
    });
  };
  for (const store of [useView, useEquations]) store.subscribe(lookSoon);
}

/** The draft that changes with the pages on screen. */
export function shownDraft(): Draft | undefined {
  return work?.draft;
}

/** Shows the draft that a recording opens with. Gives whether there is one. */
export function showCurrentDraft(recording: Recording): boolean {
  const draft = currentDraft(recording, useSettings.getState().layout);
  // Another instrument may have been given the station's name.
  const isKnown = (id: string) => findChannel(recording, id) !== undefined;
  if (!draft || !lanesOf(draft.layout).some(({ channels }) => channels.some(isKnown))) return false;
  applyLayout(draft.layout, recording);
  work = { ...seen(), draft };
  return true;
}

/** Keeps what is on screen at once, perhaps in the place of a draft. */
export function beginDraft(amended?: Draft): void {
  const { layout, ...now } = seen();
  work = { ...now, draft: keep(layout, amended) };
}

/** Shows any draft, and has the recording open with it from now on. Another station's stays as it is. */
export function chooseDraft(chosen: Draft, recording: Recording): void {
  applyLayout(chosen.layout, recording);
  beginDraft(chosen.key === draftKey(recording) ? chosen : undefined);
}

/** For when the user chooses a layout, or the main channels, for a recording. */
export function overruleDraft(recording: Recording): void {
  const draft = currentDraft(recording, useSettings.getState().layout);
  if (draft) setDraftAside(draft);
}

/** For when the pages were saved under a name. */
export function endDraft(): void {
  if (work?.draft) removeDraft(work.draft);
  work = seen();
}
