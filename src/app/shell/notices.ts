import { create } from 'zustand';

const SHOWN_MS = 7000;

/** A short message over the status bar, and the dialog that is open. */
export const useNotices = create<{ notice?: { text: string }; dialog?: 'keys' | 'skipped' | 'memory' }>(() => ({}));

export function notify(text: string): void {
  const notice = { text };
  useNotices.setState({ notice });
  setTimeout(() => useNotices.getState().notice === notice && useNotices.setState({ notice: undefined }), SHOWN_MS);
}

export function showDialog(dialog: 'keys' | 'skipped' | 'memory' | undefined): void {
  useNotices.setState({ dialog });
}
