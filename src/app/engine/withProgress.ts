import type { Remote } from 'comlink';
import type { Coordinator } from '../../workers/coordinator';
import { ask, tell } from './client';

const ASK_EVERY_MS = 150;

/** Runs a long call of `asker` on the coordinator, and tells now and then how far it has come. */
export async function withProgress<Result>(
  asker: string,
  call: (coordinator: Remote<Coordinator>) => Promise<Result>,
  onProgress: (soFar: NonNullable<ReturnType<Coordinator['soFar']>>) => void,
): Promise<Result> {
  let ended = false;
  const look = async (coordinator: Remote<Coordinator>) => {
    const soFar = await coordinator.soFar(asker);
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

/** Ends the call that `asker` has under way, which then rejects. */
export function abandon(asker: string): void {
  tell((coordinator) => coordinator.abandon(asker));
}
