import { type ComponentProps, type MouseEvent, useEffect, useRef } from 'react';
import { IconButton } from './Icon';
import { showInFront } from './openDialogs';

function isOnBackdrop({ target, currentTarget, clientX, clientY }: MouseEvent): boolean {
  const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
  return target === currentTarget && (clientX < left || clientX > right || clientY < top || clientY > bottom);
}

export function Dialog({ title, children, ...attributes }: ComponentProps<'dialog'> & { title: string }) {
  const dialog = useRef<HTMLDialogElement>(null);
  // WebKit lacks `closedby`. A drag that begins inside, as to select text, closes nothing.
  const wasPressedOutside = useRef(false);
  useEffect(() => showInFront(dialog.current!), []);
  return (
    <dialog
      ref={dialog}
      {...attributes}
      aria-label={title}
      onPointerDown={(event) => {
        wasPressedOutside.current = isOnBackdrop(event);
      }}
      onClick={(event) => wasPressedOutside.current && isOnBackdrop(event) && event.currentTarget.close()}
    >
      <div className="dialog-title">
        <h2>{title}</h2>
        <IconButton icon="close" label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {children}
    </dialog>
  );
}
