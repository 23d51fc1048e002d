import { create } from 'zustand';
import type { PublishedFinding } from '../../../io/http/listingFile';

/** What the user is being asked or told about hosted data. */
export type HostedPrompt =
  | { kind: 'address' }
  | { kind: 'origin'; url: string; answer: (yes: boolean) => void }
  | { kind: 'size'; name: string; bytes: number; isExact: boolean; answer: (yes: boolean) => void }
  | { kind: 'fault'; address: string; cause: string; canRetry: boolean }
  | { kind: 'caveat' };

export interface Caveat {
  text: string;
  findings: PublishedFinding[];
  /** The drop that it is about. */
  drop: number;
}

export const useHosted = create<{ prompt?: HostedPrompt; caveat?: Caveat }>(() => ({}));

/** A question that another takes the place of is answered with no. */
export function showPrompt(prompt: HostedPrompt | undefined): void {
  const old = useHosted.getState().prompt;
  useHosted.setState({ prompt });
  if (old && 'answer' in old) old.answer(false);
}

export function askForAddress(): void {
  showPrompt({ kind: 'address' });
}
