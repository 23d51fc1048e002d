import { expect } from 'vitest';
import { planExport } from '../../src/export/plan';
import { entryOf } from '../../src/model/collections';
import { channelId } from '../../src/model/seed';
import { compareText } from '../../src/model/wording';

export const MSEED = { kind: 'mseed', codes: {}, cutS: 0, template: '%N.%S.%L.%C', encoding: 'steim2' };
export const WAV = { kind: 'wav', encoding: 'float32', speed: 1, gaps: 'silence' };

export const signalsOf = ({ channels }) =>
  channels.filter(({ role, labelsOnly }) => role === 'signal' && !labelsOnly).map(({ id }) => id);

export function plan({ engine, recording }, options, more = {}) {
  const request = { recording: recording.id, channels: signalsOf(recording), units: 'physical', clock: 'utc' };
  return planExport(engine, { ...request, ...more, options });
}

/** Runs an export into memory. `files` maps names to bytes, and `all` joins them in the order of their names. */
export async function exported(scanned, options, more) {
  const job = plan(scanned, options, more);
  const parts = new Map();
  const output = { write: async (name, bytes) => void entryOf(parts, name, () => []).push(bytes.slice()) };
  const remarks = await job.run(output, {});
  const names = [...parts.keys()].sort(compareText);
  const files = new Map(names.map((name) => [name, Buffer.concat(parts.get(name))]));
  return { job, remarks, names, files, all: Buffer.concat([...files.values()]) };
}

/**
 * Exports miniSEED and has libmseed read it. Every sample must be there once, each record must start at its first
 * sample's time, and no sample may be implied half a period from its own. Gives the records.
 */
export async function expectFaithful(recordsIn, scanned, options = {}, more = {}) {
  const { job, all, names } = await exported(scanned, { ...MSEED, ...options }, more);
  expect(names).toEqual(job.files.toSorted());
  const records = recordsIn(all);
  const { channels = signalsOf(scanned.recording), window, clock = 'utc' } = more;
  for (const [i, id] of channels.entries()) {
    const rows = { times: [], values: [] };
    const ref = { recording: scanned.recording.id, channel: id };
    for await (const { times, values } of scanned.engine.read(ref, clock, window))
      for (const [n, time] of times.entries()) {
        rows.times.push(time);
        rows.values.push(Number(values[n]));
      }
    let at = 0;
    for (const { startUs, rateHz, values, activity } of records.filter((one) => one.id === channelId(job.codes[i]))) {
      expect(Math.abs(startUs - rows.times[at]), `${id}, sample ${at}`).toBeLessThanOrEqual(1);
      const wrong = values.findIndex((value, n) => {
        const stray = Math.abs(rows.times[at + n] - startUs - (n * 1e6) / rateHz);
        const leaps = activity & 0x10 && Math.abs(stray - 1e6) < 5e5 / rateHz;
        return !Object.is(value, rows.values[at + n]) || !(stray < 5e5 / rateHz || leaps);
      });
      expect(wrong, `${id}, the record from sample ${at}`).toBe(-1);
      at += values.length;
    }
    expect(at, id).toBe(rows.values.length);
  }
  return records;
}
