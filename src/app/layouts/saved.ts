import { compareNames } from '../../model/wording';
import { isStored, readStored, removeStored, storedKeys, UNREADABLE, writeStored } from '../storage';
import { type Layout, LAYOUT_VERSIONS, parseLayout, versionFor } from './layout';

/** Each layout has a key of its own, so that two tabs cannot lose each other's. */
const GROUP = 'layout.';

function keptVersion(name: string): number {
  return LAYOUT_VERSIONS.find((version) => readStored(GROUP + name, version)) ?? 1;
}

export function savedLayout(name: string): Layout | undefined {
  try {
    return parseLayout(readStored(GROUP + name, keptVersion(name)));
  } catch {
    return undefined;
  }
}

/** `layout` is absent for one that is damaged or from a newer Tracedrop. */
export function savedLayouts(): { name: string; layout?: Layout }[] {
  const names = storedKeys(GROUP).map((key) => key.slice(GROUP.length));
  return names.sort(compareNames).map((name) => ({ name, layout: savedLayout(name) }));
}

/** Gives why it could not be kept, if it could not. */
export function saveLayout(layout: Layout): string | undefined {
  if (isStored(GROUP + layout.name) && !savedLayout(layout.name)) return UNREADABLE;
  // It may replace a layout of any known version, and states its own.
  return writeStored(GROUP + layout.name, keptVersion(layout.name), { ...layout, version: versionFor(layout) });
}

export function deleteLayout(name: string): void {
  removeStored(GROUP + name);
}
