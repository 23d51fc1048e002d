import { create } from 'zustand';
import { useOpenDialogs } from '../../widgets/openDialogs';

const SHOWN_MS = { plain: 7000, undoable: 20_000 };
const READING_MS_PER_CHARACTER = 60;
const MAX_UNDO_STEPS = 50;
const MAX_MESSAGES = 4;

interface Notice {
  messages: string[];
  canUndo: boolean;
  /** The dialog that was in front when it came, and would hide it. */
  over?: HTMLDialogElement;
}

/** A short message over the status bar, and the dialog that is open. */
export const useNotices = create<{ notice?: Notice; dialog?: 'keys' | 'skipped' | 'scanCache' }>(() => ({}));

const undoSteps: (() => string)[] = [];

/** Whether the user has done anything since the latest notice. */
let hasActed = true;

export function noteAction(): void {
  hasActed = true;
}

/** One action can have several things to say. They share a notice, so that none is replaced before it is read. */
function show(text: string, canUndo: boolean): void {
  const earlier = hasActed ? undefined : useNotices.getState().notice;
  hasActed = false;
  const notice = {
    messages: [...new Set([...(earlier?.messages ?? []), text])].slice(-MAX_MESSAGES),
    canUndo: canUndo || Boolean(earlier?.canUndo),
    over: useOpenDialogs.getState().at(-1),
  };
  useNotices.setState({ notice });
  const hide = () => useNotices.getState().notice === notice && useNotices.setState({ notice: undefined });
  setTimeout(
    hide,
    Math.max(SHOWN_MS[notice.canUndo ? 'undoable' : 'plain'], READING_MS_PER_CHARACTER * notice.messages.join().length),
  );
}

export function notify(text: string): void {
  show(text, false);
}

/** Takes away what was said of an earlier action, which this one may have made untrue. An offer to undo stays. */
export function dismissNotice(): void {
  if (hasActed && !useNotices.getState().notice?.canUndo) useNotices.setState({ notice: undefined });
}

/** For a view that is read down to its lower edge. Ctrl Z still undoes what the notice offered to. */
export function hideNotice(): void {
  useNotices.setState({ notice: undefined });
}

/** Says what was deleted. `restore` brings it back, and gives a sentence on that. */
export function offerUndo(text: string, restore: () => string): void {
  if (undoSteps.push(restore) > MAX_UNDO_STEPS) undoSteps.shift();
  show(text, true);
}

/** Takes back the latest deletion, also after its notice has gone. */
export function undo(): void {
  noteAction();
  notify(undoSteps.pop()?.() ?? 'There is no deletion to undo.');
}

export function showDialog(dialog: 'keys' | 'skipped' | 'scanCache' | undefined): void {
  useNotices.setState({ dialog });
}
