import { expect, test } from 'vitest';
import { KINDS } from '../../bench/cards/kinds';
import { runAnalysis } from '../../src/analysis/run';
import { MB, unscannedCard, viewOf } from '../engine/scale/cards';

test.each([
  ['native', 250],
  ['decimated', 150],
])('the wiring of an unscanned %s card of 20 GB is checked within %d MB', async (kind, most) => {
  const { engine, work } = await unscannedCard(KINDS[kind].make({ bytes: 20_000 * MB }));
  const { recording } = viewOf(engine);
  const before = work.bytes;
  const { checks } = await runAnalysis(engine, 'wiring', { recording: recording.id, span: recording.extent.utc });
  expect(checks.windows).toBeGreaterThanOrEqual(10);
  expect(work.bytes - before).toBeLessThan(most * MB);
});
