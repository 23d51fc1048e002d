import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { writeCard } from '../../bench/cards/card';
import { KINDS } from '../../bench/cards/kinds';
import { FORMATS } from '../../src/parsers/formats';
import { makeEngine, rowsOf } from './engine';
import { liveFolder } from './liveFolder';
import { COMMAND } from './hosts';

export const STORED = 0;
export const DEFLATED = 1;

export function tracedrop(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  return { status, stdout, stderr };
}

export function zipOf(files, level) {
  const bytesOf = (bytes) => (typeof bytes === 'string' ? new TextEncoder().encode(bytes) : bytes);
  return zipSync(Object.fromEntries(files.map(({ path, bytes }) => [path, bytesOf(bytes)])), {
    level,
    mtime: '2024-05-10',
  });
}

export async function allSamples() {
  const samples = await Promise.all(FORMATS.map((format) => format.sample()));
  return samples.flatMap((files, i) => files.map(({ path, bytes }) => ({ path: `${FORMATS[i].id}/${path}`, bytes })));
}

/** Writes a card of the benchmarks' making into a new folder. */
export function cardFolder(kind, order) {
  const { root } = liveFolder([]);
  writeCard(KINDS[kind].make(order), root);
  return root;
}

export async function running(starting) {
  const server = await starting;
  onTestFinished(() => server.close());
  return server;
}

/** Opens an address as the page does. A listing counts as made by these decoders, unless others are named. */
export async function openHosted(url, { decoders, ...options } = {}) {
  const engine = makeEngine({ scope: 'stored', preview: true, ...options });
  const probed = await engine.hosted.probeUrl(url, { decoders, isNear: false });
  await engine.open(probed.listing);
  engine.firstPicture.open();
  await engine.settled();
  return { engine, probed };
}

export function listingIn(folder) {
  return JSON.parse(readFileSync(join(folder, 'tracedrop.json'), 'utf8'));
}

/** What a user could tell two readings apart by. With `rows`, each recording's first channel is read too. */
export async function outcomeOf(engine, { rows = true } = {}) {
  const outcomes = [];
  for (const recording of engine.recordings()) {
    const { id, state, channels, findings, extent } = recording;
    const read = rows ? await rowsOf(engine, recording, channels.find(({ main }) => main).id) : {};
    outcomes.push({
      id,
      state,
      extent,
      stats: channels.map((channel) => [channel.id, channel.stats]),
      findings: findings.map(({ kind, message, count }) => [kind, message, count]),
      rows: Object.values(read).map((numbers) => createHash('sha1').update(Float64Array.from(numbers)).digest('hex')),
    });
  }
  return outcomes.sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** `bytes` with a few places overwritten, mostly by extreme values, and sometimes cut. */
export function mutationsOf(bytes) {
  const place = fc.nat(bytes.length - 1);
  const patch = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.constantFrom([0, 0, 0, 0], [255, 255, 255, 255], [255, 255], [255, 255, 255, 127], [0x39]),
  );
  const patches = fc.array(fc.tuple(fc.noBias(place), patch), { minLength: 1, maxLength: 4 });
  return fc.tuple(patches, fc.option(fc.noBias(place), { freq: 2 }), fc.boolean()).map(([all, cut, cuts]) => {
    const copy = bytes.slice();
    for (const [at, values] of all) copy.set([...values].slice(0, copy.length - at), at);
    return copy.subarray(0, (cuts && cut) || undefined);
  });
}
