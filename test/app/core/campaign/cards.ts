import { FAULTS, seafloorCard, START_US } from '../../../health/cards';
import { groundNoise, seedFile } from '../../../health/support';
import { continuousFile, randomVolts, recmetaFile } from '../../../parsers/phoenix/fixtures';

const HOUR_S = 3600;

/** One miniSEED file of station STA, from one hour of a day to another. */
export function stationHours(from, to, channel = 'LHZ') {
  const values = groundNoise(24 * HOUR_S).slice(from * HOUR_S, to * HOUR_S);
  return {
    ...seedFile(channel, values, { startUs: START_US + from * HOUR_S * 1e6 }),
    path: `${channel}.${from}-${to}`,
  };
}

export const cutCopy = ({ path, bytes }, share = 0.5) => ({
  path: `cut-${path}`,
  bytes: bytes.slice(0, Math.floor(bytes.length * share) + 7),
});

export const OBS = seafloorCard({ name: 'OBS', rateHz: 1, hours: 2 });
export const WET = seafloorCard({ name: 'WET', rateHz: 1, ...FAULTS.leak });

/** A Phoenix site whose second channel is dead. */
export const SITE = {
  metadata: recmetaFile(['E1', 'H1']),
  sound: continuousFile({ channel: 0 }, randomVolts(9000)),
  dead: continuousFile({ channel: 1 }, new Float32Array(9000)),
};
