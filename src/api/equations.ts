import { definitionText, markedMistake, parseDefinition } from '../model/equation/equation';
import { computedRefs } from '../model/resolveEquations';
import { causeOf, inert } from '../model/wording';
import { behind } from './opened';
import type * as Api from './types.js';

function checked(equation: string | Api.Equation) {
  const isText = (value: unknown) => typeof value === 'string';
  if (!isText(equation) && !(isText(equation?.name) && isText(equation.text)))
    throw new TypeError("An equation is a text such as 'err=az-az_cmd', or { name, text, unit }.");
  try {
    return parseDefinition(isText(equation) ? equation : definitionText(equation));
  } catch (error) {
    throw new RangeError(inert(causeOf(error)), { cause: error });
  }
}

/**
 * Adds channels that are computed from others, to each recording that has their inputs. One of the same name is replaced.
 * It rejects, and changes nothing, if one has a mistake or serves no recording.
 */
export async function define(card: Api.Card, ...equations: (string | Api.Equation)[]): Promise<void> {
  const opened = behind(card);
  const { engine } = opened;
  const [before, added] = [engine.equations.all, equations.map(checked)];
  engine.equations.define([...new Map([...before, ...added].map((one) => [one.name, one])).values()]);
  try {
    const recordings = engine.recordings();
    for (const equation of added) {
      const mistakes = recordings.map(({ uncomputed }) =>
        uncomputed?.find((one) => one.equation.name === equation.name),
      );
      if (mistakes.every(Boolean))
        throw new RangeError(markedMistake(equation, mistakes[0]!.mistake).map(inert).join('\n'));
    }
    await engine.whenWhole(computedRefs(recordings));
  } catch (error) {
    engine.equations.define(before);
    await engine.whenWhole(computedRefs(opened.recordings)).catch(() => undefined);
    throw error;
  }
  opened.recordings = engine.recordings();
}
