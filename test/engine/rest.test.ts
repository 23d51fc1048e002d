import { afterEach, expect, test, vi } from 'vitest';
import { bytesOf, onDemand } from '../../bench/cards/card';
import { kum6d6Card } from '../../bench/cards/kum6d6';
import { Engine } from '../../src/engine/engine';
import { InlineExecutor } from '../../src/engine/pool/jobs';
import { FORMATS } from '../../src/parsers/formats';

afterEach(() => vi.useRealTimers());

/** Scans on a clock that goes by the bytes read, and zooms halfway through. Gives the rests that were asked for. */
async function restsAt(bytesPerMs) {
  vi.useFakeTimers({ toFake: ['performance'] });
  const card = kum6d6Card({ bytes: 60e6 });
  const { listing, openSource, work } = onDemand(card);
  const executor = new InlineExecutor(FORMATS, openSource);
  const rest = vi.spyOn(executor, 'rest');
  const tuning = { restMs: 20, jobBytes: 2e6, jobPieces: 2 };
  const engine = new Engine({ formats: FORMATS, executor, openSource, tuning });
  let [timed, hasZoomed] = [0, false];
  engine.subscribe(() => {
    vi.advanceTimersByTime((work.bytes - timed) / bytesPerMs);
    timed = work.bytes;
    if (hasZoomed || engine.progress().doneBytes < bytesOf(card) / 2) return;
    hasZoomed = true;
    engine.focus([], { start: 0, end: 1 }, 'utc');
    // The scan goes on once its rest is over.
    if (rest.mock.calls.length > 0) setImmediate(() => vi.advanceTimersByTime(20));
  });
  await engine.open(listing);
  await engine.settled();
  expect(engine.recordings()[0].channels[0].stats.samples).toBe(card.samples);
  return rest.mock.calls;
}

test('a fast scan rests for a zoom and then goes on, and that of a card never does', async () => {
  expect(await restsAt(1e6)).toEqual([[20]]);
  expect(await restsAt(90e3)).toEqual([]);
});
