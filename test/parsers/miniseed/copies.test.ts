import { miniseed } from '../../../src/parsers/miniseed/format';
import { viewOf } from '../../../src/io/bytes';
import { testFormat } from '../../support/formatSuite';
import { codes, counts, fileOf, ID, records, START_US } from './fixtures';

/** A whole file, and one with the samples that follow, which is cut. */
function fixture(version) {
  const first = records({ version, values: counts(300) });
  const last = records({ version, values: counts(500, 2), startUs: START_US + 3_000_000 });
  const other = records({ version, values: counts(400, 3), codes: codes({ channel: 'HHN' }) });
  const countOf = (bytes) => (version === 2 ? viewOf(bytes).getUint16(30) : viewOf(bytes).getUint32(24, true));
  const borders = last.map((_, i) => last.slice(0, i + 1).reduce((sum, { length }) => sum + length, 0));
  const expected = (length) => {
    if (length < (version === 2 ? 48 : 40 + 'FDSN:XX_STA__H_H_Z'.length)) return 'skipped';
    const kept = last.filter((_, i) => borders[i] <= length);
    const whole = borders.includes(length);
    return {
      samples: { [ID]: kept.reduce((sum, bytes) => sum + countOf(bytes), 300) },
      findings: whole ? [] : ['truncated'],
      absent: ['corrupt', 'checksum', 'gap', ...(whole ? ['truncated'] : [])],
    };
  };
  return {
    files: [fileOf([...other, ...first], 'card/1.mseed'), fileOf(last, 'card/2.mseed')],
    cuts: [{ path: 'card/2.mseed', borders: borders.flatMap((at) => [at, at + 40, at + 48, at + 56]), expected }],
  };
}

testFormat(miniseed, { namesIgnored: true }, { 'version 2': fixture(2), 'version 3': fixture(3) });
