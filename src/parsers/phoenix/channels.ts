import { type ChannelInfo, type Fact, scale } from '../../model/channel';
import { compareNames, plainNumber, plainRate } from '../../model/wording';
import { factList } from '../facts';
import type { ChannelDraft } from '../format';
import { type Evidence, tagOf } from './evidence';
import { gainOf, lowPassHz, railsOf, trackOf } from './gain';
import { FULL_SCALE_COUNTS, FULL_SCALE_VOLTS, type Header } from './header';
import type { ChannelSetup } from './metadata';
import { readingTrack } from './readings';
import { channelCalibration } from './responses';

const COMPONENTS: Record<string, string> = { E1: 'Ex', E2: 'Ey', H1: 'Hx', H2: 'Hy', H3: 'Hz' };
/** Each electric field should be coherent with the magnetic field at right angles to it. */
const FOLLOWED = new Map([
  ['E1', 'H2'],
  ['E2', 'H1'],
]);

export interface SignalChannel extends ChannelDraft {
  /** The receiver's number for the input. */
  input: number;
}

export function signalChannels(evidence: Evidence): SignalChannel[] {
  const headers = new Map<string, Header>();
  for (const { members } of evidence.series) {
    let known: Header | undefined;
    for (const { header } of members) {
      // Settings hardly ever change within a series, and naming a track for each of 50,000 files takes a while.
      if (!header || (known && isSetAlike(header, known))) continue;
      known = header;
      if (!headers.has(trackOf(header))) headers.set(trackOf(header), header);
    }
  }
  const taken = new Set<string>();
  const tag = ({ channel }: Header) => tagOf(evidence, channel);
  const decimated = ({ layout }: Header) => Number(layout !== 'native');
  return [...headers.values()]
    .sort((a, b) => a.rateHz - b.rateHz || compareNames(tag(a), tag(b)) || decimated(a) - decimated(b))
    .map((header) => {
      // Native and decimated files of one rate, or a gain that changed, would share an id.
      let id = `${tag(header)}@${header.rateHz}`;
      for (let copy = 2; taken.has(id); copy++) id = `${tag(header)}@${header.rateHz}-${copy}`;
      taken.add(id);
      return signalChannel(id, tag(header), header, evidence);
    });
}

function isSetAlike(a: Header, b: Header): boolean {
  return a.rateHz === b.rateHz && a.board === b.board && [0, 1, 4].every((i) => a.settings[i] === b.settings[i]);
}

function signalChannel(id: string, tag: string, header: Header, evidence: Evidence): SignalChannel {
  const setup = evidence.copies[0]?.channels.find((one) => one.tag === tag);
  const followed = FOLLOWED.get(tag);
  const gain = gainOf(header);
  const native = header.layout === 'native';
  const volts = native ? scale('V', FULL_SCALE_VOLTS, FULL_SCALE_COUNTS * gain.total) : scale('V');
  const electric = setup?.electric ?? gain.electric;
  const dipoleM = electric ? setup?.dipoleM : undefined;
  const component = Object.hasOwn(COMPONENTS, tag) ? ` ${COMPONENTS[tag]}` : '';
  return {
    id,
    track: trackOf(header),
    input: header.channel,
    label: tag,
    quantity: `${electric ? 'electric' : 'magnetic'}${component}`,
    role: 'signal',
    rate: header.rateHz,
    sampling: header.layout === 'segmented' ? 'bursts' : 'continuous',
    type: native ? 'Int24' : 'Float32',
    scales: {
      stored: native ? scale('counts') : volts,
      physical: volts,
      field: dipoleM ? scale('mV/km', volts.times * 1e6, volts.per * dipoleM) : undefined,
    },
    rails: railsOf(header),
    sensor: tag,
    follows: followed ? { sensor: followed, name: `${COMPONENTS[tag]}–${COMPONENTS[followed]}` } : undefined,
    calibration: channelCalibration(evidence, tag, header, electric ? undefined : { serial: setup?.coilSerial }),
    details: [
      { label: 'Input', value: String(header.channel) },
      { label: 'Board', value: header.board },
      { label: 'Gain', value: plainNumber(gain.total) },
      { label: 'Range', value: `±${plainNumber(FULL_SCALE_VOLTS / gain.total)} V` },
      { label: 'Low-pass', value: plainRate(lowPassHz(header)) },
      ...(setup ? sensorFacts(setup) : []),
    ],
  };
}

export function sensorFacts(setup: ChannelSetup): Fact[] {
  const facts = setup.electric
    ? {
        Dipole: setup.dipoleM && `${plainNumber(setup.dipoleM)} m`,
        Contact:
          setup.contactOhms.length > 0 &&
          `${setup.contactOhms.map((ohms) => plainNumber(ohms / 1000, 3)).join(' / ')} kΩ`,
      }
    : { Coil: setup.coil, Detected: setup.coilDetected, Serial: setup.coilSerial ?? 'unknown' };
  return factList({ ...facts, Polarity: setup.reversed && 'reversed (not applied)' });
}

export function housekeepingChannels(evidence: Evidence, inputs: readonly number[]): ChannelDraft[] {
  const reading = (id: string, name: string, scales: ChannelInfo['scales'], label = id): ChannelDraft => {
    return {
      id,
      label,
      track: readingTrack(evidence, name),
      role: 'housekeeping',
      rate: 0,
      sampling: 'irregular',
      scales,
    };
  };
  const frames = (what: string) =>
    inputs
      .map((input) => {
        const tag = tagOf(evidence, input);
        return reading(`${tag}.${what}`, `${what} ${input}`, { stored: scale('frames') }, `${tag} ${what}`);
      })
      .sort((a, b) => compareNames(a.id, b.id));
  const all = [
    reading('battery', 'battery', { stored: scale('mV'), physical: scale('V', 1, 1000) }),
    reading('temperature', 'temperature', { stored: scale('°C') }),
    reading('satellites', 'satellites', { stored: scale('') }),
    ...frames('saturated'),
    ...frames('lost'),
  ];
  // A channel map may give two inputs one tag.
  return inputs.length === 0 ? [] : all.filter(({ id }, i) => all[i - 1]?.id !== id);
}
