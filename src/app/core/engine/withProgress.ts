import type { Remote } from 'comlink';
import type { Coordinator } from '../../../workers/coordinator';
import { ask, tell } from './client';

const ASK_EVERY_MS = 150;

/** Runs a long call under `requestKey` on the coordinator, and tells now and then how far it has come. */
export async function withProgress<Result>(
  requestKey: string,
  call: (coordinator: Remote<Coordinator>) => Promise<Result>,
  onProgress: (soFar: NonNullable<ReturnType<Coordinator['soFar']>>) => void,
): Promise<Result> {
  let ended = false;
  const look = async (coordinator: Remote<Coordinator>) => {
    const soFar = await coordinator.soFar(requestKey);
    if (soFar && !ended) onProgress(soFar);
  };
  const timer = setInterval(() => tell(look), ASK_EVERY_MS);
  try {
    return await ask(call);
  } finally {
    ended = true;
    clearInterval(timer);
  }
}

/** Ends the call that is under way for `requestKey`, which then rejects. */
export function abandon(requestKey: string): void {
  tell((coordinator) => coordinator.abandon(requestKey));
}
