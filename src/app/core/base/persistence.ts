import { create } from 'zustand';
import { attempt } from '../../../model/attempt';
import { isStored, writeStored } from './storage';

/** That the user has been told of a refusal, which is then never repeated. */
const TOLD = 'persistence';
const VERSION = 1;

/** Whether the browser keeps what the page stores until the user deletes it. `blocked`: it keeps nothing at all. */
export type Persistence = 'unasked' | 'asking' | 'granted' | 'refused' | 'blocked';

/** Chromium and WebKit throw, and Firefox gives null. */
const isBlocked = () => !attempt(() => localStorage);

/** `warns`: the status bar shows the warning. */
export const usePersistence = create<{ persistence: Persistence; warns: boolean }>(() =>
  isBlocked() ? { persistence: 'blocked', warns: true } : { persistence: 'unasked', warns: false },
);

/** Call it whenever the user has made something that is stored, and no sooner: Firefox puts the question to the user. */
export function requestPersistence(): void {
  if (usePersistence.getState().persistence !== 'unasked') return;
  usePersistence.setState({ persistence: 'asking' });
  void isGranted().then((granted) => {
    const warns = !granted && !isStored(TOLD);
    if (warns) writeStored(TOLD, VERSION, {});
    usePersistence.setState({ persistence: granted ? 'granted' : 'refused', warns });
  });
}

async function isGranted(): Promise<boolean> {
  try {
    return await navigator.storage.persist();
  } catch {
    // A page that came by plain HTTP cannot even ask.
    return false;
  }
}

export function dismissWarning(): void {
  usePersistence.setState({ warns: false });
}
