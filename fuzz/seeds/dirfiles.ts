import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { zipSync } from 'fflate';
import { SAMPLE_TYPES, type SampleType } from '../../src/parsers/dirfile/sampleTypes';
import { type RawField } from '../../src/parsers/dirfile/writer';
import { type DirfileLayout, writeDirfile } from '../../test/support/writers/dirfile';
import { fileOf, type Input } from '../target';

/** 480 INT32 samples, packed by bzip2, xz and flac. */
const PACKED = 'fuzz/seeds/packed';

const FIELDS: RawField[] = [
  { name: 'time', type: 'FLOAT64', rate: 1, value: (n) => 1.7e9 + n },
  { name: 'a', type: 'INT16', rate: 5, value: (n) => (n * 37) % 101 },
  { name: 'b', type: 'UINT8', rate: 2, value: (n) => (n >> 1) % 3 },
];

const DERIVED = [
  ['/REFERENCE time', 'k CARRAY FLOAT64 1 2 3', 'l LINCOM 2 a k<1> 0 b 1 1', 'l/units STRING V', 'p POLYNOM l 1 2 3'],
  ['t LINTERP a table.lut', 'm MULTIPLY t b', 'd DIVIDE a m', 'r RECIP d 2', '/ALIAS other r', '/HIDDEN m'],
  ['n CONST UINT8 2', 'f PHASE a -1', 'g BIT f 1 n', 's SBIT a 0 3', 'w WINDOW a b GT 0', 'x MPLEX f b 1 3'],
  ['k CARRAY INT32 4 5 6', 'i INDIR b k', 'names SARRAY x y z', 'j SINDIR b names', 'c LINCOM INDEX 1;2 0'],
  ['/INCLUDE sub/format ns.p_ _s', '/META a quantity STRING "Air\\x20speed"', '/PROTECT all', 'v LINCOM ns.p_z_s 1 0'],
];

export function dirfileSeeds(): Input[] {
  const write = (layout: Partial<DirfileLayout>) =>
    writeDirfile({ folder: 'd', fields: FIELDS, frames: 12, ...layout });
  const extras = [
    fileOf('d/table.lut', '# counts, volts\n0 0\n50 1.5\n100 2\n'),
    fileOf('d/sub/format', '/FRAMEOFFSET 2\nz RAW UINT8 1\n/NAMESPACE inner\ny PHASE .z 1\n'),
    fileOf('d/sub/z', Uint8Array.of(0, 1, 2, 3)),
  ];
  const typed = (Object.keys(SAMPLE_TYPES) as SampleType[]).map((type): RawField => {
    const complex = SAMPLE_TYPES[type].kind === 'complex';
    return { name: type.toLowerCase(), type, rate: 1, value: (n) => (complex ? [n, 1] : n) };
  });
  const [format, ...plain] = write({});
  const members = plain.map(({ path, bytes }, i) => [path.slice(2), [bytes, { level: i * 3 }]] as const);
  const zip = zipSync(Object.fromEntries(members) as never, { mtime: '2020-01-01T00:00' });
  return [
    ...DERIVED.flatMap((lines) => [0, 7].map((frameOffset) => [...write({ lines, frameOffset }), ...extras])),
    ...(['gzip', 'text', 'sie'] as const).flatMap((encoding) => [
      write({ encoding }),
      write({ encoding, lines: DERIVED[2], order: { big: true, arm: false } }),
    ]),
    write({ fields: typed, frames: 4, order: { big: true, arm: true } }),
    write({ fields: typed.slice(-6), frames: 4, encoding: 'text' }),
    [fileOf('d/format', 'FRAMEOFFSET 1\na RAW s 5\nb RAW c 2\nl LINCOM 1 a 2 0\n'), ...plain],
    [fileOf('d/format', new TextDecoder().decode(format!.bytes).replace('none', 'zzip')), fileOf('d/raw.zip', zip)],
    ...readdirSync(PACKED)
      .sort()
      .map((name) => [
        fileOf('d/format', 'x RAW INT32 4\n'),
        fileOf(`d/x${extname(name)}`, readFileSync(`${PACKED}/${name}`)),
      ]),
  ];
}
