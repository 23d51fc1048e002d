import { create } from 'zustand';

const SHOWN_MS = { plain: 7000, undoable: 20_000 };
const READING_MS_PER_CHARACTER = 60;
const MAX_UNDO_STEPS = 50;

interface Notice {
  text: string;
  canUndo?: boolean;
}

/** A short message over the status bar, and the dialog that is open. */
export const useNotices = create<{ notice?: Notice; dialog?: 'keys' | 'skipped' | 'memory' }>(() => ({}));

const undoSteps: (() => string)[] = [];

function show(notice: Notice): void {
  useNotices.setState({ notice });
  const hide = () => useNotices.getState().notice === notice && useNotices.setState({ notice: undefined });
  setTimeout(
    hide,
    Math.max(SHOWN_MS[notice.canUndo ? 'undoable' : 'plain'], READING_MS_PER_CHARACTER * notice.text.length),
  );
}

export function notify(text: string): void {
  show({ text });
}

/** Says what was deleted. `restore` brings it back, and gives a sentence on that. */
export function offerUndo(text: string, restore: () => string): void {
  if (undoSteps.push(restore) > MAX_UNDO_STEPS) undoSteps.shift();
  show({ text, canUndo: true });
}

/** Takes back the latest deletion, also after its notice has gone. */
export function undo(): void {
  notify(undoSteps.pop()?.() ?? 'There is no deletion to undo.');
}

export function showDialog(dialog: 'keys' | 'skipped' | 'memory' | undefined): void {
  useNotices.setState({ dialog });
}
