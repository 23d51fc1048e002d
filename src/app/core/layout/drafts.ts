import * as v from 'valibot';
import { attempt } from '../../../model/attempt';
import { type Layout, layoutJson } from '../../../model/layout';
import { type Recording, stationOf } from '../../../model/recording';
import { anyObject, finiteNumber, tryParse } from '../../../model/schema';
import { isStored, readStored, storedKeys, UNREADABLE, writeStored } from '../base/storage';
import { parseLayout } from './layout';

/** A draft is a layout that the user has not saved. It is kept for its station, since a writer's restart changes the id. */

const GROUP = 'draft.';
const VERSION = 1;
/** Of one station. */
const MAX_DRAFTS = 4;

const DraftsSchema = v.object({
  /** The newest first. */
  drafts: v.array(
    v.object({
      changedMs: finiteNumber,
      /** Set while the station opens with it. `over` names the layout that was in use: choosing another overrules it. */
      current: v.optional(v.object({ over: v.optional(v.string()) })),
      layout: anyObject,
    }),
  ),
});

type Kept = v.InferOutput<typeof DraftsSchema>['drafts'][number];

export interface Draft extends Omit<Kept, 'layout'> {
  key: string;
  layout: Layout;
}

export function draftKey(recording: Recording): string {
  return `${GROUP}${recording.format}.${stationOf(recording)}`;
}

function keptUnder(key: string): Kept[] | undefined {
  return isStored(key) ? tryParse(DraftsSchema, readStored(key, VERSION))?.drafts : [];
}

/** Of all stations, the newest first. */
export function allDrafts(): Draft[] {
  return storedKeys(GROUP)
    .flatMap((key) =>
      (keptUnder(key) ?? []).flatMap(
        (kept) => attempt(() => ({ ...kept, key, layout: parseLayout(kept.layout) })) ?? [],
      ),
    )
    .sort((a, b) => b.changedMs - a.changedMs);
}

/** The one that a recording opens with, while this layout is in use. It may be of several stations. */
export function currentDraft(recording: Recording, inUse: string | undefined): Draft | undefined {
  const shows = ({ key, layout }: Draft) =>
    key === draftKey(recording) || layout.stations?.some(({ name }) => name === stationOf(recording));
  return allDrafts().find((draft) => draft.current && draft.current.over === inUse && shows(draft));
}

/** Gives why it could not be kept, if it could not. */
function change(key: string, changed: (drafts: Kept[]) => Kept[]): string | undefined {
  const drafts = keptUnder(key);
  return drafts ? writeStored(key, VERSION, { drafts: changed(drafts).slice(0, MAX_DRAFTS) }) : UNREADABLE;
}

const setAside = (drafts: Kept[]) => drafts.map(({ changedMs, layout }) => ({ changedMs, layout }));

/** Makes a layout the current draft. The one that was changed at `amendsMs` gives way to it, and the others stay. */
export function writeDraft(draft: Draft, amendsMs?: number): string | undefined {
  const { key, layout, ...rest } = draft;
  return change(key, (drafts) => [
    { ...rest, layout: { ...layoutJson(layout) } },
    ...setAside(drafts.filter(({ changedMs }) => changedMs !== amendsMs)),
  ]);
}

export function removeDraft({ key, changedMs }: Pick<Draft, 'key' | 'changedMs'>): void {
  change(key, (drafts) => drafts.filter((kept) => kept.changedMs !== changedMs));
}

/** The station no longer opens with it. It can still be chosen. */
export function setDraftAside({ key }: Draft): void {
  change(key, setAside);
}
