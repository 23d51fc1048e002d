import { entryOf, sumOf } from '../../model/collections';
import { listed, plainCount } from '../../model/wording';
import type { DataFiles } from './dataFiles';
import { countStretches, derive, type Expression, INDEX_EXPRESSION, stepsOf } from './expression';
import { MAX_DERIVED_DEPTH, MAX_LISTED_IN_ALL, MAX_SEARCHED_FRAMES, MAX_STEPS, MAX_STEPS_IN_ALL } from './limits';
import { DROPPED, Lookup } from './lookup';
import { type Constants, derivedExpression, operationOf, rawExpression, Unusable } from './operations';
import { isScalar, type Parameter } from './syntax/fieldLine';
import type { Scalar } from './syntax/literals';
import type { Part, Reference } from './syntax/names';
import type { Entry, Fault, Line, Specification } from './syntax/specification';
import { quoted } from './syntax/tokens';
import type { Tables } from './table';

const MAX_NAMED = 8;

/** A vector field that can be computed. */
export interface Field extends Constants {
  entry: Entry;
  expression: Expression;
  inputs: { field: Field; part?: Part }[];
  /** 0 for RAW and INDEX. */
  depth: number;
  /** At least as many as the stretches that a block of it takes. */
  steps: number;
  /** How many frames ahead of its own it reads an MPLEX of INDEX alone; −Infinity if it reads none. */
  searchLead: number;
  /** The elements of its list, and of those behind it. */
  listed: number;
}

/** Looks at only the fields that it names, since every field of a long chain may close a cycle. */
function cycleText(path: readonly Entry[], from: number): string {
  const count = path.length - from;
  if (count === 1) return 'it is its own input';
  const names = path.slice(from, from + MAX_NAMED).map(({ code }) => quoted(code));
  if (count > MAX_NAMED) names[MAX_NAMED - 1] = `${count - MAX_NAMED + 1} more`;
  return `${listed(names, MAX_NAMED)} are computed from each other`;
}

function searchLeadOf({ operation, begin, rate }: Expression, inputs: Field['inputs']): number {
  const own = operation.kind === 'mplex' && begin === -Infinity ? 0 : -Infinity;
  const shift = operation.kind === 'phase' ? operation.shift / rate : 0;
  const lead = Math.max(own, ...inputs.map(({ field }) => field.searchLead)) + shift;
  if (lead + Math.max(0, begin / rate) <= MAX_SEARCHED_FRAMES) return lead;
  throw new Unusable(`it reads an MPLEX of INDEX alone past frame ${plainCount(MAX_SEARCHED_FRAMES)}`, 'unsupported');
}

/** A specification with its names resolved. A table that is not loaded yet counts as sound and real. */
export class Schema {
  /** By code, in the order of definition, with INDEX last. An alias gives the field that it stands for. */
  readonly fields = new Map<string, Field>();
  /** RAW fields that may be the reference, best first. */
  readonly references: Field[];
  readonly lookup: Lookup;
  readonly faults: Fault[];
  readonly #built = new Map<Entry, Field | undefined>();
  readonly #parts = new Map<Field, Map<Part, Expression>>();
  readonly #files: DataFiles;
  readonly #tables: Tables;
  readonly #lacksLines: boolean;
  #stepsInAll = 0;
  #listedInAll = 0;

