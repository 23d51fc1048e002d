import { entryOf } from '../../model/collections';
import type { ChannelEpoch, Inventory } from '../../model/inventory';
import type { Complex, Domain, Stage, StageFilter } from '../../model/response';
import { tapsOf } from '../../model/stageCurve';
import { plainCount } from '../../model/wording';
import { assemble, type Listed, MAX_CHANNELS, MAX_STAGES, pastLimit, tableOf } from './assemble';
import { ALL_TIME, codesOf, Flaw, nameIn, numberIn, orFlaw, positionIn, requiredNumber, spanIn } from './values';

/** RESP, in which rdseed prints SEED's blockettes: `B053F07  A0 normalization factor:  86282.9`. */

const LINE = /^\s*B0(\d\d)F(\d\d)(?:-\d\d)?(.*)$/i;
const MAX_LINES = 2_000_000;
const MAX_BLOCKETTES = 5 * MAX_STAGES;

interface Blockette {
  type: number;
  line: number;
  /** What follows the key, by the field's number. Roots and coefficients repeat a field. */
  fields: Map<number, string[]>;
}

/** One epoch of one channel. */
interface Section {
  station?: Blockette;
  header: Blockette;
  rest: Blockette[];
}

/** A blockette of the dictionary has the fields of a stage's own, at other numbers. */
const DICTIONARY: Record<number, { like: number; shift: number } | undefined> = {
  41: { like: 61, shift: 0 },
  42: { like: 62, shift: 0 },
  43: { like: 53, shift: -1 },
  44: { like: 54, shift: -1 },
  45: { like: 55, shift: -1 },
  47: { like: 57, shift: -1 },
  48: { like: 58, shift: -1 },
};
/** The field that gives a blockette's stage. */
const STAGE_FIELDS: Record<number, number | undefined> = {
  53: 4,
  54: 4,
  55: 3,
  56: 3,
  57: 3,
  58: 3,
  60: 4,
  61: 3,
  62: 4,
};
/** The field of a filter's input unit. That of its output is the next. */
const UNIT_FIELDS: Record<number, number | undefined> = { 53: 5, 54: 5, 55: 4, 61: 6, 62: 5 };
const DOMAINS: Record<string, Domain | undefined> = { A: 'rad/s', B: 'Hz', D: 'digital' };

function textOf({ fields }: Blockette, field: number): string | undefined {
  const [text] = fields.get(field) ?? [];
  return text?.slice(text.indexOf(':') + 1).trim();
}

/** Without the unit or explanation after it. */
function wordOf(blockette: Blockette, field: number): string | undefined {
  return textOf(blockette, field)?.split(/\s/, 1)[0];
}

function numberOf(blockette: Blockette, field: number): number {
  return requiredNumber(wordOf(blockette, field), `field ${field} of the blockette at line ${blockette.line}`);
}

/** Rows hold an index and then numbers. Their count is stated, so that a file that lost some is noticed. */
function rowsOf(blockette: Blockette, countField: number, columns: number): number[][] {
  const { line, type } = blockette;
  const [count, rows] = [numberOf(blockette, countField), blockette.fields.get(countField + 1) ?? []];
  if (rows.length !== count)
    throw new Flaw(
      `the blockette at line ${line} states ${plainCount(count)} rows, and has ${plainCount(rows.length)}`,
    );
  return rows.map((row) => {
    const cells = row.trim().split(/\s+/);
    // Only some programs number the rows of a table, which has five columns.
    const from = type === 55 && cells.length === 5 ? 0 : 1;
    return Array.from({ length: columns }, (_, i) => requiredNumber(cells[from + i], `a value after line ${line}`));
  });
}

function domainOf(blockette: Blockette): Domain {
  const domain = DOMAINS[textOf(blockette, blockette.fields.has(3) ? 3 : 4)?.[0]?.toUpperCase() ?? ''];
  if (!domain) throw new Flaw(`the type of transfer function at line ${blockette.line} is unknown`);
  return domain;
}

function filterOf(blockette: Blockette): StageFilter {
  const roots = (field: number) => rowsOf(blockette, field, 2) as Complex[];
  const values = (field: number) => rowsOf(blockette, field, 1).flat();
  switch (blockette.type) {
    case 53: {
      const [a0, a0Hz] = [numberOf(blockette, 7), numberOf(blockette, 8)];
      return { kind: 'poles', domain: domainOf(blockette), a0, a0Hz, zeros: roots(9), poles: roots(14) };
    }
    case 54:
      return { kind: 'coefficients', domain: domainOf(blockette), numerator: values(7), denominator: values(10) };
    case 55:
      return tableOf(rowsOf(blockette, 6, 4).map(([hz, gain, , degrees]) => [hz!, gain!, degrees!]));
    case 61: {
      const code = textOf(blockette, 5)?.[0]?.toUpperCase();
      return { kind: 'fir', symmetry: code === 'B' ? 'odd' : code === 'C' ? 'even' : 'none', taps: values(8) };
    }
    default:
      return { kind: 'polynomial', coefficients: values(14) };
  }
}

/** A filter too long for one blockette goes on in the next. */
function joined(first: StageFilter | undefined, next: StageFilter, line: number): StageFilter {
  if (!first) return next;
  // Careless files repeat a stage's poles, or put the digitiser's empty filter in the same stage.
  if (tapsOf(next)?.length === 0 || (next.kind === 'poles' && JSON.stringify(first) === JSON.stringify(next)))
    return first;
  if (first.kind === 'fir' && next.kind === 'fir') return { ...first, taps: first.taps.concat(next.taps) };
  if (first.kind === 'coefficients' && next.kind === 'coefficients')
    return {
      ...first,
      numerator: first.numerator.concat(next.numerator),
      denominator: first.denominator.concat(next.denominator),
    };
  throw new Flaw(`the blockette at line ${line} gives a stage a second filter`);
}

