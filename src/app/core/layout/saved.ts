import { attempt } from '../../../model/attempt';
import { type Layout, LAYOUT_VERSIONS, layoutJson, layoutText } from '../../../model/layout';
import { compareNames } from '../../../model/wording';
import { requestPersistence } from '../base/persistence';
import { isStored, readStored, storedKeys, takeStored, UNREADABLE, writeStored } from '../base/storage';
import { parseLayout } from './layout';

/** Each layout has a key of its own, so that two tabs cannot lose each other's. */
const GROUP = 'layout.';

function keptVersion(name: string): number {
  return LAYOUT_VERSIONS.find((version) => readStored(GROUP + name, version)) ?? 1;
}

export function savedLayout(name: string): Layout | undefined {
  return attempt(() => parseLayout(readStored(GROUP + name, keptVersion(name))));
}

/** `layout` is absent for one that is damaged or from a newer Tracedrop. */
export function savedLayouts(): { name: string; layout?: Layout }[] {
  const names = storedKeys(GROUP).map((key) => key.slice(GROUP.length));
  return names.sort(compareNames).map((name) => ({ name, layout: savedLayout(name) }));
}

/** Gives why it could not be kept, if it could not. */
export function saveLayout(layout: Layout): string | undefined {
  if (isStored(GROUP + layout.name) && !savedLayout(layout.name)) return UNREADABLE;
  requestPersistence();
  // It may replace a layout of any known version, and states its own.
  return writeStored(GROUP + layout.name, keptVersion(layout.name), layoutJson(layout));
}

/** The layout under a name that no other kept one has. */
export function withFreeName(layout: Layout): Layout {
  const isTaken = (one: Layout) => {
    const kept = savedLayout(one.name);
    return kept ? layoutText(kept) !== layoutText(one) : isStored(GROUP + one.name);
  };
  let free = layout;
  for (let copy = 2; isTaken(free); copy++) free = { ...layout, name: `${layout.name} (${copy})` };
  return free;
}

/** Gives a function that puts it back, even if it is damaged or too new, and says whether that worked. */
export function deleteLayout(name: string): () => boolean {
  return takeStored(GROUP + name);
}
