import { describe, expect, test } from 'vitest';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { scanFiles } from '../support/engine';
import { caseFiles, caseNames, hasCases } from '../support/sharedCases';

async function judgeCase(format, name) {
  const engine = await scanFiles(caseFiles(format, name), { scope: 'stored' });
  return engine.recordings().map((one) => judge(one, engine.examiner.examine(one.id), DEFAULT_THRESHOLDS));
}

const faultsOf = ({ reasons }) => reasons.filter(({ level }) => level !== 'note');

describe.skipIf(!hasCases)('the conformance cases', () => {
  test.each(['kum-6d6', 'phoenix-mtu', 'gautebuoy', 'blacknest-bds', 'miniseed', 'dirfile'])(
    '%s raises no false alarm, and hides no damage',
    async (format) => {
      for (const name of caseNames(format))
        for (const { recording, verdict } of await judgeCase(format, name)) {
          const kinds = recording.findings.map(({ kind }) => kind).join();
          const honest = format === 'kum-6d6' ? ['early-stop'] : name === 'canadian-compression' ? ['saturation'] : [];
          if (kinds === '' && recording.extent.instrument)
            expect(
              faultsOf(verdict).map(({ check }) => check),
              name,
            ).toEqual(honest);
          if (/corrupt|checksum|lost-samples|missing-file|reboot/.test(kinds))
            expect(verdict.grade, name).not.toBe('good');
        }
    },
  );

  test.each([
    ['kum-6d6', 'clipped-and-dead', 'bad'],
    ['kum-6d6', 'no-second-sync', 'check'],
    ['phoenix-mtu', 'bad-site', 'bad'],
    ['gautebuoy', 'no-gps', 'bad'],
  ])('%s %s is %s', async (format, name, grade) => {
    expect((await judgeCase(format, name))[0].verdict.grade).toBe(grade);
  });

  test.each(['real-decimated', 'real-native'])('%s has electric channels that saturate, and no coils', async (name) => {
    const [{ verdict }] = await judgeCase('phoenix-mtu', name);
    expect(verdict.reasons.slice(0, 3).map(({ text }) => text)).toEqual([
      expect.stringMatching(/^E2.*saturated.*\d %/),
      expect.stringMatching(/^E1.*saturated.*\d %/),
      'No coil was detected on H1 and H2.',
    ]);
  });
});
