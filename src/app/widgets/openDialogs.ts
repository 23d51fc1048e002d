import { create } from 'zustand';

/** The dialog in front comes last. */
export const useOpenDialogs = create<readonly HTMLDialogElement[]>(() => []);

/** Gives a function for when it has gone. */
export function showInFront(dialog: HTMLDialogElement): () => void {
  dialog.showModal();
  useOpenDialogs.setState((open) => [...open, dialog], true);
  return () => useOpenDialogs.setState((open) => open.filter((other) => other !== dialog), true);
}
