import type { ChannelInfo, ChannelRef } from './channel';
import { groupBy } from './collections';
import { nearestName } from './names';
import { type Recording, recordingsCalled } from './recording';
import { counted, listed, plainCount } from './wording';
import {
  EQUATION_LIMITS,
  type Equation,
  type Mistake,
  MistakeError,
  mistakeText,
  writtenName,
} from './equation/equation';
import { CONSTANTS, FUNCTIONS, type Step } from './equation/functions';
import { type Mention, parseTerms } from './equation/parse';

/** A recording, as far as equations need to know it. */
export interface Scope extends Pick<Recording, 'id' | 'name' | 'site' | 'axis'> {
  channels: readonly ChannelInfo[];
  scalars?: ReadonlyMap<string, readonly number[]>;
}

/** A channel of the files, or another equation. */
export type Input = { recording: string; channel: ChannelInfo } | Resolved;

/** An equation whose names are all found. It has the samples of its first input; without any, it is a constant. */
export interface Resolved {
  equation: Equation;
  steps: Step[];
  inputs: Input[];
  /** This one and all that it uses. */
  equations: Set<Equation>;
  size: Record<keyof typeof SIZE_NOUNS, number>;
}

const SIZE_NOUNS = { steps: 'steps', channels: 'channels', levels: 'levels of equations' };

/** `origin` is the equation that the trouble lies in, if that is one which this one uses. */
type Refused = Mistake & { origin?: { name: string; text: string } };

const LOOP = 'An equation cannot use itself';

export function isResolved(outcome: Resolved | Mistake): outcome is Resolved {
  return 'steps' in outcome;
}

/** The recorded channel that gives an input its times. */
export function firstChannelOf(input: Input): ChannelInfo {
  return 'channel' in input ? input.channel : firstChannelOf(input.inputs[0]!);
}

function fail({ from, to }: Pick<Mistake, 'from' | 'to'>, message: string, more?: Partial<Refused>): never {
  throw new MistakeError({ message, from, to, ...more });
}

/** Finds what the names in some equations stand for in one recording. */
export class Resolver {
  readonly #scope: Scope;
  readonly #equations: Map<string, Equation>;
  readonly #stationsCalled: (name: string) => Resolver[];
  readonly #byId: Map<string, ChannelInfo>;
  readonly #byLabel: Map<string, ChannelInfo[]>;
  readonly #outcomes = new Map<string, Resolved | Refused>();
  /** The equations that wait for the one being resolved. */
  readonly #path: string[] = [];

