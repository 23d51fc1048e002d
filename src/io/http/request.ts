import { joinBytes } from '../bytes';
import { BusyError, FAULTS, HostError, statusFault } from './faults';
import { askedPauseMs, pauseHost, pauseOver } from './hostPause';

const RETRY_DELAYS_MS = [150, 500, 1200];
/** For a host that is busy and does not say for how long. Together they outlast a limit that counts by the minute. */
const BUSY_DELAYS_MS = [1000, 2000, 4000, 8000, 16_000, 32_000];
/** A user would rather hear of a longer pause than sit through it. */
const MAX_PAUSE_MS = 120_000;
const SILENCE_MS = 20_000;
/** A browser queues what goes past six for a host, and a request that waits there would seem to have stalled. */
const MAX_IN_FLIGHT = 6;
/** The browser's cache would hide a change, and the page's address is no business of the host's. */
const PRIVATE: RequestInit = { cache: 'no-store', referrerPolicy: 'no-referrer' };
export const UNSATISFIABLE = 416;

export interface Reply {
  status: number;
  headers: Headers;
  /** After any redirects. */
  url: string;
  /** Hands over the body as it arrives, until `take` gives false. */
  readBody(take: (bytes: Uint8Array<ArrayBuffer>) => boolean): Promise<void>;
}

export interface RequestOptions {
  method?: 'HEAD';
  /** The value of the Range header. It is asked for at each try, so that one can go on where the last broke off. */
  range?: () => string;
}

/**
 * Origins whose last request failed for good. They get one try, so that a scan of a dead host ends soon, and a busy one
 * gets none `until` the time that it named.
 */
const failing = new Map<string, { error?: BusyError; until?: number }>();
const waiting: (() => void)[] = [];
let inFlight = 0;

function isOwn(url: string): boolean {
  return typeof location !== 'undefined' && location.protocol !== 'file:' && new URL(url).origin === location.origin;
}

/** Makes a request and hands its reply to `accept`, several times if the fault may pass. */
export function request<Result>(
  url: string,
  ask: RequestOptions,
  accept: (reply: Reply) => Promise<Result>,
): Promise<Result> {
  return inTurn(() => withRetries(url, ask, accept));
}

async function withRetries<Result>(
  url: string,
  ask: RequestOptions,
  accept: (reply: Reply) => Promise<Result>,
): Promise<Result> {
  const { origin } = new URL(url);
  const delays = { passing: [...RETRY_DELAYS_MS], busy: [...BUSY_DELAYS_MS] };
  for (;;) {
    await pauseOver(origin);
    const { error: refusal, until = 0 } = failing.get(origin) ?? {};
    if (refusal && Date.now() < until) throw refusal;
    try {
      const result = await attempt(url, ask, accept);
      failing.delete(origin);
      return result;
    } catch (error) {
      if (!(error instanceof HostError && error.passing)) throw error;
      const isBusy = error instanceof BusyError;
      const backOffMs = delays[isBusy ? 'busy' : 'passing'].shift();
      const delayMs = Math.max(backOffMs ?? 0, (isBusy && error.pauseMs) || 0);
      // A host that was down and now asks for a pause has come back.
      const failedBefore = isBusy ? failing.get(origin)?.error : failing.has(origin);
      if (backOffMs === undefined || delayMs > MAX_PAUSE_MS || failedBefore) {
        failing.set(origin, isBusy ? { error, until: Date.now() + (error.pauseMs ?? BUSY_DELAYS_MS.at(-1)!) } : {});
        throw error.message === FAULTS.unreachable ? new HostError(await whyUnanswered(url, ask)) : error;
      }
      if (isBusy) pauseHost(origin, delayMs);
      else await new Promise((resolve) => setTimeout(resolve, delayMs));
    }
  }
}

async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (inFlight < MAX_IN_FLIGHT) inFlight += 1;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else inFlight -= 1;
  }
}

async function attempt<Result>(
  url: string,
  { method, range }: RequestOptions,
  accept: (reply: Reply) => Promise<Result>,
) {
  const abort = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const unlessSilent = <Value>(step: Promise<Value>, fault: string) => {
    clearTimeout(timer);
    timer = setTimeout(() => abort.abort(), SILENCE_MS);
    return step.catch(() => Promise.reject(new HostError(abort.signal.aborted ? FAULTS.dropped : fault, true)));
  };
  const sent = fetch(url, {
    ...PRIVATE,
    method,
    headers: range && { Range: range() },
    // The user was never asked about the page's own origin, so it may not redirect a request to another host.
    mode: isOwn(url) ? 'same-origin' : 'cors',
    signal: abort.signal,
  });
  let isRead = method === 'HEAD';
  try {
    const response = await unlessSilent(sent, FAULTS.unreachable);
    const { status, headers } = response;
    if (!response.ok && !(range && status === UNSATISFIABLE)) throw statusFault(status, askedPauseMs(headers));
    const readBody: Reply['readBody'] = async (take) => {
      for (const reader = response.body?.getReader(); reader; ) {
        const { value } = await unlessSilent(reader.read(), FAULTS.dropped);
        if (!value) break;
        if (!take(value)) return;
      }
      isRead = true;
    };
    return await accept({ status, headers, url: response.url, readBody });
  } finally {
    clearTimeout(timer);
    if (!isRead) abort.abort();
  }
}

/**
 * A browser gives one error for a dead host, a reply that it cannot decode, one that the page may not see, and a
 * forbidden redirect. Simpler requests tell them apart.
 */
async function whyUnanswered(url: string, { range }: RequestOptions): Promise<string> {
  const head = (how: RequestInit) =>
    fetch(url, { ...PRIVATE, ...how, method: 'HEAD', signal: AbortSignal.timeout(SILENCE_MS) }).catch(() => undefined);
  const plain = await head(isOwn(url) ? { redirect: 'manual' } : {});
  if (plain?.type === 'opaqueredirect') return FAULTS.redirected;
  if (plain) return range ? FAULTS.unreadable : FAULTS.dropped;
  return !isOwn(url) && (await head({ mode: 'no-cors' })) ? FAULTS.noCors : FAULTS.unreachable;
}

export function isWebPage({ headers }: Reply): boolean {
  return headers.get('content-type')?.startsWith('text/html') ?? false;
}

/** A whole body, or undefined as soon as it proves longer than `mostBytes`. */
export async function wholeBody(reply: Reply, mostBytes: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
  if (Number(reply.headers.get('content-length')) > mostBytes) return undefined;
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  await reply.readBody((bytes) => parts.push(bytes) > 0 && (length += bytes.length) <= mostBytes);
  return length <= mostBytes ? joinBytes(parts) : undefined;
}