function addTo(stage: Stage, blockette: Blockette): void {
  const { type, line } = blockette;
  const unitField = UNIT_FIELDS[type];
  if (unitField) {
    const unit = (field: number) => nameIn(textOf(blockette, field)?.split(/\s-(?:\s|$)/, 1)[0]);
    stage.filter = joined(stage.filter, filterOf(blockette), line);
    [stage.input, stage.output] = [stage.input ?? unit(unitField), unit(unitField + 1)];
  } else if (type === 58) stage.gain = { value: numberOf(blockette, 4), hz: numberOf(blockette, 5) };
  else if (type === 57) {
    const at = (field: number) => numberOf(blockette, field);
    stage.decimation = { inputHz: at(4), factor: at(5), offset: at(6), delayS: at(7), correctionS: at(8) };
  } else if (type === 56) throw new Flaw('it gives only corner frequencies and slopes');
}

function listedIn(header: Blockette, blockettes: readonly Blockette[], isLast: boolean): Listed {
  if (blockettes.length > MAX_BLOCKETTES) throw new Flaw(`it has more than the limit of ${MAX_BLOCKETTES} blockettes`);
  const stages = new Map<number, Stage>();
  let number = 1;
  for (const listed of blockettes) {
    const { like, shift = 0 } = DICTIONARY[listed.type] ?? {};
    const stageField = STAGE_FIELDS[listed.type];
    if (!like && !stageField) continue;
    // One from the dictionary belongs to the stage that the blockette 60 before it names.
    if (stageField) number = numberOf(listed, stageField);
    const fields = new Map(Array.from(listed.fields, ([field, texts]) => [field + shift, texts]));
    addTo(
      entryOf(stages, number, () => ({})),
      { ...listed, type: like ?? listed.type, fields },
    );
  }
  const overall = stages.get(0);
  if (overall?.filter) return { stages: [overall] };
  stages.delete(0);
  const inOrder = [...stages].sort(([a], [b]) => a - b).map(([, stage]) => stage);
  // RESP has no mark for its end, but a whole channel ends with its sensitivity, or at least with a gain in counts.
  const { gain, output = '' } = inOrder.at(-1) ?? {};
  if (isLast && !overall && !(gain && /count/i.test(output))) throw new Flaw('the file is cut short within it');
  return { stages: inOrder, overall: { sensitivity: overall?.gain, input: nameIn(wordOf(header, 8)) } };
}

function channelOf(fileName: string, { station, header, rest }: Section, isLast: boolean): ChannelEpoch {
  const ofStation = (field: number) => station && wordOf(station, field);
  // Old files have the channel in the location's field, or both there as 00/BHZ.
  const [channel, location] = header.fields.has(4)
    ? [wordOf(header, 4), wordOf(header, 3)]
    : (wordOf(header, 3)?.split('/').reverse() ?? []);
  const [elevationM, depthM, azimuth, dip, rateHz] = [12, 13, 14, 15, 18].map((field) =>
    numberIn(wordOf(header, field)),
  );
  const codes = codesOf(ofStation(16), ofStation(3), location, channel);
  const position = positionIn(wordOf(header, 10) ?? ofStation(4), wordOf(header, 11) ?? ofStation(5));
  const epoch: ChannelEpoch = { codes, span: ALL_TIME, position, elevationM, depthM, azimuth, dip, rateHz };
  const flaw = orFlaw(() => {
    epoch.span = spanIn(textOf(header, 22), textOf(header, 23));
    epoch.response = assemble(fileName, listedIn(header, rest, isLast));
  });
  return flaw ? { ...epoch, flaw: flaw.message } : epoch;
}

/** A blockette ends where another type begins, or where a labelled field comes again. */
function* blockettesIn(lines: readonly string[]): Generator<Blockette> {
  let current: Blockette | undefined;
  for (const [i, line] of lines.entries()) {
    const [, typeText, fieldText, rest = ''] = LINE.exec(line) ?? [];
    if (!typeText) continue;
    const [type, field] = [Number(typeText), Number(fieldText)];
    if (current?.type !== type || (current.fields.has(field) && rest.includes(':'))) {
      if (current) yield current;
      current = { type, line: i + 1, fields: new Map() };
    }
    entryOf(current.fields, field, () => []).push(rest);
  }
  if (current) yield current;
}

export function isResp(start: string): boolean {
  return /^[^\S\r\n]*B05[02]F0[34][^\n:]{1,60}:/im.test(start);
}

export function readResp(text: string, fileName: string): Inventory {
  const channels: ChannelEpoch[] = [];
  let station: Blockette | undefined;
  let section: Section | undefined;
  const lines = text.split(/\r\n|\n|\r/, MAX_LINES + 1);
  for (const blockette of blockettesIn(lines)) {
    if (channels.length >= MAX_CHANNELS)
      return { stations: [], channels, damage: pastLimit(MAX_CHANNELS, 'channel epochs') };
    if (blockette.type === 50) station = blockette;
    else if (blockette.type !== 52) section?.rest.push(blockette);
    else {
      if (section) channels.push(channelOf(fileName, section, false));
      section = { station, header: blockette, rest: [] };
    }
  }
  if (section) channels.push(channelOf(fileName, section, true));
  return { stations: [], channels, damage: lines.length > MAX_LINES ? pastLimit(MAX_LINES, 'lines') : undefined };
}
