import { keptPathFor, PAGE, type PageMessage, type Release } from './release';

/** Keeps one release of the page, whole, and serves it with no network. See docs/offline.md. */

interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Events {
  install: Lasting;
  activate: Lasting;
  fetch: Event & { request: Request; respondWith(response: Promise<Response>): void };
  message: Lasting & MessageEvent<PageMessage>;
}

// TypeScript's own types for service workers cannot be loaded beside those for pages.
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): void;
};
declare const RELEASE: Release;

const release = RELEASE;
const folder = self.registration.scope;
/** Copies of the page in other folders of this origin have caches of their own. */
const family = `tracedrop ${folder} `;
const cacheName = family + release.id;

async function download([path, integrity]: [string, string]): Promise<[string, Response]> {
  // Not even a redirect may lead to another origin.
  const ask = (cache: RequestCache) => fetch(folder + path, { integrity, cache, mode: 'same-origin' });
  // An asset is named by its content, so the copy that the page has just loaded will do.
  const response = await (path.startsWith('assets/') ? ask('force-cache').catch(() => ask('reload')) : ask('no-cache'));
  const body = await response.blob();
  // A ship's network may answer with its login page, and a host that is being updated with another release.
  const sign = path === PAGE ? release.entry : '<div id="root">';
  if (!response.ok || (!integrity && !(await body.text()).includes(sign)))
    throw new Error(`${path} is not of this release.`);
  // A copy, since a response that was redirected may not answer a navigation.
  return [folder + path, new Response(body, { headers: response.headers })];
}

async function keep(): Promise<void> {
  const responses = await Promise.all(Object.entries(release.files).map(download));
  // Made anew, so that the caches' order stays that of their releases when a host goes back to an earlier one.
  await caches.delete(cacheName);
  const cache = await caches.open(cacheName);
  await Promise.all(responses.map(([url, response]) => cache.put(url, response)));
}

/** Any script of this origin can delete the cache. */
async function keepIfLost(): Promise<void> {
  const kept = await Promise.all(
    Object.keys(release.files).map((path) => caches.match(folder + path, { cacheName, ignoreVary: true })),
  );
  if (kept.includes(undefined)) await keep();
}

/** Tabs of earlier releases load from their caches, so those stay until a tab starts alone. */
async function dropEarlier(): Promise<void> {
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  const { installing, waiting } = self.registration;
  if (installing || waiting || tabs.filter(({ url }) => url.startsWith(folder)).length > 1) return;
  const names = (await caches.keys()).filter((name) => name.startsWith(family));
  await Promise.all(names.slice(0, Math.max(0, names.indexOf(cacheName))).map((name) => caches.delete(name)));
}

async function answer(request: Request, path: string): Promise<Response> {
  const where = Object.hasOwn(release.files, path) ? { cacheName } : {};
  return (await caches.match(folder + path, { ...where, ignoreVary: true }).catch(() => undefined)) ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(keep()));

// The first visit's tab, too, must get its lazy parts once the network is gone.
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('fetch', (event) => {
  const path = keptPathFor(event.request, folder, release);
  if (path) event.respondWith(answer(event.request, path));
});

self.addEventListener('message', (event) => {
  if (event.data === 'take over') event.waitUntil(self.skipWaiting());
  if (event.data !== 'started') return;
  const reply = (isKept: boolean) => () => event.ports[0]?.postMessage(isKept);
  event.waitUntil(dropEarlier().then(keepIfLost).then(reply(true), reply(false)));
});
