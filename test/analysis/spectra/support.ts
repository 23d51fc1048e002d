import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { runAnalysis } from '../../../src/analysis/run';
import { RECORD_SAMPLES, START, toyBytes, toyFormat } from '../../engine/toyFormat';
import { scanFiles } from '../../support/engine';

export const SCIPY = JSON.parse(readFileSync(new URL('../../fixtures/spectra/scipy.json', import.meta.url), 'utf8'));
export const PERIOD_US = 10_000;

/** Records at 100 Hz whose first value is sample number `first` after `START`. */
export function recordsOf(values, first = 0, periodUs = PERIOD_US) {
  return Array.from({ length: Math.ceil(values.length / RECORD_SAMPLES) }, (_, i) => ({
    origin: START + first * PERIOD_US + i * RECORD_SAMPLES * periodUs,
    rate: 1e6 / periodUs,
    values: values.slice(i * RECORD_SAMPLES, (i + 1) * RECORD_SAMPLES),
  }));
}

export function windowOf(from, to) {
  return { start: START + from * PERIOD_US, end: START + to * PERIOD_US };
}

/** Each list of records is a recording of its own. The first is the channel, and the second its reference. */
export async function toyEstimator(lists, { format, ...options } = {}) {
  const engines = await Promise.all(
    lists.map((records, i) =>
      scanFiles([{ path: `${i}/a.toy`, bytes: toyBytes(records) }], { formats: [toyFormat(format)], ...options }),
    ),
  );
  const source = ({ recording }, clock) =>
    engines[recording].source({ recording: `toy-${recording}`, channel: 'x' }, clock);
  const base = { channel: { recording: '0', channel: 'x' }, reference: { recording: '1', channel: 'x' }, clock: 'utc' };
  const of = ({ kind = 'power', ...request } = {}, how) => runAnalysis({ source }, kind, { ...base, ...request }, how);
  return Object.assign(of, { engine: engines[0] });
}

/** Within `share` of the largest expected value. */
export function expectClose(actual, expected, share = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(expected, (value, i) => Math.abs(actual[i] - value));
  expect(Math.max(...errors)).toBeLessThanOrEqual(share * Math.max(...Array.from(expected, Math.abs)));
}

export function sine(count, cyclesPerSample, amplitude = 1, phase = 0) {
  return Array.from({ length: count }, (_, i) => amplitude * Math.sin(2 * Math.PI * cyclesPerSample * i + phase));
}
