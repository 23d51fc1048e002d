import { baseName, parentPath } from '../../io/inputFile';
import { writtenScale } from '../../model/channel';
import { entryOf } from '../../model/collections';
import { typeset } from '../../model/typeset';
import type { ChannelDraft } from '../format';
import { stepsOf } from './expression';
import { trackOf } from './pieces';
import type { Field, Schema } from './schema';
import { parentCode, type Part, PARTS } from './syntax/names';
import type { Entry, Specification } from './syntax/specification';
import { statedTimeIds } from './timeFields';

const MAX_MAIN_FIELDS = 8;
const MAX_STEPS_OF_A_MAIN_FIELD = 32;
/** Wider bit fields are measurements, such as a detector's counts, and are drawn as lines. */
const MAX_STATE_BITS = 8;
const CALIBRATIONS = new Set(['LINCOM', 'LINTERP', 'POLYNOM', 'RECIP']);
const BOOKKEEPING = /time|usec|frame|index|count|sync|crc|checksum|spare|unused/i;
const PART_NAMES = { r: 'real part', i: 'imaginary part', m: 'modulus', a: 'argument' };

export interface FieldChannel {
  info: ChannelDraft;
  /** The field's own code, or an alias. */
  code: string;
  field: Field;
}

function includedFile({ root }: Specification, { line: { file } }: Entry): string | undefined {
  if (file === root) return undefined;
  const folder = `${parentPath(root.path)}/`;
  return file.path.startsWith(folder) ? file.path.slice(folder.length) : baseName(file.path);
}

/** The channels of a schema, from the format files and the list of files alone. */
export class Channels {
  readonly byId = new Map<string, FieldChannel>();
  /** With those of its aliases. */
  readonly idsOf = new Map<Field, string[]>();
  readonly users = new Map<Field, Field[]>();
  /** Those whose names or units say that they tell the time, best first. */
  readonly timeIds: string[];
  readonly main: Field[];
  readonly #schema: Schema;

