import { isoTime, SECOND_US } from '../../model/time';
import { arrival, bandNoise, gaussian, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { dataBody, itemBytes, type Items, TYPES, writeFile, writePacket } from './writer';

const START_US = Date.UTC(2024, 2, 14, 3) * 1000;
const RATE_HZ = 40;
const DURATION_S = 40 * 60;
const PACKET_S = 10;
/** The wavefield starts this much earlier and ends this much later, to leave room for each station's delay. */
const MARGIN_S = 10;

/** A cross of seismometers, in km from its centre. */
const STATIONS = [
  { station: 'TDA0', east: 0, north: 0 },
  { station: 'TDB1', east: -9, north: 1 },
  { station: 'TDB2', east: -4.5, north: 0.5 },
  { station: 'TDB3', east: 7, north: -1 },
  { station: 'TDR1', east: 1, north: 8 },
  { station: 'TDR2', east: -1, north: -6 },
];

/** An earthquake about 60° to the north-east. Slowness is in seconds a km. */
const PHASES = [
  { onsetS: 420, counts: 5200, hz: 1.1, riseS: 0.6, decayS: 14, slowness: 0.062 },
  { onsetS: 438, counts: 2400, hz: 0.9, riseS: 0.8, decayS: 30, slowness: 0.063 },
  { onsetS: 555, counts: 1300, hz: 0.6, riseS: 3, decayS: 40, slowness: 0.08 },
  { onsetS: 915, counts: 2100, hz: 0.18, riseS: 6, decayS: 70, slowness: 0.115 },
  { onsetS: 1560, counts: 5000, hz: 0.05, riseS: 150, decayS: 220, slowness: 0.28 },
];

/** One station's radio link drops out, and the packets that it sent meanwhile never arrive. */
const DROPOUT = { station: 'TDR1', fromS: 1200, toS: 1260 };
const LOG = new Map([
  [0, 'GPS locked, 9 satellites'],
  [420, 'Detection on 6 of 6 channels: back azimuth 45 degrees, 16 km/s'],
  [DROPOUT.fromS, `${DROPOUT.station}: radio link lost`],
  [DROPOUT.toS, `${DROPOUT.station}: radio link restored`],
]);

function wavefield(): Float64Array[] {
  return PHASES.map(({ onsetS, counts, hz, riseS, decayS }, seed) => {
    const noise = bandNoise(seededRandom(seed + 1), RATE_HZ, hz, 4);
    const wave = new Float64Array((DURATION_S + 2 * MARGIN_S) * RATE_HZ);
    for (let i = 0; i < wave.length; i++)
      wave[i] = counts * noise() * arrival(i / RATE_HZ - MARGIN_S - onsetS, riseS, decayS);
    return wave;
  });
}

function seismogram(waves: Float64Array[], index: number): Int32Array {
  const { east, north } = STATIONS[index]!;
  const towardsSourceKm = (east + north) * Math.SQRT1_2;
  const leads = PHASES.map(({ slowness }) => Math.round((MARGIN_S + towardsSourceKm * slowness) * RATE_HZ));
  const random = seededRandom(100 + index);
  const microseism = bandNoise(random, RATE_HZ, 0.17, 3);
  return new Int32Array(DURATION_S * RATE_HZ).map((_, i) => {
    let counts = 130 * microseism() + 12 * gaussian(random);
    for (let phase = 0; phase < waves.length; phase++) counts += waves[phase]![i + leads[phase]!]!;
    return Math.round(counts);
  });
}

export function makeSample(): SampleFile[] {
  const waves = wavefield();
  const traces = STATIONS.map((_, index) => seismogram(waves, index));
  const logStreamlet = STATIONS.length + 1;
  const channels = [
    ...STATIONS.map(({ station }) => ({ station, channel: 'BHZ', sampleRate: RATE_HZ })),
    { station: 'TDA0', channel: 'LOG', sampleRate: 0 },
  ].map((channel, i) => ({
    auxId: '',
    source: 'Main',
    ...channel,
    network: 'XX',
    sampleFormat: 'Int32',
    streamlet: i + 1,
  }));
  const about = { 'bds.format': 'BDS-CM', array: 'TDA', description: 'A synthetic array, made by Tracedrop' };
  const info: Items = { 'bds.version': '1.2.0', startTime: isoTime(START_US).slice(0, -1), ...about };
  info['channels.number'] = String(channels.length);
  for (const [i, channel] of channels.entries())
    for (const [name, value] of Object.entries(channel)) info[`channel${i + 1}.${name}`] = String(value);

  const packets = [writePacket(TYPES.info, itemBytes(info), 0, 0, { start: START_US })];
  let logged = 0;
  for (let second = 0; second < DURATION_S; second += PACKET_S) {
    const start = START_US + second * SECOND_US;
    const span = { start, end: start + PACKET_S * SECOND_US };
    const log = LOG.get(second);
    const logBody = log && dataBody(1, new Int32Array(0), { log });
    if (logBody) packets.push(writePacket(TYPES.data, logBody, logStreamlet, logged++, { start }));
    for (const [i, { station }] of STATIONS.entries()) {
      if (station === DROPOUT.station && second >= DROPOUT.fromS && second < DROPOUT.toS) continue;
      const body = dataBody(i + 1, traces[i]!.subarray(second * RATE_HZ, (second + PACKET_S) * RATE_HZ));
      packets.push(writePacket(TYPES.data, body, i + 1, second / PACKET_S, span));
    }
  }
  return [{ path: 'TDA array/TDA-2024-03-14.bds', bytes: writeFile(packets) }];
}
