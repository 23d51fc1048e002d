import { coilResponse, nominalCoil } from '../../src/model/coils';
import { minus, plus, scaled, times } from '../../src/model/complex';
import { layeredImpedance } from '../../src/model/layeredEarth';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../src/parsers/miniseed/writer';
import { recordingName } from '../../src/parsers/phoenix/names';
import {
  dataPath,
  ELECTRIC_SETTINGS,
  MAGNETIC_SETTINGS,
  makeHeader,
  makeRecmeta,
  writeContinuous,
  writeSegmented,
} from '../../src/parsers/phoenix/writer';
import { shaper } from '../../src/signal/shaped';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { writeNative } from './writers/phoenix';

/** Simulated magnetotelluric stations over known earths. Stations with one `sourceSeed` and length see the same sky. */

const layers = (...pairs) => pairs.map(([ohmM, thicknessM]) => ({ ohmM, thicknessM }));

/** An earth has layers `along` its strike and, if it is two-dimensional, others `across`. */
export const HALF_SPACE = { along: layers([100]) };
export const LAYERED = { along: layers([200, 900], [15, 2500], [600]) };
export const TWO_D = { along: LAYERED.along, across: layers([200, 900], [120, 2500], [2000]), strike: 30 };

export const START_US = Date.UTC(2024, 4, 10, 12) * 1000;
const RADIANS = Math.PI / 180;
const AZIMUTHS = { ex: 0, ey: 90, hx: 0, hy: 90 };
export const TIPPER = { x: 0.15, y: -0.08 };

/** The true tensor in (mV/km)/nT. */
export function impedanceOf({ along, across = along, strike = 0 }, hz) {
  const [a, b] = [layeredImpedance(along, hz), layeredImpedance(across, hz)];
  const [cos, sin] = [Math.cos(strike * RADIANS), Math.sin(strike * RADIANS)];
  return {
    xx: scaled(minus(b, a), cos * sin),
    xy: plus(scaled(a, cos * cos), scaled(b, sin * sin)),
    yx: scaled(plus(scaled(b, cos * cos), scaled(a, sin * sin)), -1),
    yy: scaled(minus(a, b), cos * sin),
  };
}

/** nT/√Hz: steep at long periods, least near 2 Hz, and with the first Schumann resonances. */
function naturalDensity(hz) {
  const resonances = [7.8, 14.1, 20.3].reduce((sum, peak) => sum + 1 / (1 + ((hz - peak) / 1.3) ** 2), 1);
  return 1.2e-3 * hz ** -1.4 + (5e-4 * resonances) / Math.sqrt(1 + hz / 10);
}

/**
 * What five sensors measure, in mV/km and in nT times `coil`. `noise` is each sensor's own, as a share of the natural
 * amplitude at every frequency.
 */
export function fieldsOf(count, rate, options) {
  const { earth = LAYERED, seed = 1, sourceSeed = 1, coil = () => [1, 0] } = options;
  const { electric = 0.05, magnetic = 0.02 } = options.noise ?? {};
  const { along, across = along, strike = 0 } = earth;
  const azimuths = { ...AZIMUTHS, ...options.azimuths };
  const length = 2 ** Math.ceil(Math.log2(count));
  const [sky, own] = [seededRandom(7919 * sourceSeed + rate), seededRandom(-104_729 * seed - rate)];
  const [north, east] = [0, 1].map(() => {
    const phase = 7 * sky();
    return new Float64Array(length).map(
      (_, i) => gaussian(sky) * (1 + 0.4 * Math.sin(phase + (14 * Math.PI * i) / length)),
    );
  });
  const shape = shaper(length, rate);
  const sensed = (degrees, share, response) => {
    const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
    const white = north.map((value, i) => cos * value + sin * east[i] + share * gaussian(own));
    return shape(white, (hz) => scaled(response(hz), naturalDensity(hz) * Math.sqrt(rate / 2))).subarray(0, count);
  };
  const mix = (a, x, b, y) => x.map((value, i) => a * value + b * y[i]);
  const alongStrike = sensed(strike + 90, electric, (hz) => layeredImpedance(along, hz));
  const acrossStrike = sensed(strike + 180, electric, (hz) => layeredImpedance(across, hz));
  const dipole = (degrees) =>
    mix(Math.cos((degrees - strike) * RADIANS), alongStrike, Math.sin((degrees - strike) * RADIANS), acrossStrike);
  const tipped = (hz) => times(coil(hz), [Math.hypot(TIPPER.x, TIPPER.y), 0]);
  return {
    ex: dipole(azimuths.ex),
    ey: dipole(azimuths.ey),
    hx: sensed(azimuths.hx, magnetic, coil),
    hy: sensed(azimuths.hy, magnetic, coil),
    hz: sensed(Math.atan2(TIPPER.y, TIPPER.x) / RADIANS, 0.1, tipped),
  };
}

const INPUTS = { H2: 'hy', E1: 'ex', H1: 'hx', H3: 'hz', E2: 'ey' };
const BURST = { everyS: 30, lengthS: 2, firstS: 24 };
const serialOf = (name) =>
  String([...name].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 9000, 0) + 10_000);

/**
 * The files of a Phoenix card, with the options of `fieldsOf`. Its coils are MTC-155s, whatever `coilType` the card names.
 * `edit(volts, { rate, startS })` may change or replace `volts.ex` and the others: once for the continuous series, and
 * once for each burst. `burstRate: 0` leaves bursts out, and `native` writes the continuous series as native files.
 */
