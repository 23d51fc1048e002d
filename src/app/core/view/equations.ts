import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import { EQUATION_LIMITS, type Equation, EquationSchema, isSameEquation } from '../../../model/equation/equation';
import { equationsBehind } from '../../../model/equation/parse';
import { tryParse } from '../../../model/schema';
import { compareNames, listed } from '../../../model/wording';
import { notify } from '../base/notices';
import { requestPersistence } from '../base/persistence';
import { readStored, removeStored, storedKeys, watchStored, writeStored } from '../base/storage';
import { ask } from '../engine/client';
import { findChannel, findRecording, mirror } from '../library/store';

/** Each has a key of its own, so that two tabs cannot lose each other's. */
const GROUP = 'equation.';
const VERSION = 1;

interface Equations {
  /** Those that the user has typed in this browser. */
  own: Equation[];
  /** Those of a layout or link. They go before the user's own of the same name, but never replace them in storage. */
  lent: Equation[];
  /** What is being typed, for its preview. */
  draft?: string;
  /** Set while the editor is open, perhaps on one equation. */
  editor?: Partial<ChannelRef>;
}

function stored(): Equation[] {
  return storedKeys(GROUP).flatMap((key) => {
    const equation = tryParse(EquationSchema, readStored(key, VERSION));
    return equation && key === GROUP + equation.name ? equation : [];
  });
}

export const useEquations = create<Equations>(() => ({ own: stored(), lent: [] }));

const without = (all: readonly Equation[], name: string) => all.filter((one) => one.name !== name);

export function equationsInForce({ own, lent }: Equations = useEquations.getState()): Equation[] {
  const byName = new Map([...own, ...lent].map((equation) => [equation.name, equation]));
  return [...byName.values()].slice(-EQUATION_LIMITS.equations).sort((a, b) => compareNames(a.name, b.name));
}

/** What a layout or link must hold for these channels. Undefined if that is none. */
export function equationsFor(refs: readonly ChannelRef[]): Equation[] | undefined {
  const isRecorded = ({ recording, channel }: ChannelRef) => {
    const found = findChannel(findRecording(recording), channel);
    return found && !found.computed;
  };
  const all = equationsInForce();
  const names = all.length > 0 ? refs.flatMap((ref) => (isRecorded(ref) ? [] : ref.channel)) : [];
  const needed = equationsBehind(names, all);
  return needed.length > 0 ? needed : undefined;
}

/** Puts a layout's or a link's equations in force. */
export function lendEquations(equations: readonly Equation[] = []): void {
  const before = equationsInForce();
  const news = equations.filter((one) => !before.some((known) => isSameEquation(known, one)));
  if (news.length === 0) return;
  const { own, lent } = useEquations.getState();
  const differing = news.filter((one) => !own.some((known) => isSameEquation(known, one)));
  useEquations.setState({ lent: [...lent.filter(({ name }) => !news.some((one) => one.name === name)), ...differing] });
  const hiding = differing.flatMap(({ name }) => (own.some((one) => one.name === name) ? name : []));
  if (hiding.length > 0)
    notify(`This view defines ${listed(hiding)} otherwise than you did. Yours is still there, under Equations.`);
}

/** Makes it the user's own. Gives why it could not be stored, if it could not. */
export function keepEquation(equation: Equation): string | undefined {
  const { name } = equation;
  useEquations.setState(({ own, lent }) => ({ own: [...without(own, name), equation], lent: without(lent, name) }));
  requestPersistence();
  return writeStored(GROUP + name, VERSION, equation);
}

/** Takes away the one in force. If that was lent, the user's own of that name applies again. */
export function dropEquation(name: string): void {
  const { own, lent } = useEquations.getState();
  if (lent.some((one) => one.name === name)) return useEquations.setState({ lent: without(lent, name) });
  useEquations.setState({ own: without(own, name) });
  removeStored(GROUP + name);
}

export function setDraft(draft: string | undefined): void {
  useEquations.setState({ draft });
}

export function editEquations(on: Partial<ChannelRef> = {}): void {
  useEquations.setState({ editor: on });
}

export function closeEquations(): void {
  useEquations.setState({ editor: undefined, draft: undefined });
}

let defined: Promise<void> = Promise.resolve();

/** Resolves when the open recordings list the equations as they are now. */
export function equationsDefined(): Promise<void> {
  return defined;
}

/** Keeps the engine's equations those in force here, and in step with other tabs. */
export function keepEquations(): void {
  let told = JSON.stringify([[], undefined]);
  const report = () => {
    const { draft } = useEquations.getState();
    const equations = equationsInForce();
    const message = JSON.stringify([equations, draft]);
    if (message === told) return;
    told = message;
    defined = ask((coordinator) => coordinator.defineEquations(equations, draft)).then(mirror, () => undefined);
  };
  useEquations.subscribe(report);
  watchStored(GROUP, (key) => {
    // What could not be stored is still in force here.
    const unstored = useEquations.getState().own.filter(({ name }) => key !== GROUP + name);
    useEquations.setState({ own: [...new Map([...unstored, ...stored()].map((one) => [one.name, one])).values()] });
  });
  report();
}
