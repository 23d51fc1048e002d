import { SaxesParser } from 'saxes';
import type { ChannelEpoch, Inventory, StationEpoch } from '../../model/inventory';
import type { Complex, Domain, GainAt, Stage, StageFilter } from '../../model/response';
import { plainCount } from '../../model/wording';
import { assemble, type Listed, MAX_CHANNELS, pastLimit, tableOf } from './assemble';
import {
  ALL_TIME,
  BARE_AMPERSAND,
  codesOf,
  Flaw,
  nameIn,
  numberIn,
  orFlaw,
  positionIn,
  requiredNumber,
  spanIn,
} from './values';

/** FDSN StationXML 1.0 to 1.2. */

/** The schema nests 8 deep. */
const MAX_DEPTH = 64;
const MAX_ERRORS = 100;
/** Held at once: those of one channel, and all that lie outside channels. */
const MAX_ELEMENTS = 500_000;

interface Element {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  children: Element[];
}

function all(parent: Element | undefined, name: string): Element[] {
  return parent?.children.filter((one) => one.name === name) ?? [];
}

function child(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.find((one) => one.name === name);
}

function textOf(parent: Element | undefined, name: string): string | undefined {
  return child(parent, name)?.text;
}

function numberOf(parent: Element, name: string): number {
  return requiredNumber(textOf(parent, name), `<${name}> in <${parent.name}>`);
}

function numbersOf(parent: Element, name: string): number[] {
  return all(parent, name).map(({ text }) => requiredNumber(text, `a <${name}>`));
}

function domainOf(filter: Element, name: string): Domain {
  const type = textOf(filter, name) ?? '';
  const domain = /digital/i.test(type) ? 'digital' : /hertz/i.test(type) ? 'Hz' : /radian/i.test(type) && 'rad/s';
  if (!domain) throw new Flaw(`its <${name}> is missing or unknown`);
  return domain;
}

function rootsOf(filter: Element, name: string): Complex[] {
  return all(filter, name).map((root) => [numberOf(root, 'Real'), numberOf(root, 'Imaginary')]);
}

const FILTERS = new Map<string, (element: Element) => StageFilter>(
  Object.entries({
    PolesZeros: (element): StageFilter => ({
      kind: 'poles',
      domain: domainOf(element, 'PzTransferFunctionType'),
      a0: child(element, 'NormalizationFactor') ? numberOf(element, 'NormalizationFactor') : 1,
      a0Hz: numberIn(textOf(element, 'NormalizationFrequency')) ?? 0,
      zeros: rootsOf(element, 'Zero'),
      poles: rootsOf(element, 'Pole'),
    }),
    Coefficients: (element): StageFilter => ({
      kind: 'coefficients',
      domain: domainOf(element, 'CfTransferFunctionType'),
      numerator: numbersOf(element, 'Numerator'),
      denominator: numbersOf(element, 'Denominator'),
    }),
    FIR: (element): StageFilter => {
      const symmetry = textOf(element, 'Symmetry')?.trim().toLowerCase();
      const taps = numbersOf(element, 'NumeratorCoefficient');
      return { kind: 'fir', symmetry: symmetry === 'odd' || symmetry === 'even' ? symmetry : 'none', taps };
    },
    ResponseList: (element): StageFilter =>
      tableOf(
        all(element, 'ResponseListElement').map((row) => {
          return [numberOf(row, 'Frequency'), numberOf(row, 'Amplitude'), numberOf(row, 'Phase')];
        }),
      ),
    Polynomial: (element): StageFilter => ({ kind: 'polynomial', coefficients: numbersOf(element, 'Coefficient') }),
  } satisfies Record<string, (element: Element) => StageFilter>),
);

function gainOf(element: Element | undefined): GainAt | undefined {
  if (!textOf(element, 'Value')?.trim()) return undefined;
  return { value: numberOf(element!, 'Value'), hz: numberIn(textOf(element, 'Frequency')) ?? 0 };
}

function unitsOf(element: Element | undefined): Pick<Stage, 'input' | 'output'> {
  const unit = (name: string) => nameIn(textOf(child(element, name), 'Name'));
  return { input: unit('InputUnits'), output: unit('OutputUnits') };
}

function stageOf(stage: Element): Stage {
  const filter = stage.children.find(({ name }) => FILTERS.has(name));
  const decimation = child(stage, 'Decimation');
  const stated = (name: string) => numberIn(textOf(decimation, name)) ?? 0;
  return {
    filter: filter && FILTERS.get(filter.name)!(filter),
    gain: gainOf(child(stage, 'StageGain')),
    decimation: decimation && {
      inputHz: stated('InputSampleRate'),
      factor: stated('Factor'),
      offset: stated('Offset'),
      delayS: stated('Delay'),
      correctionS: stated('Correction'),
    },
    ...unitsOf(filter),
  };
}

function listedIn(response: Element | undefined): Listed {
  const polynomial = child(response, 'InstrumentPolynomial');
  if (polynomial) return { stages: [{ filter: FILTERS.get('Polynomial')!(polynomial) }] };
  const overall = child(response, 'InstrumentSensitivity');
  const numbered = all(response, 'Stage').sort((a, b) => Number(a.attributes.number) - Number(b.attributes.number));
  return { stages: numbered.map(stageOf), overall: { sensitivity: gainOf(overall), ...unitsOf(overall) } };
}