export function phoenixStation(options = {}) {
  const { name = 'MT01', seconds = 720, rate = 150, burstRate = 2400, fileS = 120, native = false } = options;
  const { coilType = 'MTC-155', dipoles = { ex: 100, ey: 80 }, site = {}, edit = () => {} } = options;
  const coil = (hz) => coilResponse(nominalCoil('MTC-155'), hz);
  const voltsOf = (count, rateHz) => {
    const fields = fieldsOf(count, rateHz, { ...options, coil });
    for (const dipole of ['ex', 'ey']) fields[dipole] = fields[dipole].map((value) => value * dipoles[dipole] * 1e-6);
    return fields;
  };
  const layout = native ? 'native' : 'continuous';
  const first = makeHeader({ layout, rateHz: rate, serial: serialOf(name), periodS: fileS, ...site });
  const slow = voltsOf(seconds * rate, rate);
  edit(slow, { rate, startS: 0 });
  const [burstCount, burstSamples] = [burstRate && Math.floor(seconds / BURST.everyS), BURST.lengthS * burstRate];
  const fast = burstCount > 0 && voltsOf(burstCount * burstSamples, burstRate);
  const bursts = Array.from({ length: burstCount }, (_, i) => {
    const part = ([key, values]) => [key, values.slice(i * burstSamples, (i + 1) * burstSamples)];
    const burst = {
      startS: BURST.firstS + i * BURST.everyS,
      volts: Object.fromEntries(Object.entries(fast).map(part)),
    };
    edit(burst.volts, { rate: burstRate, startS: burst.startS });
    return burst;
  });

  const files = Object.entries(INPUTS).flatMap(([tag, component], channel) =>
    Array.from({ length: Math.ceil(seconds / fileS) }, (_, i) => {
      const settings = tag.startsWith('E') ? ELECTRIC_SETTINGS : MAGNETIC_SETTINGS;
      const header = { ...first, channel, settings, sequence: first.sequence + i };
      const volts = slow[component].subarray(Math.max(native ? 0 : 1, i * fileS) * rate, (i + 1) * fileS * rate);
      const countsPerVolt = (2 ** 23 / 5) * (tag.startsWith('E') ? 2 : 4);
      const counts = () => Int32Array.from(volts, (value) => Math.round(value * countsPerVolt));
      const own = {
        path: dataPath(header),
        bytes: native ? writeNative(header, counts()) : writeContinuous(header, volts),
      };
      const segments = bursts
        .filter(({ startS }) => Math.floor(startS / fileS) === i)
        .map((burst) => ({ stamp: first.recordingId + burst.startS, volts: burst.volts[component] }));
      const segmented = { ...header, layout: 'segmented', rateHz: burstRate };
      return segments.length > 0
        ? [own, { path: dataPath(segmented), bytes: writeSegmented(segmented, segments) }]
        : own;
    }).flat(),
  );
  const recmeta = makeRecmeta(first, Object.keys(INPUTS), seconds);
  recmeta.layout.Station_Name = name;
  for (const entry of recmeta.chconfig.chans) {
    const half = dipoles[INPUTS[entry.tag]] / 2;
    Object.assign(
      entry,
      half ? { length1: half, length2: half } : { type_name: coilType, type_name_detected: coilType },
    );
  }
  files.push({ path: `recdata/${recordingName(first)}/recmeta.json`, bytes: Buffer.from(JSON.stringify(recmeta)) });
  return files.map(({ path, bytes }) => ({ path: `${name}/${path}`, bytes }));
}

const CODES = { ex: 'LQN', ey: 'LQE', hx: 'LFN', hy: 'LFE', hz: 'LFZ' };

/**
 * A long-period station with a fluxgate, as miniSEED and, unless `xml` is false, StationXML. `edit` gets mV/km and nT.
 * Only the `parts`, each from and to a second, are written.
 */
export function miniseedStation(options = {}) {
  const { name = 'MT01', seconds = 16_384, rate = 1, parts = [[0, seconds]], xml = true, edit = () => {} } = options;
  const { latitude = 38, longitude = 102 } = options.site ?? {};
  const fields = fieldsOf(seconds * rate, rate, options);
  edit(fields, { rate, startS: 0 });
  const components = Object.keys(CODES).filter((component) => fields[component]);
  const series = components.flatMap((component) =>
    parts.map(([from, to]) => ({
      codes: { network: 'XX', station: name, location: '', channel: CODES[component] },
      rateHz: rate,
      startUs: START_US + from * 1e6,
      encoding: Encoding.float32,
      values: Float32Array.from(fields[component].subarray(from * rate, to * rate)),
    })),
  );
  const channel = (component) => `<Channel code="${CODES[component]}" locationCode="" startDate="2020-01-01">
    <Azimuth>${{ ...AZIMUTHS, ...options.azimuths }[component] ?? 0}</Azimuth><Dip>${component === 'hz' ? 90 : 0}</Dip>
    <Response><InstrumentSensitivity><Value>${component[0] === 'e' ? 1e6 : 1e9}</Value><Frequency>0.1</Frequency>
    <InputUnits><Name>${component[0] === 'e' ? 'V/m' : 'T'}</Name></InputUnits></InstrumentSensitivity></Response></Channel>`;
  const text = `<FDSNStationXML><Network code="XX"><Station code="${name}"><Latitude>${latitude}</Latitude>
    <Longitude>${longitude}</Longitude>${components.map(channel).join('')}</Station></Network></FDSNStationXML>`;
  const data = { path: `${name}/${name}.mseed`, bytes: writeFile(...series) };
  return xml ? [data, { path: `${name}/${name}.xml`, bytes: Buffer.from(text) }] : [data];
}
