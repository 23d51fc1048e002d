import { listed } from '../../../model/wording';
import { openRoots } from '../../core/opening/opening';
import { notify } from '../../core/base/notices';
import { IconButton } from '../../widgets/Icon';
import { MenuItem } from '../../widgets/Menu';
import { Button } from '../../widgets/Button';
import type { Recent } from './database';
import { forgetRecents, useRecent } from './store';
import './recent.css';

const LAST_USED = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

interface AskableHandle extends FileSystemHandle {
  requestPermission?: (options: { mode: 'read' }) => Promise<PermissionState>;
}

/** The browser asks for permission only during a click. */
async function reopen({ handle, hidden }: Recent): Promise<void> {
  const permission = await (handle as AskableHandle).requestPermission?.({ mode: 'read' }).catch(() => 'denied');
  if (permission && permission !== 'granted')
    return notify(`The browser was not allowed to read ${handle.name}. Allow it, or drop it again.`);
  try {
    if (handle.kind === 'file') await (handle as FileSystemFileHandle).getFile();
    else await (handle as FileSystemDirectoryHandle).keys().next();
  } catch {
    return notify(`${handle.name} is no longer where it was. Put its card back in, or drop it again.`);
  }
  await openRoots([{ handle: Promise.resolve(handle) }]);
  if (hidden.length > 0)
    notify(`The browser hides ${listed(hidden)} in a folder that is reopened. Drop ${handle.name} to read all of it.`);
}

/** Cards are mounted under one name, so the recordings tell them apart. */
function contentsOf({ handle, held }: Recent): string {
  return listed(
    held.filter((name) => name !== handle.name),
    2,
  );
}

/** For the empty page. */
export function RecentList() {
  const recents = useRecent((state) => state.recents);
  if (recents.length === 0) return null;
  return (
    <section className="recents" aria-label="Recent">
      <h3 className="muted">Recent</h3>
      <ul>
        {recents.map((recent) => (
          <li key={recent.key}>
            <Button
              icon={recent.handle.kind === 'file' ? 'files' : 'folder'}
              title={`Last opened ${LAST_USED.format(recent.usedAt)}`}
              onClick={() => void reopen(recent)}
            >
              <span>
                {recent.handle.name} <span className="muted">{contentsOf(recent)}</span>
              </span>
            </Button>
            <IconButton
              icon="close"
              label={`Forget ${recent.handle.name}`}
              onClick={() => void forgetRecents([recent])}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** For the Open menu. */
export function RecentItems() {
  const recents = useRecent((state) => state.recents);
  return (
    <>
      {recents.length > 0 && <h2>Recent</h2>}
      {recents.map((recent) => (
        <MenuItem key={recent.key} onClick={() => void reopen(recent)} hint={LAST_USED.format(recent.usedAt)}>
          {recent.handle.name}
        </MenuItem>
      ))}
    </>
  );
}
