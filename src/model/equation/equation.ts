import * as v from 'valibot';
import { jsonObject } from '../schema';
import { CONSTANTS } from './functions';

/** A channel that the user defines from others. It names no recording, so it serves each that has its inputs. */
export interface Equation {
  name: string;
  text: string;
  unit?: string;
}

/** What is wrong with an equation, and the characters of its text that are meant, from `from` up to `to`. */
export interface Mistake {
  message: string;
  from: number;
  to: number;
  /** What may have been meant in their place, as it would be written. */
  suggestion?: string;
}

export class MistakeError extends Error {
  constructor(readonly mistake: Mistake) {
    super(mistake.message);
  }
}

/** `steps`, `channels` and `levels` count the equations that one uses too, each time that it uses them. */
export const EQUATION_LIMITS = {
  equations: 200,
  nameCharacters: 64,
  characters: 2000,
  brackets: 40,
  steps: 1000,
  channels: 64,
  levels: 16,
};

/** The channel that an equation is while it is being typed. No list shows it, and no equation can have its name. */
export const DRAFT = '(draft)';

/** A name that needs no quotes. Dots serve a dirfile's namespaces and SEED codes. */
export const PLAIN_NAME = String.raw`[\p{L}_][\p{L}\p{N}_.]*`;
const IS_PLAIN = new RegExp(`^${PLAIN_NAME}$`, 'u');

/** The name of a channel, a scalar or a station as an equation has to write it. */
export function writtenName(name: string): string {
  if (IS_PLAIN.test(name) && !CONSTANTS.has(name)) return name;
  return `"${name.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}

/** A sentence on why an equation cannot have this name, if it cannot. */
export function nameProblem(name: string): string | undefined {
  if (CONSTANTS.has(name)) return `${name} is a constant. Choose another name.`;
  if (name.length > EQUATION_LIMITS.nameCharacters)
    return `A name has at most ${EQUATION_LIMITS.nameCharacters} characters.`;
  return IS_PLAIN.test(name) ? undefined : 'A name starts with a letter, and has only letters, digits, _ and dots.';
}

export function unitProblem(unit: string): string | undefined {
  return unit.length > EQUATION_LIMITS.nameCharacters || /[[\]\p{Cc}]/u.test(unit)
    ? `A unit has at most ${EQUATION_LIMITS.nameCharacters} characters, and no square brackets.`
    : undefined;
}

/** Only the shape. Whether the text makes sense depends on the recording. */
export const EquationSchema = jsonObject({
  name: v.pipe(
    v.string(),
    v.check((name) => !nameProblem(name), 'a name of letters, digits, _ and dots'),
  ),
  text: v.pipe(v.string(), v.maxLength(EQUATION_LIMITS.characters, `at most ${EQUATION_LIMITS.characters} characters`)),
  unit: v.optional(
    v.pipe(
      v.string(),
      v.check((unit) => !unitProblem(unit), 'a short unit without square brackets'),
    ),
  ),
});

export const EquationsSchema = v.pipe(
  v.array(EquationSchema),
  v.maxLength(EQUATION_LIMITS.equations, `a list of at most ${EQUATION_LIMITS.equations}`),
  v.check((all) => new Set(all.map(({ name }) => name)).size === all.length, 'a list in which no name comes twice'),
);

export function isSameEquation(a: Equation, b: Equation): boolean {
  return definitionText(a) === definitionText(b);
}

/** `err[deg]=az-az_cmd`, as `--define` and links have it. */
export function definitionText({ name, text, unit }: Equation): string {
  return `${name}${unit ? `[${unit}]` : ''}=${text}`;
}

/** The reverse of `definitionText`. It throws a sentence. */
export function parseDefinition(definition: string): Equation {
  const [, name, unit, text] = /^([^=[\]]*)(?:\[([^\]]*)\]\s*)?=(?!=)(.*)$/s.exec(definition) ?? [];
  if (name === undefined || text === undefined)
    throw new Error('An equation is a name, = and what it stands for, such as err=az-az_cmd or err[deg]=az-az_cmd.');
  const problem = nameProblem(name.trim()) ?? unitProblem(unit ?? '');
  if (problem) throw new Error(problem);
  return { name: name.trim(), text: text.trim(), unit: unit?.trim() || undefined };
}

/** With the suggestion, if there is one. */
export function mistakeText({ message, suggestion }: Mistake): string {
  return suggestion === undefined ? message : `${message} Did you mean ${suggestion}?`;
}

/** Of a long equation, this much is shown on either side of a mistake's start. */
const SHOWN_CHARACTERS = 50;

/** For a terminal: the mistake, the equation, and a line that marks the place. */
export function markedMistake({ name, text }: Equation, mistake: Mistake): [string, string, string] {
  const [start, end] = [Math.max(0, mistake.from - SHOWN_CHARACTERS), mistake.from + SHOWN_CHARACTERS];
  const before = `  ${name}=${start > 0 ? '…' : ''}${text.slice(start, mistake.from)}`;
  const line = `${before}${text.slice(mistake.from, end)}${end < text.length ? '…' : ''}`.replace(/\p{Cc}/gu, ' ');
  const marks = '^'.repeat(Math.max(1, Math.min(mistake.to, end) - mistake.from));
  return [`In the equation ${name}: ${mistakeText(mistake)}`, line, ' '.repeat(before.length) + marks];
}
