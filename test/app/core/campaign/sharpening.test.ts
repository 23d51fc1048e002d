import { expect, test, vi } from 'vitest';
import { analyse } from '../../../../src/app/core/analysis/runner';
import { noiseWhenIdle } from '../../../../src/app/core/campaign/sharpening';
import { useVerdicts } from '../../../../src/app/core/campaign/verdicts';
import { noiseBases } from '../../../../src/health/noiseSummary';
import { examined } from '../../../health/support';
import { kumFile, simulate } from '../../../support/station';

vi.mock('../../../../src/app/core/engine/client', () => ({}));
vi.mock('../../../../src/app/core/analysis/runner', () => ({
  analyse: vi.fn(() => Promise.reject(new Error('gone'))),
}));
vi.mock('../../../../src/app/core/campaign/idle', () => ({ whenIdle: (work) => work() }));
vi.mock('../../../../src/app/core/campaign/verdicts', async () => ({
  useVerdicts: (await import('zustand')).create(() => ({ judged: new Map() })),
}));

test("a row's noise is read only while its card is open, and the kept one is for another window", async () => {
  const judged = (await examined([kumFile(simulate({ hours: 1, rateHz: 1 }))])).judged();
  const kept = { noiseBasis: noiseBases(judged).join() };
  const readsFor = async (one, snapshot) => {
    analyse.mockClear();
    await noiseWhenIdle(one, () => snapshot);
    return analyse.mock.calls.length;
  };
  const open = (one) => useVerdicts.setState({ judged: new Map([[one.recording.id, one]]) });
  expect(await readsFor(judged, undefined)).toBe(0);
  open(judged);
  expect([await readsFor(judged, undefined), await readsFor(judged, kept)]).toEqual([4, 0]);

  const { deployed } = judged.examination;
  const span = { ...deployed.span, start: deployed.span.start + 60e6 };
  const later = { ...judged, examination: { ...judged.examination, deployed: { ...deployed, span } } };
  open(later);
  expect([await readsFor(judged, undefined), await readsFor(later, kept)]).toEqual([0, 4]);
});
