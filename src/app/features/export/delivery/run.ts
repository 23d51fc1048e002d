import { proxy } from 'comlink';
import { create } from 'zustand';
import type { DeliveryOptions } from '../../../../export/delivery/deliverable';
import { deliveredText } from '../../../../export/delivery/delivered';
import { type Problem, worstLevel } from '../../../../export/delivery/problems';
import { release } from '../../../../io/release';
import type { DeliveryReceiver } from '../../../../workers/protocol';
import { notify } from '../../../core/base/notices';
import { showDeliveredShare, useDelivering } from '../../../core/campaign/delivering';
import { ask, tell } from '../../../core/engine/client';
import { holdPage, isDismissed, plainCause } from '../run';
import type { PageFolder } from './folders';

const REQUEST_KEY = 'delivery';

export const MARKS = { omitted: 'error', lacking: 'warning', note: 'info' } as const;

interface Outcome {
  mark: 'good' | 'info' | 'warning' | 'error';
  text: string;
  /** Of all that the folder holds, if the delivery came to its end. */
  problems?: Problem[];
}

export const useDelivery = create<DeliveryOptions & { outcome?: Outcome; stopping?: boolean }>(() => ({}));

function report(outcome: Outcome | undefined): void {
  useDelivery.setState({ outcome, stopping: false });
  showDeliveredShare(undefined);
  if (outcome && !useDelivering.getState().open) notify(outcome.text);
}

function receiverOf(folder: PageFolder): DeliveryReceiver {
  // An error loses its kind on the way through the worker.
  const worded = (work: Promise<void>) =>
    work.catch((error: unknown) => Promise.reject(new Error(plainCause(error).replace(/^The /, 'the '))));
  return {
    size: (name) => folder.size(name),
    read: (name, offset, length) => folder.read(name, offset, length),
    write: (name, bytes) => worded(folder.write(name, bytes)).then(() => release(bytes)),
    keep: (name) => worded(folder.keep(name)),
    discard: () => folder.discard(),
    remove: (name) => worded(folder.remove(name)),
    progress: (share) => useDelivering.getState().share !== undefined && showDeliveredShare(share),
  };
}

export async function runDelivery(pick: () => Promise<PageFolder> | PageFolder): Promise<void> {
  let folder: PageFolder;
  try {
    folder = await pick();
  } catch (error) {
    return report(isDismissed(error) ? undefined : { mark: 'error', text: plainCause(error) });
  }
  const { stateOfHealth } = useDelivery.getState();
  useDelivery.setState({ outcome: undefined });
  showDeliveredShare(0);
  const letGo = holdPage();
  try {
    const delivered = await ask((coordinator) =>
      coordinator.runDelivery({ stateOfHealth }, proxy(receiverOf(folder)), REQUEST_KEY),
    );
    const { problems } = delivered;
    const worst = worstLevel(problems) ?? 'note';
    const text = `${await folder.close()} holds ${deliveredText(delivered)}`;
    report({ mark: worst === 'note' ? 'good' : MARKS[worst], text, problems });
  } catch (error) {
    const goesOn = folder.resumes ? 'Finished files stay: choose the same folder to go on.' : 'No file was kept.';
    report(
      useDelivery.getState().stopping
        ? { mark: 'info', text: `Stopped. ${goesOn}` }
        : { mark: 'error', text: plainCause(error) },
    );
  } finally {
    letGo();
  }
}

export function stopDelivery(): void {
  useDelivery.setState({ stopping: true });
  tell((coordinator) => coordinator.stop(REQUEST_KEY));
}
