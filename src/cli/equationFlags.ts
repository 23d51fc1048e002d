import type { Engine } from '../engine/engine';
import { type Equation, markedMistake, type Mistake, MistakeError, parseDefinition } from '../model/equation/equation';
import { parseTerms } from '../model/equation/parse';
import type { Recording } from '../model/recording';
import { causeOf } from '../model/wording';
import { type Call, type Flag, UsageError } from './arguments';

const SHOWN_CHARACTERS = 50;

export const DEFINE_FLAG: Record<string, Flag> = {
  define: { value: 'NAME=TEXT', many: true, help: "a channel from others, such as 'err=az-az_cmd' or 'err[deg]=…'" },
};

function mistakeError(equation: Equation, mistake: Mistake): UsageError {
  const [message, ...details] = markedMistake(equation, mistake);
  return new UsageError(message, details);
}

/** The call's `--define`s. Their syntax is checked here, so that a slip costs no scan. */
export function definedBy({ lists }: Call): Equation[] {
  const equations = new Map<string, Equation>();
  for (const definition of lists.get('define') ?? []) {
    let equation: Equation | undefined;
    try {
      parseTerms((equation = parseDefinition(definition)).text);
    } catch (error) {
      if (equation && error instanceof MistakeError) throw mistakeError(equation, error.mistake);
      throw new UsageError(`--define ${definition.slice(0, SHOWN_CHARACTERS)}: ${causeOf(error)}`);
    }
    if (equations.has(equation.name)) throw new UsageError(`--define gives ${equation.name} twice.`);
    equations.set(equation.name, equation);
  }
  return [...equations.values()];
}

/**
 * Gives the open recordings a call's equations, over those of a layout. Each of the call's must serve at least one of
 * the recordings `ids`. A layout's may fail: `equationError` then says why.
 */
export function defineEquations(
  engine: Engine,
  ids: readonly string[],
  defined: readonly Equation[],
  ofLayout: readonly Equation[] = [],
): void {
  if (defined.length + ofLayout.length === 0) return;
  engine.equations.define([...ofLayout.filter(({ name }) => !defined.some((own) => own.name === name)), ...defined]);
  const recordings = ids.map((id) => engine.recording(id));
  for (const { name } of defined) {
    const errors = recordings.map((recording) => equationError(recording, name));
    if (errors[0] && errors.every(Boolean)) throw errors[0];
  }
}

/** Why a recording cannot compute the equation of this name, if it cannot. */
export function equationError({ uncomputed }: Recording, name: string): UsageError | undefined {
  const found = uncomputed?.find(({ equation }) => equation.name === name);
  return found && mistakeError(found.equation, found.mistake);
}