  constructor(spec: Specification, schema: Schema) {
    this.#schema = schema;
    const hidden = new Set(spec.hidden.map(({ code }) => code));
    for (const [code, field] of schema.fields) {
      const definedIn = includedFile(spec, spec.entries.get(code) ?? field.entry);
      for (const part of field.expression.complex ? PARTS : [undefined]) {
        const info = { ...this.#describe(code, field, part), hidden: hidden.has(code), definedIn };
        this.byId.set(info.id, { info, code, field });
        entryOf(this.idsOf, field, () => []).push(info.id);
      }
      if (this.#sharesNameWithPart(code) && !field.expression.complex) this.#addExplicitName(code, field);
      const inputs = code === field.entry.code ? field.inputs : [];
      for (const input of new Set(inputs.map((one) => one.field))) entryOf(this.users, input, () => []).push(field);
    }
    this.timeIds = statedTimeIds(this.byId.values());
    this.main = this.#chooseMain(hidden);
    for (const { entry, expression } of this.main)
      this.byId.get(this.idOf(entry.code, expression.complex ? 'm' : undefined))!.info.main = true;
  }

  /** A field that is really named `z.r` keeps that id, and the real part of a complex `z` is then `z.z.r`. */
  idOf(code: string, part?: Part): string {
    if (!part) return code;
    const namesake = this.#schema.fields.get(`${code}.${part}`);
    return namesake && !namesake.expression.complex ? `${code}.z.${part}` : `${code}.${part}`;
  }

  /** Also for a part of a field that will turn out complex when its table is read. */
  fieldOf(id: string): Field | undefined {
    return this.byId.get(id)?.field ?? this.#schema.fields.get(id.replace(/\.[rima]$/, ''));
  }

  #sharesNameWithPart(code: string): boolean {
    return /.\.[rima]$/.test(code) && this.#schema.fields.get(code.slice(0, -2))?.expression.complex === true;
  }

  /** A format file must call such a field `z.r.z`, and so may a user. */
  #addExplicitName(code: string, field: Field): void {
    const id = `${code}.z`;
    if (this.#schema.fields.has(id)) return;
    const info = { ...this.#describe(code, field, undefined), id, label: id, type: 'ALIAS', hidden: true };
    this.byId.set(id, { info, code: id, field });
    this.idsOf.get(field)!.push(id);
  }

  #describe(code: string, field: Field, part: Part | undefined): ChannelDraft {
    const { entry, expression, list } = field;
    const { lookup } = this.#schema;
    const { operation } = expression;
    const id = this.idOf(code, part);
    const quantity = [lookup.text(code, 'quantity'), part && PART_NAMES[part]].filter(Boolean).join(', ');
    const labels = entry.type === 'SINDIR' ? list!.strings!.map((label, value) => ({ value, label })) : undefined;
    return {
      id,
      label: id,
      track: trackOf(entry.code, part),
      quantity: typeset(quantity) || undefined,
      role: entry.type === 'INDEX' ? 'housekeeping' : 'signal',
      rate: expression.rate,
      sampling: 'continuous',
      scales: { stored: writtenScale(lookup.text(code, 'units') ?? '') },
      type: code !== entry.code ? 'ALIAS' : entry.type === 'RAW' ? `RAW ${entry.sampleType}` : entry.type,
      states: labels ?? (operation.kind === 'bit' && operation.count <= MAX_STATE_BITS ? [] : undefined),
      labelsOnly: labels && true,
      derived: code !== entry.code || entry.type !== 'RAW' || part === 'm' || part === 'a',
    };
  }

  /** Calibrated fields before their counts, and one of a kind before a second detector or a second view of a file. */
  #chooseMain(hidden: ReadonlySet<string>): Field[] {
    const ranked = [...this.#schema.fields]
      .flatMap(([code, field]) => (code === field.entry.code ? field : []))
      .filter(({ entry, steps }) => entry.type !== 'INDEX' && steps <= MAX_STEPS_OF_A_MAIN_FIELD)
      .map((field) => ({ field, merit: this.#merit(field) - (hidden.has(field.entry.code) ? 20 : 0) }))
      .sort((a, b) => b.merit - a.merit);
    const worthy = ranked.filter(({ merit }) => merit >= 0);
    const candidates = (worthy.length > 0 ? worthy : ranked).map(({ field }) => field);
    const chosen = new Set<Field>();
    const shown = new Set<unknown>();
    for (const variedOnly of [true, false])
      for (const field of candidates) {
        if (chosen.size === MAX_MAIN_FIELDS) break;
        const source = stepsOf(field.expression)[0];
        const traits = [source, field.entry.code.replace(/\d+/g, '#')];
        if (variedOnly && traits.some((trait) => shown.has(trait))) continue;
        chosen.add(field);
        for (const trait of traits) shown.add(trait);
      }
    return [...chosen];
  }

  #merit(field: Field): number {
    const { code, type } = field.entry;
    const has = (metafield: string) => this.#schema.lookup.text(code, metafield) !== undefined;
    const isRefined = this.users
      .get(field)
      ?.some(({ entry, inputs }) => CALIBRATIONS.has(entry.type) && inputs.length === 1);
    const points: [boolean | undefined, number][] = [
      [true, 2],
      [has('units'), 3],
      [has('quantity'), 1],
      [CALIBRATIONS.has(type), 1],
      [isRefined, -4],
      [BOOKKEEPING.test(code), -2],
      [type === 'BIT' || type === 'SBIT' || type === 'SINDIR', -1],
      [parentCode(code) !== undefined, -2],
      [this.timeIds.includes(code) || /^time_/i.test(code) || field.expression.begin === -Infinity, -10],
    ];
    return points.reduce((sum, [applies, worth]) => sum + (applies ? worth : 0), 0);
  }
}
