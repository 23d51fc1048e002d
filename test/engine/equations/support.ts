import { expect } from 'vitest';
import { parseDefinition } from '../../../src/model/equation/equation';
import { scanFiles } from '../../support/engine';

/** Defines `name=text` equations, and computes them in the first recording. */
export async function define(engine, definitions) {
  engine.equations.define(definitions.map(parseDefinition));
  const { id, computed } = engine.recordings()[0];
  const ref = (channel) => ({ recording: id, channel });
  await engine.whenWhole(computed.map((one) => ref(one.id)));
  const rows = async (channel, window?, clock = 'instrument') => {
    const all = { times: [], values: [] };
    for await (const { times, values } of engine.source(ref(channel), clock).rows(window))
      for (const [i, time] of times.entries()) {
        all.times.push(time);
        all.values.push(Number(values[i]));
      }
    return all;
  };
  return { engine, ref, rows, recording: engine.recording(id) };
}

export async function computed(files, definitions, options?) {
  return define(await scanFiles(files, options), definitions);
}

/** Each cell must hold the extremes of the finite samples in the time that it states, and no sample may lack a cell. */
export function expectTrueEnvelope(trace, { times, values }, window) {
  expect(trace.quality).toBe('exact');
  // A bin's ends are placed along its run, which rounds otherwise than a sample's own time.
  const slack = Math.abs(window.end) > 1e12 ? 1 : 1e-9;
  const covered = new Set();
  for (const [cell, first] of trace.first.entries()) {
    const inside = [...times.keys()].filter(
      (i) => times[i] >= first - slack && times[i] <= trace.last[cell] + slack && Number.isFinite(values[i]),
    );
    const own = inside.map((i) => values[i]);
    expect([trace.min[cell] + 0, trace.max[cell] + 0]).toEqual([Math.min(...own) + 0, Math.max(...own) + 0]);
    for (const i of inside) covered.add(i);
  }
  const shown = (time, i) => time >= window.start && time <= window.end && Number.isFinite(values[i]);
  expect(times.filter((time, i) => shown(time, i) && !covered.has(i))).toEqual([]);
}
