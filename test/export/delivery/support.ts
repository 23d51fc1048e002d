import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { deliver } from '../../../src/export/delivery/deliver';
import { planDelivery } from '../../../src/export/delivery/plan';
import { readResponseFile } from '../../../src/parsers/responseFile';
import { range, S, sampleAt, writerOf } from '../../parsers/kum6d6/fixtures';
import { rowsOf, scanFiles } from '../../support/engine';

export const MIDNIGHT = Date.UTC(2025, 5, 4) * 1000;
export const FACTS = {
  network: 'XO',
  position: { latitude: 54.3, longitude: -30.2 },
  elevationM: -2950,
  seismometer: 'trillium-compact-120',
  hydrophone: 'hti-04-200m',
};

/** A 6D6 that starts `fromS` after a midnight, with readings every other second. `second` changes its second header. */
export function card(name, { serial = name, fromS = -10, seconds = 20, second = {}, ...header } = {}) {
  const writer = writerOf({ timeUs: MIDNIGHT + fromS * S, recorderId: serial, ...header });
  for (const at of range(0, seconds)) {
    writer.timestamp(at * S);
    if (at % 2 === 0) writer.housekeeping(14.8 - at / 100, 22, -1.5).shorts(107, 140, -210, 80);
    writer.samples(writer.first.rateHz, sampleAt);
  }
  const bytes = writer.file(writer.finish(writer.first.timeUs + seconds * S, { skewUs: 3000, ...second }));
  return { path: `cruise/${name}.6d6`, bytes };
}

/** Scans files, and gives every recording `FACTS` and then what `sheet` has under its name. */
export async function opened(files, sheet = {}, options = {}) {
  const engine = await scanFiles(files, options);
  for (const { id, name } of engine.recordings()) engine.stations.set(id, { ...FACTS, ...sheet[name] });
  return engine;
}

/** A folder in memory. After `livesFor` changes it acts as if its program had been killed. */
export function memoryFolder(files = new Map(), livesFor = Infinity) {
  const aside = new Map();
  const kept = [];
  const change = async (work) => {
    if (livesFor-- <= 0) throw new Error('killed');
    work();
  };
  return {
    files,
    kept,
    size: async (name) => files.get(name)?.length,
    read: async (name, offset, length) => new Uint8Array(files.get(name).subarray(offset, offset + length)),
    write: async (name, bytes) => void aside.set(name, Buffer.concat([aside.get(name) ?? Buffer.of(), bytes])),
    keep: (name) =>
      change(() => {
        files.set(name, aside.get(name));
        aside.delete(name);
        kept.push(name);
      }),
    discard: async () => aside.clear(),
    remove: (name) =>
      change(() => {
        for (const one of files.keys()) if (one === name || one.startsWith(`${name}/`)) files.delete(one);
      }),
  };
}

export async function delivered(engine, folder = memoryFolder(), { stateOfHealth, ...controls } = {}) {
  const result = await deliver(await planDelivery(engine, { stateOfHealth }), folder, controls);
  const told = (level) => result.problems.filter((one) => one.level === level).map(({ of, text }) => `${of}: ${text}`);
  return { ...result, folder, told, manifest: JSON.parse(folder.files.get('manifest.json').toString()) };
}

export const isDayFile = (name) => /\.\d{3}$/.test(name);
export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The hash of each day file, by its name. */
export const dayFilesOf = ({ files }) =>
  Object.fromEntries([...files].filter(([name]) => isDayFile(name)).map(([name, bytes]) => [name, sha256(bytes)]));

/** The checksums must cover all that the folder holds. */
export function expectChecksums({ files }) {
  const lines = [...files]
    .filter(([name]) => name !== 'manifest.sha256' && !name.startsWith('.'))
    .map(([name, bytes]) => `${sha256(bytes)}  ${name}`);
  expect(new Set(files.get('manifest.sha256').toString().trim().split('\n'))).toEqual(new Set(lines));
}

export function inventoryIn(text) {
  const bytes = Buffer.from(text);
  return readResponseFile('delivered.xml', bytes.length, async () => bytes);
}

/** The folder as our own readers see it: by channel code, its rows and the channel. */
export async function readBack({ files }) {
  const engine = await scanFiles(
    [...files].map(([path, bytes]) => ({ path: `sds/${path}`, bytes: new Uint8Array(bytes) })),
  );
  const channels = {};
  for (const recording of engine.recordings())
    for (const channel of recording.channels.filter(({ role }) => role === 'signal'))
      channels[channel.id] = {
        channel,
        recording,
        ...(await rowsOf(engine, recording, channel.id, { units: 'stored' })),
      };
  return channels;
}

/** Counts from the records' headers, since a reader would leave out samples that cover a time twice. */
export function samplesByCode({ files }) {
  const counts = {};
  for (const [name, bytes] of files) {
    const code = name
      .split('/')
      .at(-1)
      .replace(/\.D\.\d+\.\d+$/, '');
    for (let at = 0; isDayFile(name) && at < bytes.length; at += 4096)
      counts[code] = (counts[code] ?? 0) + bytes.readUInt16BE(at + 30);
  }
  return counts;
}
