import { useEffect } from 'react';
import { createPortal } from 'react-dom';
import { useOpenDialogs } from '../widgets/openDialogs';
import { Button } from '../widgets/Button';
import { noteAction, undo, useNotices } from '../core/base/notices';

const ACTIONS = ['pointerdown', 'keydown', 'drop'];

export function NoticeBox() {
  const notice = useNotices((notices) => notices.notice);
  const dialog = useOpenDialogs((open) => open.find((one) => one === notice?.over));
  useEffect(() => {
    const stop = new AbortController();
    for (const type of ACTIONS) addEventListener(type, noteAction, { capture: true, signal: stop.signal });
    return () => stop.abort();
  }, []);
  const box = (
    <div className="notice" role="status">
      {notice && (
        <p>
          {notice.messages.join('\n')}
          {notice.canUndo && (
            <Button title="Ctrl Z" onClick={undo}>
              Undo
            </Button>
          )}
        </p>
      )}
    </div>
  );
  return dialog ? createPortal(box, dialog) : box;
}
