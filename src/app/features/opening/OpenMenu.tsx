import { askForAddress } from '../hosted/store';
import { RecentItems } from '../recent/Recents';
import { showDialog } from '../../core/base/notices';
import { Icon } from '../../widgets/Icon';
import { Menu, MenuItem } from '../../widgets/Menu';
import { openSample } from '../../core/opening/opening';
import { canPickLiveFolder, pickLiveFolder, pickWithInput } from '../../core/opening/pickers';
import { useLibrary } from '../../core/library/store';

export function OpenMenu() {
  const formats = useLibrary((library) => library.formats);
  return (
    <Menu
      label="Open"
      face={
        <>
          <Icon name="folder" /> Open
        </>
      }
    >
      <MenuItem onClick={() => pickWithInput('folder')} hint="O">
        A folder or card…
      </MenuItem>
      <MenuItem onClick={() => pickWithInput('files')}>Files…</MenuItem>
      {canPickLiveFolder && <MenuItem onClick={() => void pickLiveFolder()}>A folder to follow live…</MenuItem>}
      <MenuItem onClick={askForAddress}>A web address…</MenuItem>
      <MenuItem onClick={() => showDialog('scanCache')}>Remembered scans…</MenuItem>
      <RecentItems />
      <h2>Samples</h2>
      {formats.map(({ id, title, sampleTitle }) => (
        <MenuItem key={id} onClick={() => void openSample(id)} hint={title}>
          {sampleTitle}
        </MenuItem>
      ))}
    </Menu>
  );
}
