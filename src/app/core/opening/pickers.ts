import { openRoots } from './opening';

interface PickerWindow {
  showDirectoryPicker?: () => Promise<FileSystemDirectoryHandle>;
}

/** Unlike `showDirectoryPicker`, a file input works in every browser and from file://, and hides no file or folder. */
export function pickWithInput(what: 'folder' | 'files'): void {
  document.querySelector<HTMLInputElement>(`#pick-${what}`)?.click();
}

export const canPickLiveFolder = 'showDirectoryPicker' in window;

/** A folder picked this way can be followed as it grows. */
export async function pickLiveFolder(): Promise<void> {
  // The picker rejects when the user closes it.
  const handle = await (window as PickerWindow).showDirectoryPicker?.().catch(() => undefined);
  if (handle) await openRoots([{ handle: Promise.resolve(handle) }]);
}
