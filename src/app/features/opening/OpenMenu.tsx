import type { ReactNode } from 'react';
import { Menu, MenuItem } from '../../widgets/Menu';
import { openSample } from '../../core/opening/opening';
import { canPickLiveFolder, pickLiveFolder, pickWithInput } from '../../core/opening/pickers';
import { useLibrary } from '../../core/library/store';

/** `children` are other ways to open something. */
export function OpenMenu({ children }: { children: ReactNode }) {
  const formats = useLibrary((library) => library.formats);
  return (
    <Menu label="Open" icon="folder" face="Open">
      <MenuItem onClick={() => pickWithInput('folder')} hint="O">
        A folder or card…
      </MenuItem>
      <MenuItem onClick={() => pickWithInput('files')}>Files…</MenuItem>
      {canPickLiveFolder && <MenuItem onClick={() => void pickLiveFolder()}>A folder to follow live…</MenuItem>}
      {children}
      <h2>Samples</h2>
      {formats.flatMap(({ id: format, title: hint, sampleTitle, moreSamples = [] }) =>
        [{ id: format, title: sampleTitle }, ...moreSamples].map(({ id, title }) => (
          <MenuItem key={id} onClick={() => void openSample(id)} hint={hint}>
            {title}
          </MenuItem>
        )),
      )}
    </Menu>
  );
}
