import { create } from 'zustand';
import { causeOf } from '../../../model/wording';
import { saveBlob } from '../../core/base/files';
import { type PageMessage, SERVICE_WORKER, SINGLE_FILE } from '../../../workers/offline/release';

const UPDATE_INTERVAL_MS = 60 * 60 * 1000;

/** Whether the page will open with no network, or why this copy of it is not kept. */
export type OfflineState = 'keeping' | 'kept' | 'failed' | 'single file' | 'served' | 'insecure' | 'unsupported';

interface InstallPrompt extends Event {
  prompt(): Promise<unknown>;
}

interface Offline {
  keeping: OfflineState;
  /** A newer release that is kept whole, and starts when the user says so or all tabs are closed. */
  update?: ServiceWorker;
  installPrompt?: InstallPrompt;
}

function firstState(): OfflineState {
  if (import.meta.env.MODE === 'single') return 'single file';
  // `tracedrop view` has a new token in its address each time, so a kept copy would never be opened again.
  if (import.meta.env.DEV || (location.protocol === 'http:' && /^\/[0-9a-f]{32}\//.test(location.pathname)))
    return 'served';
  if (!isSecureContext) return 'insecure';
  return 'serviceWorker' in navigator ? 'keeping' : 'unsupported';
}

export const useOffline = create<Offline>(() => ({ keeping: firstState() }));

function post(worker: ServiceWorker, message: PageMessage, ports: MessagePort[] = []): void {
  worker.postMessage(message, ports);
}

function askIfKept(worker: ServiceWorker): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => useOffline.setState({ keeping: data === true ? 'kept' : 'failed' });
  post(worker, 'started', [port2]);
}

function watch(registration: ServiceWorkerRegistration, worker: ServiceWorker | null): void {
  const isFirst = !registration.active;
  const look = () => {
    if (worker?.state === 'installed' && !isFirst) useOffline.setState({ update: worker });
    if (worker?.state === 'activated' && isFirst) askIfKept(worker);
    if (worker?.state === 'redundant' && !registration.active) useOffline.setState({ keeping: 'failed' });
  };
  worker?.addEventListener('statechange', look);
  look();
}

/** Registers the service worker, or has it look for a newer release. */
async function keepOrUpdate(): Promise<void> {
  const { serviceWorker } = navigator;
  const found = await serviceWorker.getRegistration();
  // A copy of the page in a folder above this one has a registration that covers this folder too.
  const own = found?.scope === new URL('.', location.href).href ? found : undefined;
  const registration = own?.active ? own : await serviceWorker.register(SERVICE_WORKER);
  registration.onupdatefound = () => watch(registration, registration.installing);
  watch(registration, registration.installing ?? registration.waiting);
  if (registration.active && useOffline.getState().keeping !== 'kept') askIfKept(registration.active);
  if (own?.active && navigator.onLine) await own.update().catch(() => undefined);
}

export function startOffline(): void {
  if (useOffline.getState().keeping !== 'keeping') return;
  const attempt = () =>
    void keepOrUpdate().catch(() =>
      useOffline.setState(({ keeping }) => ({ keeping: keeping === 'kept' ? keeping : 'failed' })),
    );
  addEventListener('load', attempt);
  addEventListener('online', attempt);
  setInterval(attempt, UPDATE_INTERVAL_MS);
  addEventListener('beforeinstallprompt', (event) => useOffline.setState({ installPrompt: event as InstallPrompt }));
  // A browser that runs short of room may otherwise drop the kept page.
  addEventListener('appinstalled', () => void navigator.storage.persist());
}

export function install(): void {
  void useOffline.getState().installPrompt?.prompt();
  useOffline.setState({ installPrompt: undefined });
}

/** Reloads this tab into the newer release. Other tabs go on with theirs. */
export function applyUpdate(): void {
  const { update } = useOffline.getState();
  if (update?.state !== 'installed') return location.reload();
  update.addEventListener('statechange', () => update.state !== 'activating' && location.reload());
  post(update, 'take over');
}

/** Returns the reason if saving fails. It fetches, because a link with `download` bypasses the service worker. */
export async function saveSingleFile(): Promise<string | undefined> {
  try {
    const response = await fetch(SINGLE_FILE, { mode: 'same-origin' });
    if (!response.ok) throw new Error(`the host answers ${response.status}`);
    saveBlob(SINGLE_FILE, await response.blob());
    return undefined;
  } catch (error) {
    return `${SINGLE_FILE} could not be fetched: ${error instanceof TypeError ? 'there is no network' : causeOf(error)}.`;
  }
}
