import { bds } from '../../../src/parsers/bds/format';
import { testFormat } from '../../support/formatSuite';
import { begin, filesOf, upTo, Z } from './fixtures';

function fixture(dialect, packing) {
  const { writer, opening, second } = begin(dialect);
  const packets = upTo(12).map((at) => second(at, packing));
  const files = filesOf(writer.take());
  const expected = (length) => {
    if (length < opening.to) return 'skipped';
    const isInside = packets.some(({ from, to }) => from < length && length < to);
    return {
      samples: { [Z]: 20 * packets.filter(({ to }) => to <= length).length },
      findings: isInside ? ['truncated'] : [],
      absent: ['corrupt', 'gap', 'checksum', 'unsupported', ...(isInside ? [] : ['truncated'])],
    };
  };
  const borders = [opening.to, 512, 524, ...packets.flatMap(({ to }) => [to, to + 44])];
  return { files, cuts: [{ path: files[0].path, borders, expected }] };
}

testFormat(
  bds,
  { namesIgnored: true },
  {
    blocks: fixture({}),
    'a bare, compressed stream': fixture(
      { blocks: undefined, lengthHasHeader: false, dataPadding: 2, alignment: 'between packets' },
      { packFormat: 3 },
    ),
  },
);
