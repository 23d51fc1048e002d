import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listPath } from '../../../src/io/nodeListing';
import { makeEngine } from '../../support/engine';
import { HALF_SPACE } from '../../support/magnetotellurics';
import { CASES } from '../../support/sharedCases';
import { misfitOf, sounder, truthOf } from './support';

const EMTF = join(CASES, '../field/real-emtf-half-space');
/** Where `../shared/field/survey.py` has written its stations. */
const SURVEY = process.env.TRACEDROP_SURVEY;

async function opened(...paths) {
  const engine = makeEngine();
  await engine.open({ files: paths.flatMap((path) => listPath(path).files), skipped: [] });
  await engine.settled();
  return sounder(engine);
}

/** Straight between the rows of a table, over the logarithm of period. */
function tabled(table) {
  return (element, period) => {
    const i = table.periods.findIndex((one) => one >= period);
    const share = Math.log(period / table.periods[i - 1]) / Math.log(table.periods[i] / table.periods[i - 1]);
    const between = (values) => values[i - 1] + share * (values[i] - values[i - 1]);
    return { rho: between(table[element].rho), phase: between(table[element].phase) };
  };
}

test("EMTF's half-space is found with a remote, and EMTF's own curve without", async ({ skip }) => {
  skip(!existsSync(EMTF), 'skipped: ../shared/field is absent');
  const sound = await opened(join(EMTF, 'data'));
  const truth = misfitOf(await sound({ station: 'TEST2', remote: 'TEST1' }), truthOf(HALF_SPACE), [5, 1000]);
  const [published] = JSON.parse(readFileSync(join(EMTF, 'expected.json'), 'utf8')).soundings;
  const peer = misfitOf(await sound({ station: published.recording }), tabled(published), [5, 1000]);
  for (const { rho, phase } of [truth, peer]) {
    expect(rho).toBeLessThan(2);
    expect(phase).toBeLessThan(1);
  }
});

test('the simulated survey gives its earth', async ({ skip }) => {
  skip(!SURVEY, 'skipped: TRACEDROP_SURVEY names no folder that survey.py wrote');
  const sound = await opened(...['BASE', 'TOWN', 'REMOTE', 'PYLON', 'NOCAL'].map((name) => join(SURVEY, name)));
  const truth = JSON.parse(readFileSync(join(SURVEY, 'truth.json'), 'utf8'));
  for (const [station, remote, percent] of [
    ['BASE', undefined, 3],
    ['PYLON', undefined, 3],
    ['TOWN', 'REMOTE', 8],
    ['NOCAL', undefined, 25],
  ]) {
    const { rho, phase } = misfitOf(await sound({ station, remote }), tabled(truth[station]), [1 / 500, 10]);
    expect(rho).toBeLessThan(percent);
    expect(phase).toBeLessThan(1.5);
  }
});
