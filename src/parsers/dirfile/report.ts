import { spread } from '../../model/collections';
import type { ChannelReport, Curve } from '../../model/document';
import { plainCount } from '../../model/wording';
import { factList } from '../facts';
import type { FieldChannel } from './channels';
import { valueText } from './documents';
import type { Planner } from './planner';
import type { Field } from './schema';
import { scalarText } from './syntax/literals';
import { parentCode } from './syntax/names';
import type { Specification } from './syntax/specification';
import { readable } from './syntax/tokens';
import type { Table } from './table';

const MAX_CURVE_POINTS = 4000;
const TESTS = {
  EQ: '=',
  NE: '≠',
  GE: '≥',
  GT: '>',
  LE: '≤',
  LT: '<',
  SET: 'has a bit set of',
  CLR: 'has a bit clear of',
};

/** How a field is computed, with its constants filled in. */
function formulaOf({ entry, inputs, scalars, list, expression: { operation } }: Field): string {
  const names = inputs.map(({ field, part }) => field.entry.code + (part ? `.${part}` : ''));
  const values = scalars.map(scalarText);
  const [x, y] = names;
  const sum = (terms: string[]) => terms.join(' + ').replaceAll('+ -', '− ');
  switch (operation.kind) {
    case 'lincom':
      return sum(
        names.flatMap((name, i) => [`${values[2 * i]} × ${name}`, values[2 * i + 1]!]).filter((term) => term !== '0'),
      );
    case 'polynom':
      return sum(
        values.map((value, power) => (power === 0 ? value : `${value} × ${x}${['', '', '²', '³', '⁴', '⁵'][power]}`)),
      );
    case 'multiply':
      return `${x} × ${y}`;
    case 'divide':
      return `${x} / ${y}`;
    case 'recip':
      return `${values[0]} / ${x}`;
    case 'linterp':
      return `${x}, looked up in ${entry.tablePath}`;
    case 'bit': {
      const { first, count, signed } = operation;
      return `${count > 1 ? `bits ${first} to ${first + count - 1}` : `bit ${first}`} of ${x}${signed ? ', signed' : ''}`;
    }
    case 'phase':
      return `${x}[n ${operation.shift < 0 ? '−' : '+'} ${Math.abs(operation.shift)}]`;
    case 'mplex':
      return `${x} where ${y} = ${values[0]}, held in between`;
    case 'window':
      return `${x} where ${y} ${TESTS[operation.test]} ${values[0]}`;
    case 'indir':
      return `${list!.code}[${x}], of ${valueText(list!)}`;
    default:
      return operation.kind === 'index' ? 'the frame number' : '';
  }
}

function storageFacts(field: Field, planner: Planner) {
  const { entry } = field;
  const { operation } = field.expression;
  if (operation.kind !== 'raw') return {};
  const { scheme, order, type } = operation.store;
  return {
    File: planner.recipe(field).files[0]!.name,
    'Sample type': type,
    Encoding: scheme,
    'Byte order': scheme !== 'text' && `${order.big ? 'big' : 'little'}-endian${order.arm ? ', ARM doubles' : ''}`,
    'First frame': plainCount(entry.storage.frameOffset),
    Protection: entry.storage.protection,
  };
}

function curveOf({ entry, inputs }: Field, { x, re, im }: Table): Curve {
  const thinned = (values: Float64Array) => spread([...values], MAX_CURVE_POINTS);
  const series = [{ label: im ? 'real part' : entry.code, x: thinned(x), y: thinned(re) }];
  if (im) series.push({ label: 'imaginary part', x: thinned(x), y: thinned(im) });
  return { title: entry.tablePath!, xLabel: inputs[0]!.field.entry.code, yLabel: entry.code, series };
}

export function channelReport(
  spec: Specification,
  planner: Planner,
  { code, field }: FieldChannel,
  table?: Table,
): ChannelReport {
  const { channels, schema } = planner;
  const linkTo = (name: string) => channels.idOf(name, schema.fields.get(name)?.expression.complex ? 'r' : undefined);
  const metafields = [...spec.entries.keys()].filter((name) =>
    [code, field.entry.code].includes(parentCode(name) ?? ''),
  );
  const scalarFacts = metafields.flatMap((name) => {
    const found = schema.lookup.find(name);
    return typeof found === 'object' && (found.values ?? found.strings) ? { label: name, value: valueText(found) } : [];
  });
  const inputLink = ({ field: input, part }: Field['inputs'][number]) =>
    part && input.expression.complex ? channels.idOf(input.entry.code, part) : linkTo(input.entry.code);
  const links = {
    Inputs: field.inputs.map(inputLink),
    'Used by': (channels.users.get(field) ?? []).map(({ entry }) => linkTo(entry.code)),
    'Other names': [...schema.fields].flatMap(([name, other]) =>
      other === field && name !== code ? linkTo(name) : [],
    ),
    Metafields: metafields.filter((name) => schema.fields.has(name)).map(linkTo),
  };
  const line = spec.entries.get(code)?.line;
  const facts = factList({
    'Alias of': code !== field.entry.code && field.entry.code,
    'Field type': field.entry.type,
    Formula: formulaOf(field),
    'Samples a frame': plainCount(field.expression.rate),
    ...storageFacts(field, planner),
  });
  return {
    facts: [...facts, ...scalarFacts],
    links: Object.entries(links).flatMap(([title, names]) =>
      names.length > 0 ? { title, names: [...new Set(names)] } : [],
    ),
    definition: line && {
      place: { file: line.file.path, line: line.number },
      text: readable(spec.fragments.get(line.file)![line.number - 1]!).trim(),
    },
    curves: table && [curveOf(field, table)],
  };
}
