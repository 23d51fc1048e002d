import { Engine } from '../../src/engine/engine';
import { InlineExecutor } from '../../src/engine/pool/jobs';
import { rowClock } from '../../src/export/infoJson';
import { openNodeSource } from '../../src/io/nodeSource';
import { scaledValue, scaleOf } from '../../src/model/channel';
import { FORMATS } from '../../src/parsers/formats';

/** Sizes so small that every border between parts, chunks, reads and bins falls inside the data. */
export const TINY = { partBytes: () => 1500, binSamples: () => 8, chunkBytes: 700, readBytes: 333, jobPieces: 3 };

/** `files` are `{ path, bytes }`; text may stand for bytes. */
export function listingOf(files) {
  const toBytes = (bytes) => (typeof bytes === 'string' ? new TextEncoder().encode(bytes) : bytes);
  return {
    files: files.map(({ path, bytes }) => ({ path, ref: { kind: 'memory', bytes: toBytes(bytes) } })),
    skipped: [],
  };
}

/** An engine whose jobs run here, as if on `workers` workers that finish in a shuffled order. */
export function makeEngine({ workers = 1, openSource = openNodeSource, formats = FORMATS, ...options } = {}) {
  const inline = new InlineExecutor(formats, openSource);
  let jobs = 0;
  const executor = {
    size: workers,
    async summarise(job, signal) {
      for (let turns = (++jobs * 7) % workers; turns > 0; turns--) await new Promise(setImmediate);
      return inline.summarise(job, signal);
    },
    collect: (job) => inline.collect(job),
    perform: (task, input, signal) => inline.perform(task, input, signal),
  };
  return new Engine({ formats, executor, openSource, scope: 'all', ...options });
}

export async function scanFiles(files, options) {
  const engine = makeEngine(options);
  await engine.open(listingOf(files));
  await engine.settled();
  return engine;
}

/** A channel's rows as `export` would print them. */
export async function rowsOf(engine, recording, channelId, { clock = 'utc', units = 'physical', window } = {}) {
  const channel = recording.channels.find(({ id }) => id === channelId);
  if (!channel) throw new Error(`No channel ${channelId} among ${recording.channels.map(({ id }) => id).join(' ')}`);
  const scale = scaleOf(channel, units);
  const rows = { times: [], values: [] };
  const ref = { recording: recording.id, channel: channelId };
  for await (const { times, values } of engine.read(ref, rowClock(recording, clock), window))
    for (let i = 0; i < times.length; i++) {
      rows.times.push(times[i]);
      rows.values.push(scaledValue(scale, values[i]));
    }
  return rows;
}

/** Scans files that hold one recording. `kinds` are its findings' kinds, sorted and each once. */
export async function scanOne(files, options) {
  const engine = await scanFiles(files, options);
  const recordings = engine.recordings();
  if (recordings.length !== 1)
    throw new Error(`${recordings.length} recordings; skipped: ${JSON.stringify(engine.skipped())}`);
  const [recording] = recordings;
  return {
    engine,
    recording,
    kinds: [...new Set(recording.findings.map(({ kind }) => kind))].sort(),
    rows: (channelId, how) => rowsOf(engine, recording, channelId, how),
  };
}

/** Wraps a way of opening files, and counts what is read through it. */
export function countingReads(openSource = openNodeSource) {
  const counts = { opens: 0, reads: 0, bytes: 0 };
  return {
    counts,
    openSource: async (ref) => {
      const source = await openSource(ref);
      counts.opens += 1;
      return {
        size: source.size,
        modified: source.modified,
        read(offset, length) {
          counts.reads += 1;
          counts.bytes += length;
          return source.read(offset, length);
        },
      };
    },
  };
}
