import { wordOf, writeDat, writeInd } from '../../../src/parsers/gautebuoy/writer';
import { writeDtt, writeItt } from '../../support/writers/gautebuoy';
import { seededRandom } from '../../../src/signal/synthetic';
import { scanOne } from '../../support/engine';

export const START_US = Date.UTC(2012, 8, 7) * 1000;
export const BATCH_US = 4_096_000;

/** On time for its slot, with noise of its own. */
export function batch(id, number, changes = {}) {
  const slot = 40 * id + number;
  const random = seededRandom(slot + 1);
  return {
    number,
    stampUs: START_US + slot * BATCH_US,
    status: 15,
    latitude: '8457.0720N',
    longitude: '00312.3420E',
    words: Int32Array.from({ length: 1024 }, () => wordOf((random() - 0.5) * 2e6)),
    ...changes,
  };
}

/** The first `count` batches of an ID. `changes` go by number. */
export function batches(id, count, changes = {}) {
  return Array.from({ length: count }, (_, number) => batch(id, number, changes[number]));
}

export const file = (name, bytes) => ({ path: `One/${name}`, bytes });

export function card(id, list, index = {}) {
  return [file(`${id}.DAT`, writeDat(list)), file(`${id}.IND`, writeInd({ id, references: list.length, ...index }))];
}

export function radio(id, list, index = {}, headerLines = 7) {
  return [file(`${id}.DTT`, writeDtt(list)), file(`${id}.ITT`, writeItt({ id, ...index }, list, headerLines))];
}

export const shortened = (one, samples) => ({
  ...one,
  checksum: one.words.reduce((all, word) => all ^ word),
  words: one.words.slice(0, samples),
});

export const countsOf = (list) => list.flatMap(({ words }) => Array.from(words, (word) => word & ~1));
export const textOf = (bytes) => new TextDecoder().decode(bytes);
export const joined = (...parts) => new Uint8Array(Buffer.concat(parts));

export async function read(files, options) {
  const scanned = await scanOne(files, options);
  const { engine, recording, rows } = scanned;
  return {
    ...scanned,
    counts: (await rows('hydrophone', { units: 'stored' })).values,
    /** Each batch's time, in microseconds after `START_US`. */
    starts: async (clock = 'utc') => (await rows('gps', { clock })).times.map((time) => time - START_US),
    finding: (kind) => recording.findings.find((one) => one.kind === kind),
    table: async (id) => (await engine.inspector.document(recording.id, id)).table.rows.map(({ cells }) => cells),
  };
}
