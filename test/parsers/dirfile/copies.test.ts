import { expect, test } from 'vitest';
import { openNodeSource } from '../../../src/io/nodeSource';
import { dirfile } from '../../../src/parsers/dirfile/format';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { writeDirfile } from '../../support/writers/dirfile';
import { phoenix } from '../../../src/parsers/phoenix/format';
import { scanFiles } from '../../support/engine';
import { testFormat } from '../../support/formatSuite';
import { filesOf, i16, open, range, u8 } from './support';

const fields = [
  { name: 'tick', type: 'UINT32', rate: 1, value: (n) => n },
  { name: 'x', type: 'INT16', rate: 4, value: (n) => ((n * 37) % 201) - 100 },
];
const lines = ['volts LINCOM x 0.5 1', 'slow MULTIPLY tick x'];
const flight = (encoding) => writeDirfile({ folder: 'flight', fields, frames: 20, lines, encoding });
const kept = (x) => ({ samples: { tick: 20, x, volts: x, slow: Math.floor(x / 4) }, findings: ['truncated'] });

testFormat(
  dirfile,
  { caseMatters: true },
  {
    plain: { files: flight('none'), cuts: [{ path: 'flight/x', expected: (length) => kept(Math.floor(length / 2)) }] },
    sie: {
      files: flight('sie'),
      cuts: [{ path: 'flight/x.sie', expected: (length) => kept(Math.floor(length / 10)) }],
    },
    gzip: { files: flight('gzip') },
    text: { files: flight('text') },
  },
);

const idOf = async (contents) => (await open(contents)).recording.id;

test('the id survives growth and edits of any line, and differs between flights', async () => {
  const times = (start, count) =>
    encodeSamples(
      'UINT32',
      range(count, (n) => start + n),
    );
  const timed = { format: 'x RAW INT16 1\ntime RAW UINT32 1', x: i16(...range(20)), time: times(1.7e9, 20) };
  const id = await idOf(timed);
  expect(await idOf({ ...timed, time: times(1.7e9, 90) })).toBe(id);
  for (const format of ['???\ntime RAW UINT32 1', 'x RAW INT16 1\n???', `${timed.format}\ny PHASE x 1`])
    expect(await idOf({ ...timed, format }), format).toBe(id);
  expect(await idOf({ ...timed, time: times(1.8e9, 20) })).not.toBe(id);

  const untimed = { format: 'x RAW INT16 1\ny RAW UINT8 1', x: i16(...range(20)), y: u8(1) };
  for (const format of ['x RAW INT17 1\ny RAW UINT8 1', '#x RAW INT16 1\ny RAW UINT8 1', 'x\ny RAW UINT8 1'])
    expect(await idOf({ ...untimed, format }), format).toBe(await idOf(untimed));
  expect(await idOf({ ...untimed, x: i16(...range(20, (n) => -n)) })).not.toBe(await idOf(untimed));
});

test('the id of a compressed dirfile survives being compressed again with more data', async () => {
  const grown = (frames) => idOf(writeDirfile({ folder: 'flight', fields, frames, encoding: 'gzip' }));
  expect(await grown(900)).toBe(await grown(20));
});

test('a file that cannot be read costs only its fields, and the next RAW field is the reference', async () => {
  const x = u8(1, 2, 3);
  const openSource = (ref) => (ref.bytes === x ? Promise.reject(new Error('no access')) : openNodeSource(ref));
  const { messages, values } = await open(
    { format: 'x RAW UINT8 1\ny RAW UINT8 1\nz MULTIPLY y x', x, y: u8(4, 5) },
    { openSource },
  );
  expect(messages).toEqual(['x could not be read: no access.']);
  expect([await values('y'), await values('z'), await values('INDEX')]).toEqual([[4, 5], [], [0, 1]]);
});

test('it takes only its own files, and an included format is no second recording', async () => {
  const engine = await scanFiles(
    [
      ...filesOf({ format: '/INCLUDE hk/format', 'hk/format': 'v RAW UINT8 1', 'hk/v': u8(1), 'notes.txt': 'hello' }),
      ...filesOf({ format: '3.0 (quilt)' }, 'flight/debian'),
      ...(await phoenix.sample()).map((file) => ({ ...file, path: `flight/${file.path}` })),
    ],
    { scope: 'wanted' },
  );
  expect(engine.recordings().map(({ format }) => format)).toEqual(['dirfile', 'phoenix-mtu']);
  expect(engine.skipped().map(({ path }) => path)).toEqual(['flight/debian/format', 'flight/notes.txt']);
});
