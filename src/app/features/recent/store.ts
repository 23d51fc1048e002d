import { create } from 'zustand';
import type { DropSource } from '../../core/library/drops';
import { findRecording } from '../../core/library/store';
import { useLastOpened } from '../../core/opening/opening';
import { type Recent, readRecents, removeRecent, writeRecent } from './database';

const MAX_RECENT = 6;
const MAX_NAMES = 20;
/** Chromium leaves these out when it lists a folder by its handle, as it does shortcuts and backups, which hold no data. */
const HIDDEN_NAME = /(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.[^/]*)?(\/|$)|[:*?"<>|\\]|\.(\/|$)/i;

export const useRecent = create<{ recents: Recent[] }>(() => ({ recents: [] }));

async function refresh(): Promise<void> {
  useRecent.setState({ recents: (await readRecents()).slice(0, MAX_RECENT) });
}

export function startRecents(): void {
  useLastOpened.subscribe(({ source }) => source && void remember(source));
  if (!('showDirectoryPicker' in window)) return;
  void refresh();
  // Another tab may have opened one.
  addEventListener('focus', () => void refresh());
}

/** Keeps the folders of a drop that held recordings, or its only file. */
async function remember({ roots = [], paths, recordings }: DropSource): Promise<void> {
  const alone = roots.length === 1;
  const held = alone ? recordings.slice(0, MAX_NAMES).flatMap((id) => findRecording(id)?.name ?? []) : [];
  const handles = await Promise.all(roots.flatMap(({ handle }) => handle ?? []));
  const worthy = handles.flatMap((handle) => (handle && (alone || handle.kind === 'directory') ? handle : []));
  for (const handle of worthy.slice(0, MAX_RECENT)) {
    const known = await findSame(handle);
    const below = [...paths].flatMap((path) =>
      path.startsWith(`${handle.name}/`) ? path.slice(handle.name.length + 1) : [],
    );
    // A drop that came by its handle alone cannot tell what is hidden.
    const hidden = roots[0]!.entry ? below.filter((path) => HIDDEN_NAME.test(path)) : (known?.hidden ?? []);
    const key = known?.key ?? crypto.randomUUID();
    await writeRecent({ key, handle, usedAt: Date.now(), held, hidden: hidden.slice(0, MAX_NAMES) });
  }
  if (worthy.length > 0) await forgetRecents((await readRecents()).slice(MAX_RECENT));
}

async function findSame(handle: FileSystemHandle): Promise<Recent | undefined> {
  for (const recent of await readRecents())
    if (await recent.handle.isSameEntry(handle).catch(() => false)) return recent;
  return undefined;
}

export async function forgetRecents(recents: readonly Recent[]): Promise<void> {
  await Promise.all(recents.map(removeRecent));
  await refresh();
}
