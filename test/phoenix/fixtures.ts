import { recordingName } from '../../src/parsers/phoenix/names';
import {
  dataPath,
  makeHeader,
  makeRecmeta,
  writeContinuous,
  writeNative,
  writeSegmented,
} from '../../src/parsers/phoenix/writer';
import { seededRandom } from '../../src/signal/synthetic';

export const ID = makeHeader({ layout: 'native', rateHz: 24_000 }).recordingId;
/** The recording's start in UTC, for current firmware and 18 leap seconds. */
export const START_US = (ID - 18) * 1e6;

export function randomVolts(count, seed = count) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => Math.fround(random() - 0.5));
}

export function randomCounts(count, seed = count) {
  return randomVolts(count, seed).map((value) => Math.round(value * 16e6) + 0);
}

export function nativeFile(changes, counts, frameOf) {
  const header = makeHeader({ layout: 'native', rateHz: 2000, periodS: 1, ...changes });
  return { path: dataPath(header), bytes: writeNative(header, counts, frameOf) };
}

export function continuousFile(changes, volts) {
  const header = makeHeader({ layout: 'continuous', rateHz: 150, periodS: 4, ...changes });
  return { path: dataPath(header), bytes: writeContinuous(header, volts) };
}

export function segmentedFile(changes, segments) {
  const header = makeHeader({ layout: 'segmented', rateHz: 2400, periodS: 60, ...changes });
  return { path: dataPath(header), bytes: writeSegmented(header, segments) };
}

/** `edit` may change the metadata before it is written. */
export function recmetaFile(tags, edit = () => {}, name = 'recmeta.json') {
  const header = makeHeader({ layout: 'native', rateHz: 24_000 });
  const recmeta = makeRecmeta(header, tags, 60);
  edit(recmeta);
  return {
    path: `recdata/${recordingName(header)}/${name}`,
    bytes: new TextEncoder().encode(JSON.stringify(recmeta, null, 1)),
  };
}
