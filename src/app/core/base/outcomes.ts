import { notify, offerUndo } from './notices';

/** What came of loading a file. `undo` takes it back, and gives a sentence on that. */
export interface Outcome {
  text: string;
  undo?: () => string;
}

/** One notice for them all, and one Undo. */
export function announce(outcomes: readonly Outcome[]): void {
  const text = outcomes.flatMap((outcome) => outcome.text || []).join('\n');
  const steps = outcomes.flatMap(({ undo }) => undo ?? []).reverse();
  if (steps.length > 0) offerUndo(text, () => steps.map((undo) => undo()).join(' '));
  else if (text) notify(text);
}
