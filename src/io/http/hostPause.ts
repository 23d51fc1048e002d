/** When a host asks for a pause, every request to it waits, on all threads: it counts them together. */

export interface Pause {
  origin: string;
  /** Milliseconds since 1970. */
  until: number;
}

const pauses = new Map<string, number>();
let channel: BroadcastChannel | undefined;

function note({ origin, until }: Pause): void {
  pauses.set(origin, Math.max(until, pauses.get(origin) ?? 0));
}

function otherThreads(): BroadcastChannel {
  if (channel) return channel;
  channel = new BroadcastChannel('tracedrop-host-pauses');
  channel.onmessage = ({ data }: MessageEvent<Pause>) => note(data);
  // Under Node, an open channel would keep the program from ending.
  (channel as { unref?(): void }).unref?.();
  return channel;
}

export function pauseHost(origin: string, ms: number): void {
  const pause = { origin, until: Date.now() + ms };
  note(pause);
  otherThreads().postMessage(pause);
}

export async function pauseOver(origin: string): Promise<void> {
  otherThreads();
  for (let left; (left = (pauses.get(origin) ?? 0) - Date.now()) > 0; )
    await new Promise((resolve) => setTimeout(resolve, left));
}

/** Tells of each pause that another thread begins. Gives the way to stop. */
export function watchPauses(listener: (pause: Pause) => void): () => void {
  const hear = ({ data }: MessageEvent<Pause>) => listener(data);
  otherThreads().addEventListener('message', hear);
  return () => otherThreads().removeEventListener('message', hear);
}

/** `Retry-After` holds seconds or a date. Another origin hides it, unless it chooses to show it. */
export function askedPauseMs(headers: Headers): number | undefined {
  const text = headers.get('retry-after')?.trim() ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const ms = /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - now;
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}
