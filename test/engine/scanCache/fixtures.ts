import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { Archive } from '../../../src/engine/scanCache/archive';
import { withPage } from '../../../src/engine/scanCache/store';
import { Summariser } from '../../../src/engine/runs/summariser';
import { openNodeSource } from '../../../src/io/nodeSource';
import { compareText } from '../../../src/model/wording';
import { steadyRecords, toyBytes, toyFormat } from '../toyFormat';
import { countingReads, listingOf, makeEngine } from '../../support/engine';

/** A store that clones what passes through it, as IndexedDB does. */
export class MemoryStore {
  scans = new Map();
  pages = new Map();

  async list() {
    return structuredClone([...this.scans.values()]);
  }
  async page(id, index) {
    return structuredClone(this.pages.get(`${id} ${index}`));
  }
  async append(scan, page, bytes) {
    const next = withPage(scan, this.scans.get(scan.id), bytes);
    this.pages.set(`${scan.id} ${next.pages - 1}`, structuredClone(page));
    this.scans.set(scan.id, structuredClone(next));
  }
  async touch(id, use) {
    if (this.scans.has(id)) Object.assign(this.scans.get(id), use);
  }
  async remove(ids) {
    for (const id of ids) this.scans.delete(id);
    for (const key of this.pages.keys()) if (ids.includes(key.split(' ')[0])) this.pages.delete(key);
  }
  async clear() {
    this.scans.clear();
    this.pages.clear();
  }
}

export function archiveOf(store, options) {
  return new Archive({ store, build: 'one', leastBytes: 0, timeoutMs: 60_000, ...options });
}

/**
 * A new engine, as after a reload, with `{ path, bytes, modified }` files dropped on it. `decoded` lists the ranges that
 * its scan has decoded, and `onDecode` may hold one up or fail it.
 */
export async function drop(files, archive, { formats, onDecode, ...options } = {}) {
  const listing = listingOf(files);
  for (const [i, { ref }] of listing.files.entries()) ref.modified = files[i].modified ?? 1e12;
  const { counts, openSource } = countingReads(async (ref) => ({
    ...(await openNodeSource(ref)),
    modified: ref.modified,
  }));
  const decoded = [];
  const watched = formats.map((format) => ({
    ...format,
    async decode(range, disk, sink) {
      if (range.files.length > 0 && sink instanceof Summariser) {
        decoded.push(range);
        await onDecode?.(range, decoded.length);
      }
      return format.decode(range, disk, sink);
    },
  }));
  const engine = makeEngine({ formats: watched, openSource, archive, ...options });
  await engine.open(listing);
  return { engine, counts, decoded, listing };
}

export async function scan(files, archive, options) {
  const dropped = await drop(files, archive, options);
  await dropped.engine.settled();
  await archive?.written();
  return dropped;
}

async function digestOf(rows) {
  const [ofTimes, ofValues] = [createHash('sha1'), createHash('sha1')];
  for await (const { times, values } of rows) {
    ofTimes.update(times);
    ofValues.update(values);
  }
  return [ofTimes.digest('hex'), ofValues.digest('hex')];
}

/** All that the page shows: descriptions with their findings and paths, pictures, and every row. */
export async function shownBy({ engine }) {
  const recordings = [];
  for (const recording of engine.recordings()) {
    const channels = [];
    for (const { id, stats } of recording.channels) {
      const view = { recording: recording.id, channel: id, window: stats.span, columns: 97, clock: 'instrument' };
      const trace = stats.span && (await engine.trace({ ...view, refine: false }));
      channels.push({ rows: await digestOf(engine.read(view, 'instrument')), trace });
    }
    recordings.push({ recording, channels, files: await engine.inspector.files(recording.id) });
  }
  return { recordings, skipped: engine.skipped() };
}

export function moved(files, folder) {
  return files.map((file) => ({ ...file, path: `${folder}/${file.path.slice(file.path.indexOf('/') + 1)}` }));
}

export const TOY = { formats: [toyFormat()], tuning: { partBytes: () => 2560, jobPieces: 2 } };

/** Files of 20 records, and so two pieces each. Cards of different `seed` differ only in their samples. */
export function toyCard({ files = 10, records = 20, seed = 1, folder = 'card' } = {}) {
  return Array.from({ length: files }, (_, i) => ({
    path: `${folder}/${String(i).padStart(4, '0')}.toy`,
    bytes: toyBytes(steadyRecords(records, (n) => seed * n, i * records)),
  }));
}

/** Scans with an archive, checks that a fresh scan shows the same, and gives the names of the files decoded. */
export async function rescanned(files, archive, options = TOY) {
  const scanned = await scan(files, archive, options);
  const names = [...new Set(scanned.decoded.map((range) => range.files[0].name))].sort(compareText);
  expect(await shownBy(scanned)).toEqual(await shownBy(await scan(files, undefined, options)));
  return names;
}

export async function storeWith(files, options = TOY) {
  const store = new MemoryStore();
  await scan(files, archiveOf(store), options);
  return store;
}