  constructor(spec: Specification, files: DataFiles, tables: Tables) {
    this.#files = files;
    this.#tables = tables;
    this.#lacksLines = spec.lacksLines ?? false;
    this.lookup = new Lookup(spec);
    this.faults = this.lookup.faults;
    for (const { code } of [...spec.entries.values(), this.lookup.index]) {
      const entry = this.lookup.find(code);
      const field = typeof entry === 'object' && !isScalar(entry) ? this.#build(entry) : undefined;
      if (field) this.fields.set(code, field);
    }
    for (const { code, line } of spec.hidden)
      if (!this.#lacksLines && !spec.entries.has(code) && !this.lookup.find(code))
        this.#fault(line, `/HIDDEN names ${quoted(code)}, which is not defined`);
    const stated = spec.references.flatMap(({ field, line }) => this.#reference(field, line) ?? []).slice(-1);
    const raws = [...spec.entries.values()].flatMap((entry) => (entry.type === 'RAW' && this.#built.get(entry)) || []);
    this.references = [...stated, ...raws];
  }

  #reference({ code, represented }: Reference, line: Line): Field | undefined {
    const found =
      this.lookup.find(code) ?? (represented?.part === 'z' ? this.lookup.find(represented.code) : undefined);
    if (found === DROPPED || (!found && this.#lacksLines)) return undefined;
    if (found?.type === 'RAW') return this.#built.get(found);
    this.#fault(line, `/REFERENCE names ${quoted(code)}, which is no RAW field, so the line is skipped`);
    return undefined;
  }

  /** Inputs first, without recursion, since a chain may be as long as the file. */
  #build(goal: Entry): Field | undefined {
    const path = [goal];
    const onPath = new Map([[goal, 0]]);
    for (let entry; (entry = path.at(-1)); ) {
      const next = this.#built.has(entry) ? undefined : this.#unbuiltInput(entry);
      if (next && !onPath.has(next)) {
        onPath.set(next, path.length);
        path.push(next);
        continue;
      }
      const cycle = next && cycleText(path, onPath.get(next)!);
      if (!this.#built.has(entry)) this.#built.set(entry, this.#attempt(entry, cycle));
      onPath.delete(path.pop()!);
    }
    return this.#built.get(goal);
  }

  #unbuiltInput({ inputs }: Entry): Entry | undefined {
    return inputs
      .map((input) => this.lookup.follow(input).found)
      .find((found): found is Entry => typeof found === 'object' && !isScalar(found) && !this.#built.has(found));
  }

  #attempt(entry: Entry, cycle: string | undefined): Field | undefined {
    try {
      if (cycle) throw new Unusable(cycle);
      return this.#field(entry);
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      const problem = `${quoted(entry.code)} is left out, since ${error.message}`;
      const { kind, incompleteCopy } = error;
      if (error.message) this.faults.push({ kind, line: entry.line, code: entry.code, problem, incompleteCopy });
      return undefined;
    }
  }

  #field(entry: Entry): Field {
    const scalars = entry.parameters.map((parameter) => this.#scalar(parameter));
    const leaf = { entry, scalars, inputs: [], depth: 0, steps: 1, searchLead: -Infinity, listed: 0 };
    if (entry.type === 'INDEX') return { ...leaf, expression: INDEX_EXPRESSION };
    if (entry.type === 'RAW')
      return { ...leaf, expression: rawExpression(entry, scalars, this.#files.stores.get(entry)) };

    const constants = { scalars, list: this.#list(entry), table: this.#table(entry) };
    const operation = operationOf(entry, constants);
    const inputs = entry.inputs.map((input) => this.#input(input));
    const expression = derivedExpression(
      operation,
      inputs.map(({ field, part }) => this.#partOf(field, part)),
      constants,
    );
    const depth = 1 + Math.max(...inputs.map(({ field }) => field.depth));
    if (depth > MAX_DERIVED_DEPTH)
      throw new Unusable(`it is derived through more than ${MAX_DERIVED_DEPTH} levels of fields`, 'unsupported');
    if (this.#stepsInAll > MAX_STEPS_IN_ALL)
      throw new Unusable(
        `the fields before it are computed from more than ${plainCount(MAX_STEPS_IN_ALL)} inputs in all`,
        'unsupported',
      );
    const atMost = 1 + sumOf(inputs, ({ field, part }) => field.steps + (part ? 1 : 0));
    const steps = atMost > MAX_STEPS ? countStretches(expression, MAX_STEPS) : atMost;
    this.#stepsInAll += steps;
    if (steps > MAX_STEPS)
      throw new Unusable(
        `it is computed from more than ${plainCount(MAX_STEPS)} fields and shifts of them`,
        'unsupported',
      );
    const searchLead = searchLeadOf(expression, inputs);
    return {
      entry,
      ...constants,
      expression,
      inputs,
      depth,
      steps,
      searchLead,
      listed: this.#countListed(expression, inputs),
    };
  }

  #countListed(expression: Expression, inputs: Field['inputs']): number {
    if (expression.operation.kind !== 'indir' && inputs.every(({ field }) => field.listed === 0)) return 0;
    const count = sumOf(stepsOf(expression), ({ operation }) =>
      operation.kind === 'indir' ? operation.constants.length : 0,
    );
    if (this.#listedInAll + count > MAX_LISTED_IN_ALL)
      throw new Unusable(
        `the fields up to it pick from more than ${plainCount(MAX_LISTED_IN_ALL)} list elements in all`,
        'unsupported',
      );
    this.#listedInAll += count;
    return count;
  }

  #partOf(field: Field, part: Part | undefined): Expression {
    if (!part) return field.expression;
    const parts = entryOf(this.#parts, field, () => new Map<Part, Expression>());
    return entryOf(parts, part, () => derive({ kind: 'part', part }, [field.expression], false));
  }

  #require(reference: Reference, role: string): { entry: Entry; part?: Part } {
    const { found, part } = this.lookup.follow(reference);
    if (found === DROPPED || (!found && this.#lacksLines)) throw new Unusable();
    if (!found) throw new Unusable(`its ${role} ${quoted(reference.code)} is not defined`);
    return { entry: found, part };
  }

  #input(reference: Reference): Field['inputs'][number] {
    const { entry, part } = this.#require(reference, 'input');
    if (isScalar(entry) || entry.type === 'SINDIR')
      throw new Unusable(`its input ${quoted(entry.code)} is a ${entry.type}, and no vector of numbers`);
    const field = this.#built.get(entry);
    if (!field) throw new Unusable();
    return { field, part };
  }

  #scalar(parameter: Parameter): Scalar {
    if ('re' in parameter) return parameter;
    const inName = !this.lookup.follow(parameter.scalar).found && this.lookup.follow(parameter.whole).found;
    const { entry, part } = this.#require(inName ? parameter.whole : parameter.scalar, 'parameter');
    if (!entry.values) throw new Unusable(`its parameter ${quoted(entry.code)} is no CONST or CARRAY`);
    const value = entry.values[inName ? 0 : parameter.element];
    if (!value) throw new Unusable(`${quoted(entry.code)} has no element ${parameter.element}`);
    const { re, im } = value;
    if (part === undefined || part === 'r') return part ? { ...value, im: 0 } : value;
    return { re: part === 'i' ? im : part === 'm' ? Math.hypot(re, im) : Math.atan2(im, re), im: 0 };
  }

  #list({ list, type }: Entry): Entry | undefined {
    if (!list) return undefined;
    const { entry } = this.#require(list, 'list');
    if (type === 'INDIR' ? entry.values : entry.strings) return entry;
    throw new Unusable(`its list ${quoted(entry.code)} is no ${type === 'INDIR' ? 'CARRAY' : 'SARRAY'}`);
  }

  #table(entry: Entry): Constants['table'] {
    if (entry.type !== 'LINTERP') return undefined;
    const file = this.#files.tables.get(entry);
    if (!file) throw new Unusable();
    const table = this.#tables.get(file);
    if (table && 'problem' in table)
      throw new Unusable(`its table ${file.name} ${table.problem}`, table.kind, table.incompleteCopy);
    if (table?.commaLine) {
      const problem = `${file.name} has a decimal comma in line ${table.commaLine}, so ${quoted(entry.code)} may be wrong. Write points`;
      this.faults.push({ kind: 'syntax', line: entry.line, code: entry.code, problem });
    }
    return { id: file.id, complex: table?.im !== undefined };
  }

  #fault(line: Line, problem: string): void {
    this.faults.push({ kind: 'syntax', line, problem });
  }
}
