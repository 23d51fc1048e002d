import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filteredRows } from '../../../src/analysis/sweep/filteredRows';
import { uncorrect } from '../../../src/model/correction';
import { holds } from '../../support/property';
import { f64, i16, open, range } from './support';

const [START_S, FRAMES, RATE, PAUSE_S] = [1.7e9, 4000, 20, 3600];

/** Five frames a second, with a pause before `frame`. */
function paused(frame, wholeSeconds, value = (i) => i % 100) {
  const seconds = (at) => START_S + at / 5 + (at >= frame ? PAUSE_S : 0);
  return open({
    format: `time RAW FLOAT64 1\nx RAW INT16 ${RATE}\n`,
    time: f64(...range(FRAMES, (at) => (wholeSeconds ? Math.floor(seconds(at)) : seconds(at)))),
    x: i16(...range(FRAMES * RATE, value)),
  });
}

test('where the time field leaps, the line breaks and no sample lies in between, at any zoom', () =>
  holds(
    fc.tuple(fc.integer({ min: 100, max: FRAMES - 100 }), fc.boolean(), fc.constantFrom(2, 20, 800)),
    async ([frame, wholeSeconds, marginS]) => {
      const { engine, recording } = await paused(frame, wholeSeconds);
      const [stopUs, resumeUs] = [0, PAUSE_S].map((after) => (START_S + frame / 5 + after) * 1e6);
      const window = { start: stopUs - marginS * 1e6, end: resumeUs + marginS * 1e6 };
      const request = { recording: recording.id, channel: 'x', window, columns: 600, clock: 'utc', refine: true };
      const { first, last, breaks } = await engine.trace(request);

      const isInPause = (_, i) => last[i] > stopUs + 1e6 && first[i] < resumeUs - 1e6;
      expect(first.filter(isInPause)).toHaveLength(0);
      const resumed = first.findIndex((time) => time >= resumeUs - 1e6);
      expect([...breaks.keys()].filter((i) => i > 0 && breaks[i])).toEqual([resumed]);
      expect(uncorrect(recording.correction, (stopUs + resumeUs) / 2)).toBe(frame);
    },
    20,
  ));

test('a filter starts afresh behind a leap, and loses no sample', async () => {
  const { engine, recording } = await paused(FRAMES / 2, false, () => 100);
  const source = engine.source({ recording: recording.id, channel: 'x' }, 'utc');
  const values = [];
  for await (const rows of filteredRows(source, { lowpass: 2 })) values.push(...rows.values);
  expect(values).toHaveLength(FRAMES * RATE);
  expect(values.slice(values.length / 2)).toEqual(values.slice(0, values.length / 2));
  expect(values[0]).toBeLessThan(1);
});
