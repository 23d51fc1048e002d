import { type ChangeEvent, useEffect, useState } from 'react';
import { rootsOfDrop } from '../../io/browserListing';
import { openRoots } from './opening';

function openPicked({ currentTarget: input }: ChangeEvent<HTMLInputElement>): void {
  void openRoots(Array.from(input.files ?? [], (file) => ({ file })));
  // Otherwise picking the same folder again would do nothing.
  input.value = '';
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
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event, event.dataTransfer);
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
      void openRoots(rootsOfDrop(data.items));
    });
    return () => listening.abort();
  }, []);

  return (
    <>
      <input id="pick-folder" type="file" hidden onChange={openPicked} {...{ webkitdirectory: '' }} />
      <input id="pick-files" type="file" hidden multiple onChange={openPicked} />
      {hovering && <div className="drop-overlay">Drop to open</div>}
    </>
  );
}
