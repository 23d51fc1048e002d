import { expect, test } from 'vitest';
import { examine } from '../../src/health/examine';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { scanOne } from '../support/engine';
import { earthquake, kumFile, pulses, simulate } from '../support/station';
import { siteCard } from './support';

async function clippingIn(files) {
  const { engine, recording } = await scanOne([files].flat());
  const { verdict } = judge(recording, await examine(engine, recording.id, { atOnce: true }), DEFAULT_THRESHOLDS);
  return verdict.reasons.filter(({ check }) => check === 'saturation');
}

const shots = (during) => pulses(['H'], { every: 30, size: 6e9, decay: 0.2, during });

test.for([
  ['an earthquake', 'note', { events: [earthquake({ size: 2e10 })] }],
  ['a line of shots', 'note', { events: [shots([0.4, 0.6])] }],
  ['shots for most of a short deployment', 'note', { events: [shots([0.15, 0.85])] }],
  ['pulses from start to end', 'check', { events: [shots([0, 1])] }],
  ['a storm, at too high a gain', 'check', { gain: 1200, storm: 5 }],
  ['every wave, at too high a gain', 'check', { gain: 5000, storm: 1 }],
])('clipping in %s is a %s', async ([, level, how]) => {
  const reasons = await clippingIn(kumFile(simulate(how)));
  const hydrophone = reasons.find(({ channels }) => channels[0] === 'H');
  // Less would be a note by its size alone.
  expect(hydrophone.share).toBeGreaterThan(DEFAULT_THRESHOLDS.clipCheckPercent / 100);
  expect(hydrophone.level).toBe(level);
});

test.for([
  [0.09, 'note'],
  [0.04, 'note'],
  [0.5, 'check'],
])('a dipole that saturates in %d % of its frames is a %s', async ([percent, level]) => {
  const frames = (360 * 24_000) / 20;
  const edit = (recmeta) => (recmeta.chconfig.chans[0].frameSat = Math.round((percent / 100) * frames));
  expect(await clippingIn(siteCard({ edit }))).toMatchObject([
    {
      level,
      text: expect.stringContaining(`E1: the analogue input saturated`),
      share: expect.closeTo(percent / 100, 5),
    },
  ]);
});