function placeOf(element: Element) {
  return {
    position: positionIn(textOf(element, 'Latitude'), textOf(element, 'Longitude')),
    elevationM: numberIn(textOf(element, 'Elevation')),
  };
}

function spanOf({ attributes }: Element) {
  return spanIn(attributes.startDate, attributes.endDate);
}

function channelOf(fileName: string, network: Element, station: Element, channel: Element): ChannelEpoch {
  const { code, locationCode } = channel.attributes;
  const [depthM, azimuth, dip, rateHz] = ['Depth', 'Azimuth', 'Dip', 'SampleRate'].map((name) =>
    numberIn(textOf(channel, name)),
  );
  const [sensor] = ['Description', 'Model', 'Type'].flatMap(
    (name) => nameIn(textOf(child(channel, 'Sensor'), name)) ?? [],
  );
  const codes = codesOf(network.attributes.code, station.attributes.code, locationCode, code);
  const epoch: ChannelEpoch = { codes, span: ALL_TIME, ...placeOf(channel), depthM, azimuth, dip, rateHz, sensor };
  const loggerSerial = nameIn(textOf(child(channel, 'DataLogger'), 'SerialNumber'));
  if (loggerSerial) epoch.loggerSerial = loggerSerial;
  const flaw = orFlaw(() => {
    epoch.span = spanOf(channel);
    epoch.response = assemble(fileName, { ...listedIn(child(channel, 'Response')), description: sensor });
  });
  return flaw ? { ...epoch, flaw: flaw.message } : epoch;
}

function stationOf(network: Element, station: Element): StationEpoch {
  const codes = codesOf(network.attributes.code, station.attributes.code);
  const span = orFlaw(() => spanOf(station));
  return {
    network: codes.network,
    station: codes.station,
    span: span instanceof Flaw ? ALL_TIME : span,
    ...placeOf(station),
    siteName: nameIn(textOf(child(station, 'Site'), 'Name')),
  };
}

function damageText(error: Error, line: number, isAtEnd: boolean): string {
  if (isAtEnd) return `It is cut short, at line ${plainCount(line)}.`;
  const cause = error.message.replace(/^\d+:\d+: |\.$/g, '');
  const why = /entity/.test(cause) ? 'it uses an entity of its own, and those are not expanded' : nameIn(cause);
  return `Its XML is broken at line ${plainCount(line)}: ${why}.`;
}

export function isStationXml(start: string): boolean {
  return /^\s*</.test(start) && /<([\w.-]{1,64}:)?FDSNStationXML[\s>]/.test(start);
}

/** Only one channel's elements are held at a time. A channel with broken XML in it is left out. */
export function readStationXml(text: string, fileName: string): Inventory {
  const inventory: Inventory = { stations: [], channels: [] };
  const stations: [network: Element, station: Element][] = [];
  const open: Element[] = [];
  const parser = new SaxesParser();
  const body = text.trimStart();
  const linesBefore = text.slice(0, text.length - body.length).replace(/[^\n]/g, '').length;
  const state = { errors: 0, errorsBeforeChannel: 0, held: 0, heldBeforeChannel: 0, isAtEnd: false };
  const isIn = (...names: string[]) =>
    open.length === names.length + 1 && names.every((name, i) => open[i + 1]!.name === name);
  const addText = (piece: string) => {
    const element = open.at(-1);
    if (element?.children.length === 0) element.text += piece;
  };

  parser.on('error', (error) => {
    inventory.damage ??= damageText(error, linesBefore + parser.line, state.isAtEnd);
    if (++state.errors > MAX_ERRORS) throw new Flaw();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length >= MAX_DEPTH) throw new Flaw(`Its XML is nested deeper than the limit of ${MAX_DEPTH}.`);
    if (++state.held > MAX_ELEMENTS) throw new Flaw(pastLimit(MAX_ELEMENTS, 'elements in a channel or outside them'));
    open.push({ name: name.slice(name.indexOf(':') + 1), attributes, text: '', children: [] });
    if (isIn('Network', 'Station')) stations.push([open[1]!, open[2]!]);
    if (!isIn('Network', 'Station', 'Channel')) return;
    if (inventory.channels.length >= MAX_CHANNELS) throw new Flaw(pastLimit(MAX_CHANNELS, 'channel epochs'));
    [state.errorsBeforeChannel, state.heldBeforeChannel] = [state.errors, state.held - 1];
  });
  parser.on('closetag', () => {
    const isChannel = isIn('Network', 'Station', 'Channel');
    const element = open.pop()!;
    if (!isChannel) return void open.at(-1)?.children.push(element);
    state.held = state.heldBeforeChannel;
    if (state.errors === state.errorsBeforeChannel)
      inventory.channels.push(channelOf(fileName, open[1]!, open[2]!, element));
  });
  const refusal = orFlaw(() => {
    parser.write(body.replace(BARE_AMPERSAND, '&amp;'));
    state.isAtEnd = true;
    parser.close();
  });
  inventory.damage ??= refusal?.message;
  inventory.stations = stations.map(([network, station]) => stationOf(network, station));
  return inventory;
}
