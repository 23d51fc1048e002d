import { expect, test } from 'vitest';
import { miniseedStation } from '../support/magnetotellurics';
import { workplace } from './support';

const survey = () =>
  workplace([...miniseedStation({ seconds: 4096 }), ...miniseedStation({ seconds: 4096, name: 'FAR', seed: 2 })]);
const CALL = ['sounding', '.', '--recording', 'MT01'];

test('--json gives the four elements by period, for a window, a remote and corrections', () => {
  const flags = ['--remote', 'FAR', '--reverse', 'Ex', '--end-time', '2024-05-10T13:00Z', '--period', '3000', '--json'];
  const { stdout, status } = survey().run([...CALL, ...flags]);
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  for (const element of ['xy', 'yx', 'xx', 'yy'])
    for (const key of ['rho', 'phase', 'rhoError', 'phaseError'])
      expect(result[element][key].filter(Number.isFinite)).toHaveLength(result.periods.length);
  expect(result.xy.phase[0]).toBeLessThan(-90);
  expect(result.hours).toBeCloseTo(1);
  expect(result.moreHours).toBeGreaterThan(10);
  expect(result.notes.join(' ')).toMatch(/Ex reversed.*Remote reference: FAR/);
});

test('--remote may be the path of another card, which --edi never replaces', () => {
  const { run } = survey();
  const apart = ['sounding', 'MT01', '--remote', './FAR'];
  expect(run(apart)).toMatchObject({ status: 0, stdout: run([...CALL, '--remote', 'FAR']).stdout });
  expect(run([...apart, '--edi', 'FAR/FAR.mseed', '--force']).stderr).toMatch(/never overwritten/);
});

test('the table says how far the curve is good, and --edi replaces nothing unasked', () => {
  const { run, read, contents } = survey();
  expect(run([...CALL, '--edi', 'a.edi']).stdout).toMatch(/^MT01, 2024-05-10.*xy, Ω·m.*The curve is good to \d+ s/s);
  expect(String(read('a.edi'))).toMatch(/^>HEAD.*>END\n$/s);
  const before = contents();
  expect(run([...CALL, '--edi', 'a.edi']).stderr).toMatch(/exists already/);
  expect(run([...CALL, '--edi', 'MT01/MT01.mseed', '--force']).stderr).toMatch(/never overwritten/);
  expect(contents()).toEqual(before);
});

test.each([
  [['--remote', 'NOWHERE'], /no recording "NOWHERE". Choose with --remote/],
  [['--swap', 'Ex,Hy'], /two dipoles or two coils/],
  [['--reverse', 'E9'], /not "E9"/],
  [['--period', 'long'], /number of seconds/],
])('%j is refused', (flags, message) => {
  expect(survey().run([...CALL, ...flags])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('the report of check has each station’s sounding', () => {
  const { run, read } = survey();
  run(['check', '.', '--report=r.html']);
  expect(String(read('r.html')).match(/aria-label="Apparent resistivity"/g)).toHaveLength(2);
  expect(String(read('r.html'))).toContain('<th>Good to</th>');
});
