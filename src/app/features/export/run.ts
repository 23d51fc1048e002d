import { proxy, transfer } from 'comlink';
import { create } from 'zustand';
import type { ExportRequest } from '../../../export/request';
import { causeOf, counted, plainBytes } from '../../../model/wording';
import type { Receiver } from '../../../workers/protocol';
import { urgent } from '../../core/campaign/idle';
import { ask, tell } from '../../core/engine/client';
import { notify } from '../../core/base/notices';
import type { Destination } from './destinations';
import { useExport } from './store';

const REQUEST_KEY = 'export';

interface Run {
  /** While an export is under way. Once it is `finishing`, it can no longer be cancelled. */
  active?: { share: number; bytes: number; finishing?: boolean; cancelled?: boolean };
  /** How the last one ended. */
  outcome?: { mark: 'good' | 'info' | 'error'; text: string; remarks?: string[] };
}

export const useRun = create<Run>(() => ({}));

function update(changes: Partial<Run['active']>): void {
  useRun.setState(({ active }) => ({ active: active && { ...active, ...changes } }));
}

export function report(outcome: Run['outcome']): void {
  useRun.setState({ active: undefined, outcome });
  if (outcome && !useExport.getState().open) notify(outcome.text);
}

export function plainCause(error: unknown): string {
  const name = error instanceof Error ? error.name : '';
  if (name === 'QuotaExceededError') return 'The disk is full.';
  if (name === 'NotAllowedError') return 'The browser did not allow writing there.';
  return causeOf(error).replace(/\.?$/, '.');
}

export function isDismissed(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

/** Has the browser ask before the page is left, until what it gives is called. */
export function holdPage(): () => void {
  const hold = (event: BeforeUnloadEvent) => event.preventDefault();
  addEventListener('beforeunload', hold);
  return () => removeEventListener('beforeunload', hold);
}

/** Has `fill` write to the destination that `pick` gives, and keeps either all or nothing. */
export async function deliver(
  pick: () => Promise<Destination> | Destination,
  fill: (receiver: Receiver) => Promise<string[]>,
): Promise<void> {
  let destination: Destination;
  try {
    destination = await pick();
  } catch (error) {
    return report(isDismissed(error) ? undefined : { mark: 'error', text: plainCause(error) });
  }
  const names = new Set<string>();
  let bytes = 0;
  // An error loses its kind on the way through the worker.
  let refusal: unknown;
  const receiver: Receiver = {
    async write(name, chunk) {
      names.add(name);
      bytes += chunk.length;
      await destination
        .write(name, chunk)
        .catch((error: unknown) => Promise.reject(new Error(causeOf((refusal = error)))));
      return transfer(chunk, [chunk.buffer]);
    },
    progress: (share) => update({ share, bytes }),
  };
  useRun.setState({ active: { share: 0, bytes }, outcome: undefined });
  const letGo = holdPage();
  try {
    const remarks = await urgent(fill(receiver));
    if (useRun.getState().active?.cancelled) throw new Error('Cancelled');
    update({ share: 1, bytes, finishing: true });
    const where = await destination.commit();
    report({ mark: 'good', text: `Saved ${counted(names.size, 'file')} (${plainBytes(bytes)}) ${where}.`, remarks });
  } catch (error) {
    const cancelled = useRun.getState().active?.cancelled;
    await destination.discard().catch(() => undefined);
    report({
      mark: cancelled ? 'info' : 'error',
      text: `${cancelled ? 'Cancelled.' : plainCause(refusal ?? error)} No file was kept.`,
    });
  } finally {
    letGo();
  }
}

/** One recording's request. `folder` goes before the names of its files, and `label` before its remarks. */
export interface Delivery {
  request: ExportRequest;
  folder: string;
  label: string;
}

/** Exports one recording after another, to one destination. */
export function runExport(all: readonly Delivery[], pick: () => Promise<Destination> | Destination): Promise<void> {
  return deliver(pick, async (receiver) => {
    const remarks: string[] = [];
    for (const [i, { request, folder, label }] of all.entries()) {
      if (useRun.getState().active?.cancelled) break;
      const own: Receiver = {
        write: (name, bytes) => receiver.write(folder + name, bytes),
        progress: (share) => receiver.progress((i + share) / all.length),
      };
      const said = await ask((coordinator) => coordinator.runExport(request, proxy(own), REQUEST_KEY));
      remarks.push(...said.map((remark) => label + remark));
    }
    return remarks;
  });
}

export function cancelExport(): void {
  update({ cancelled: true });
  tell((coordinator) => coordinator.stop(REQUEST_KEY));
}