  constructor(scope: Scope, equations: readonly Equation[], stationsCalled: (name: string) => Resolver[]) {
    const channels = scope.channels.filter(({ labelsOnly }) => !labelsOnly);
    this.#scope = scope;
    this.#equations = new Map(equations.map((equation) => [equation.name, equation]));
    this.#stationsCalled = stationsCalled;
    this.#byId = new Map(channels.map((channel) => [channel.id, channel]));
    this.#byLabel = groupBy(
      channels.filter(({ id, label }) => id !== label),
      ({ label }) => label,
    );
  }

  /** Undefined if no equation has that name. */
  resolve(name: string): Resolved | Refused | undefined {
    const equation = this.#equations.get(name);
    if (!equation || this.#outcomes.has(name)) return this.#outcomes.get(name);
    this.#path.push(name);
    try {
      this.#outcomes.set(name, this.#resolve(equation));
    } catch (error) {
      if (!(error instanceof MistakeError)) throw error;
      this.#outcomes.set(name, error.mistake);
    } finally {
      this.#path.pop();
    }
    return this.#outcomes.get(name);
  }

  #resolve(equation: Equation): Resolved {
    if (this.isRecorded(equation.name))
      fail({ from: 0, to: 0 }, `${this.#scope.name} has its own ${equation.name}. Choose another name.`);
    const size = { steps: 0, channels: 0, levels: 1 };
    const { steps, inputs }: Pick<Resolved, 'steps' | 'inputs'> = { steps: [], inputs: [] };
    const indexes = new Map<object, number>();
    const equations = new Set([equation]);
    for (const term of parseTerms(equation.text)) {
      const found = 'name' in term ? this.#find(term) : term;
      const used = 'equation' in found ? found : undefined;
      for (const one of used?.equations ?? []) equations.add(one);
      size.steps += used?.size.steps ?? 1;
      size.levels = Math.max(size.levels, (used?.size.levels ?? 0) + 1);
      if (used?.inputs.length === 0) steps.push(...used.steps);
      else if ('equation' in found || 'channel' in found) {
        const key = 'channel' in found ? found.channel : found;
        if (inputs.length === 0 && 'channel' in found && found.recording !== this.#scope.id && 'name' in term)
          fail(term, `The first channel gives the times, so it must be one of ${this.#scope.name}.`);
        if (!indexes.has(key)) {
          indexes.set(key, inputs.push(found) - 1);
          size.channels += used?.size.channels ?? 1;
        }
        steps.push({ input: indexes.get(key)! });
      } else steps.push(found);
      for (const [kind, noun] of Object.entries(SIZE_NOUNS) as [keyof typeof size, string][])
        if (size[kind] > EQUATION_LIMITS[kind])
          fail(
            'name' in term ? term : { from: 0, to: equation.text.length },
            `With all that it uses written out, it has over ${plainCount(EQUATION_LIMITS[kind])} ${noun}.`,
          );
    }
    return { equation, steps, inputs, equations, size };
  }

  isRecorded(name: string): boolean {
    return this.#byId.has(name) || this.#scope.scalars?.has(name) === true;
  }

  #find(mention: Mention): Input | { number: number } {
    const { name, quoted, station, element } = mention;
    if (station) return this.#stationOf(station).#channel(mention, false);
    const values = this.#scope.scalars?.get(name);
    if (CONSTANTS.has(name) && !quoted && element === undefined) {
      if (!this.isRecorded(name) && !this.#byLabel.has(name)) return { number: CONSTANTS.get(name)! };
      fail(mention, `${name} is both a constant and a field. Write "${name}" for the field, or ${name}().`);
    }
    if (values)
      return {
        number: values[element ?? 0] ?? fail(mention, `${name} has ${counted(values.length, 'element')}, from 0.`),
      };
    const found = (!this.#byId.has(name) && this.#equation(mention)) || this.#channel(mention, true);
    return element === undefined ? found : fail(mention, `${name} is no list of constants, so it has no elements.`);
  }

  #equation(mention: Mention): Resolved | undefined {
    const { name } = mention;
    if (this.#path.includes(name)) {
      const loop = [...this.#path.slice(this.#path.indexOf(name)), name];
      fail(mention, `${LOOP}: ${loop.join(' uses ')}.`);
    }
    const outcome = this.resolve(name);
    if (!outcome || isResolved(outcome)) return outcome;
    const { origin = { name, text: mistakeText(outcome) } } = outcome;
    const lead = origin.text.startsWith(LOOP) ? '' : `It needs ${origin.name}, which fails: `;
    return fail(mention, lead + origin.text, { origin });
  }

  #channel(mention: Mention, isOwn: boolean): Input {
    const { name } = mention;
    const { id, name: owner, scalars } = this.#scope;
    const labelled = this.#byLabel.get(name) ?? [];
    const channel = this.#byId.get(name) ?? (labelled.length === 1 ? labelled[0] : undefined);
    if (channel) return { recording: id, channel };
    const ids = labelled.map((one) => writtenName(one.id));
    if (ids.length > 0) fail(mention, `${name} can be ${listed(ids)}.`, { suggestion: ids[0] });
    if (FUNCTIONS.has(name) && !mention.quoted) fail(mention, `${name} is a function: ${FUNCTIONS.get(name)!.usage}.`);
    const others = isOwn ? [...(scalars?.keys() ?? []), ...this.#equations.keys()] : [];
    const names = [...this.#byId.keys(), ...this.#byLabel.keys(), ...others].filter((one) => !this.#path.includes(one));
    const meant = nearestName(name, names);
    const suggestion = meant === undefined ? nearestName(name, isOwn ? CONSTANTS.keys() : []) : writtenName(meant);
    return fail(mention, `${owner} has no channel ${writtenName(name)}.`, { suggestion });
  }

  #stationOf(station: NonNullable<Mention['station']>): Resolver {
    const [found, ...more] = this.#stationsCalled(station.name);
    if (!found) fail(station, `No recording ${writtenName(station.name)} is open.`);
    if (more.length > 0) fail(station, `Several recordings are called ${writtenName(station.name)}. Use an id.`);
    if (found !== this && (found.#scope.axis === 'frames' || this.#scope.axis === 'frames'))
      fail(station, 'Two recordings can be combined only if both have a clock, and not frames.');
    return found;
  }
}

/** A resolver for each open recording, by its id. */
export function resolversFor(scopes: readonly Scope[], equations: readonly Equation[]): Map<string, Resolver> {
  const called = (name: string) => recordingsCalled(scopes, name).map(({ id }) => resolvers.get(id)!);
  const resolvers: Map<string, Resolver> = new Map(
    scopes.map((scope) => [scope.id, new Resolver(scope, equations, called)]),
  );
  return resolvers;
}

/** Every equation that these recordings can compute. */
export function computedRefs(recordings: readonly Recording[]): ChannelRef[] {
  return recordings.flatMap(({ id, computed = [] }) => computed.map((one) => ({ recording: id, channel: one.id })));
}
