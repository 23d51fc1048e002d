import { expect, test } from 'vitest';
import { makeSample } from '../../src/parsers/kum6d6/sample';
import { makeSample as phoenixSample } from '../../src/parsers/phoenix/sample';
import { noise, seedFile } from '../health/support';
import { workplace } from './support';

const SAMPLE = makeSample();

test('noise takes the deployed window, in counts or by a sensor', () => {
  const { run, root } = workplace(SAMPLE);
  const json = (...flags) => JSON.parse(run(['noise', root, '--channel=Z', '--json', ...flags]).stdout);
  const ground = json('--response=trillium-compact-120');
  expect(ground).toMatchObject({ unit: '(m/s²)²/Hz', windows: 2, responses: ['trillium-compact-120'] });
  expect(json('--whole')).toMatchObject({ unit: 'counts²/Hz', windows: 3 });
  const peak = ground.p50.indexOf(Math.max(...ground.p50.filter((_, i) => ground.periods[i] > 1)));
  expect(ground.periods[peak]).toSatisfy((period) => period > 3 && period < 7);
  expect(ground.p50[peak]).toSatisfy((level) => level > -125 && level < -100);
  const { stdout, stderr } = run(['noise', root, '--channel=Z', '--response=trillium-compact-120']);
  expect(stdout).toMatch(/^Noise of OBS07 Z: 2 windows of 1 h.*Low model.*\n +5\.12( +-\d+\.\d){5}\n/s);
  expect(stderr).toContain('This is of the deployed window');
});

test('the 6D6 sample is Good, is deployed from levelling to release, and has its noise in the report', () => {
  const { run, root, read } = workplace(SAMPLE);
  const [{ verdict, deployed }] = JSON.parse(run(['check', root, '--json', '--report=r.html']).stdout).recordings;
  expect([verdict, deployed.start.slice(11, 16), deployed.end.slice(11, 16)]).toEqual(['good', '03:33', '05:07']);
  expect(
    read('r.html')
      .toString()
      .match(/aria-label="Noise of \w"/g),
  ).toHaveLength(4);
});

test('--recording takes a station, in any letter case', () => {
  const { run, root } = workplace(['AAA', 'BBB'].map((station) => seedFile('LHZ', noise(7200), { station })));
  for (const command of ['noise', 'spectrum'])
    for (const name of ['BBB', 'bbb', 'XX.BBB'])
      expect(run([command, root, '--recording', name, '--channel=XX.BBB..LHZ']).status).toBe(0);
  expect(run(['noise', root, '--recording=CCC'])).toMatchObject({ status: 2, stderr: expect.stringContaining('AAA') });
});

test('--channel takes the name that the page shows, unless two channels have it', () => {
  const day = workplace([seedFile('LHZ', noise(7200), { station: 'AAA' })]);
  expect(JSON.parse(day.run(['noise', day.root, '--channel=LHZ', '--json']).stdout).channel).toBe('XX.AAA..LHZ');
  const site = workplace(phoenixSample());
  expect(site.run(['noise', site.root, '--channel=E1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('E1@150'),
  });
});
