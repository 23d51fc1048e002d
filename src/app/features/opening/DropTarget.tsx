import { type ChangeEvent, useEffect, useState } from 'react';
import { rootsOfDrop } from '../../../io/browserListing';
import { notify } from '../../core/base/notices';
import { openOrLoad } from './openOrLoad';

/** WebKitGTK offers dropped files only as a link, and would leave the page for it. A text field may take one. */
function refuseLink(event: DragEvent): void {
  const isOnField = event.target instanceof Element && event.target.matches('input, textarea');
  if (!event.dataTransfer?.types.includes('text/uri-list') || isOnField) return;
  event.preventDefault();
  if (event.type === 'drop')
    notify('The browser gave the page a link, not the files. Use Open to pick them, or to enter a web address.');
}

/** Takes files dropped anywhere on the page, and holds the inputs that the pickers use. */
export function DropTarget() {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent, data: DataTransfer) => void,
    ) =>
      window.addEventListener(
        type,
        (event) => {
          if (event.dataTransfer?.types.includes('Files')) {
            event.preventDefault();
            handle(event, event.dataTransfer);
          } else refuseLink(event);
        },
        listening,
      );
    // Where the page changes under the pointer, the browser asks by `dragenter` alone whether a drop is welcome.
    for (const type of ['dragenter', 'dragover'] as const)
      listen(type, (_, data) => {
        data.dropEffect = 'copy';
        setHovering(true);
      });
    listen('dragleave', ({ relatedTarget }) => setHovering(relatedTarget !== null));
    listen('drop', (_, data) => {
      setHovering(false);
      void openOrLoad(rootsOfDrop(data.items));
    });
    return () => listening.abort();
  }, []);
  const openPicked = ({ currentTarget: input }: ChangeEvent<HTMLInputElement>) => {
    const roots = Array.from(input.files ?? [], (file) => ({ file }));
    void openOrLoad(roots);
    // Otherwise picking the same folder again would do nothing.
    input.value = '';
  };

  return (
    <>
      <input id="pick-folder" type="file" hidden onChange={openPicked} {...{ webkitdirectory: '' }} />
      <input id="pick-files" type="file" hidden multiple onChange={openPicked} />
      {hovering && <div className="drop-overlay">Drop to open</div>}
    </>
  );
}
