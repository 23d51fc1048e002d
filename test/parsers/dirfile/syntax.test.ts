import { expect, test } from 'vitest';
import { expectValues, f64, filesOf, i16, join, open, range, u8 } from './support';

const withX = (...lines) => ({ format: ['x RAW UINT8 1', ...lines].join('\n'), x: u8(1, 2) });

test('quotes, escapes and comments', async () => {
  const { channel } = await expectValues(
    withX(
      '"a b" PHASE x 0 # "',
      String.raw`c\ \#\x41\101\u394 PHASE "x" 0`,
      String.raw`x/units STRING \xb5V`,
      'd"e f"g PHASE x 0',
    ),
    { 'a b': [1, 2], 'c #AAΔ': [1, 2], 'de fg': [1, 2] },
  );
  expect(channel('x').scales.stored.unit).toBe('µV');
  await expectValues(withX('/VERSION 5', String.raw`a"\b PHASE x 0`), { 'a"\\b': [1, 2] });
});

test.each([
  ['010', 8],
  ['010.0', 10],
  ['09', 9],
  ['-0x1F', -31],
  ['0x1.8p-3', 0.1875],
  ['+.5e1', 5],
  ['-INFINITY', -Infinity],
  ['NaN', NaN],
])('the literal %s', (literal, value) => expectValues(withX(`y LINCOM x 0 ${literal}`), { y: [value, value] }));

test("a fragment's version carries back only while neither is 9 or more", async () => {
  const lines = ['/INCLUDE old', 'after LINCOM x 010 0'];
  const old = '/VERSION 8\ninside LINCOM x 010 0';
  await expectValues({ ...withX(...lines), old }, { inside: [10, 20], after: [10, 20] });
  await expectValues({ ...withX('/VERSION 9', ...lines), old }, { inside: [10, 20], after: [8, 16] });
});

test('scalars may come later, are not narrowed, and have representations', () =>
  expectValues(
    withX(
      'a LINCOM x tenth cut',
      'b LINCOM x list<1> list',
      'c LINCOM x z.m z.i',
      'tenth CONST FLOAT32 0.1',
      'cut CONST UINT8 300.7',
      'list CARRAY INT8 5 7',
      'z CONST COMPLEX64 3;4',
    ),
    { a: [300.1, 300.2], b: [12, 19], c: [9, 14] },
  ));

test('old and loose forms', () =>
  expectValues(
    {
      format:
        'FRAMEOFFSET 3\nENDIAN big\nn5.c RAW s 1 spare\nV&I LINCOM 1 n5.c 2 0 1\nENDIAN PHASE FILEFRAM 0\nMETA V&I k BIT n5.c 1.',
      'n5.c': u8(1, 2),
    },
    { 'n5.c': [258], 'V&I': [516], ENDIAN: [3], 'V&I/k': [1] },
  ));

test('a directive holds for its whole fragment, and for fragments included after it', async () => {
  const { rows } = await expectValues(
    {
      format: '/INCLUDE a.f\nx RAW INT16 1\n/ENDIAN big\n/INCLUDE b.f\n/REFERENCE a',
      'a.f': 'a RAW INT16 1',
      'b.f': 'b RAW INT16 1\n/FRAMEOFFSET 4000000000',
      a: u8(1, 0),
      b: u8(1, 0),
      x: u8(1, 0),
    },
    { a: [1], b: [256], x: [256] },
  );
  expect((await rows('b')).times).toEqual([4e9]);
});

test('affixes nest, namespaces add up, and files keep their written names', async () => {
  const { ids } = await open({
    format: '/NAMESPACE n\n/INCLUDE sub/format A_ _X\n/INCLUDE sub/format m.',
    'sub/format': '/INCLUDE inner b_ _y\n/NAMESPACE deep\nd LINCOM .b_name_y 1 0 INDEX 1 0',
    'sub/inner': 'name RAW UINT8 1',
    'sub/name': u8(1),
  });
  expect(ids).toEqual(['n.A_b_name_y_X', 'n.deep.A_d_X', 'm.b_name_y', 'm.deep.d', 'INDEX']);
});

test('a suffix is a representation only after a field', () =>
  expectValues(
    withX(
      'pos LINCOM x -1;2 0',
      'pos.r LINCOM x 5 0',
      'lone.m LINCOM x 7 0',
      'a PHASE pos.r 0',
      'b PHASE pos.r.z 0',
      'c PHASE lone.m 0',
      'd PHASE a.a 0',
    ),
    {
      a: [-1, -2],
      b: [5, 10],
      c: [7, 14],
      d: [Math.PI, Math.PI],
      'pos.z.r': [-1, -2],
      'pos.r': [5, 10],
      'pos.r.z': [5, 10],
    },
  ));

test('aliases chain and share metafields, and hiding does not spread', async () => {
  const { channel } = await expectValues(
    withX('/ALIAS a b', '/ALIAS b x', '/HIDDEN x', 'x/units STRING V', 'x/twice LINCOM x 2 0', 'y PHASE a/twice 0'),
    { a: [1, 2], y: [2, 4] },
  );
  expect(['x', 'a', 'x/twice'].map((id) => [channel(id).hidden, channel(id).scales.stored.unit])).toEqual([
    [true, 'V'],
    [false, 'V'],
    [false, ''],
  ]);
});

test('an alias or the reference may name its field with .z, and an alias may stand for FILEFRAM', () =>
  expectValues(
    { ...withX('x.r RAW UINT8 1', '/REFERENCE x.r.z', '/ALIAS a x.r.z', '/ALIAS f FILEFRAM'), 'x.r': u8(7) },
    { a: [7], f: [0] },
  ));

test('an absolute path finds its base name beside the fragment, else anywhere in the drop', () =>
  expectValues(
    [
      ...filesOf(
        {
          ...withX('a LINTERP x /etc/near.lut', 'b LINTERP x /etc/far.lut', '/INCLUDE ../etc/more'),
          'near.lut': '0 0\n1 2',
        },
        'drop/run',
      ),
      ...filesOf({ 'near.lut': '0 0\n1 9', 'far.lut': '0 0\n1 3', more: 'c PHASE x 1' }, 'drop/etc'),
    ],
    { a: [2, 4], b: [3, 6], c: [2] },
  ));

test('tables are sorted, keep the first of equal x, and extend their ends', () =>
  expectValues(
    { format: 'x RAW FLOAT64 1\ny LINTERP x t', x: f64(-1, 0.5, 2, 4, NaN), t: '; note\n3 50 K\n1 10\n1 99\nx y\n0 0' },
    { y: [-10, 5, 30, 70, NaN] },
  ));

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a BOM', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => join(utf16(text))],
  ['big-endian UTF-16', (text) => join(utf16(text).swap16())],
  ['Latin-1', (text) => join(Buffer.from(text, 'latin1'))],
])('format files and tables saved with %s', async (_, save) => {
  const contents = {
    format: save('x RAW INT16 1\ny LINTERP x t\ny/units STRING °C\n'),
    t: save('0 0\n1 2\n'),
    x: i16(3),
  };
  expect((await expectValues(contents, { y: [6] })).channel('y').scales.stored.unit).toBe('°C');
});

test.each([
  'bad',
  'bad FOURIER x',
  'bad RAW INT24 1',
  'bad RAW UINT8 0',
  'bad LINCOM x 1 0 x',
  'bad LINCOM 2 x 1 0',
  'bad PHASE "x 0',
  'bad PHASE x 0\\',
  'bad PHASE nothing 0',
  'bad PHASE x nothing',
  'bad PHASE x x',
  'bad PHASE x list<2>',
  'bad PHASE list 0',
  'bad PHASE label 0',
  'bad PHASE bad 0',
  'bad BIT x 60 5',
  'bad WINDOW x x IS 1',
  'bad INDIR x names',
  'bad LINTERP x short.lut',
  '/ALIAS bad nothing',
  '/ALIAS bad bad',
])('the line `%s` costs its field and its users, with one finding', async (line) => {
  const scalars = ['list CARRAY UINT8 1 2', 'names SARRAY a b', 'label SINDIR x names'];
  const { recording, ids } = await open({
    ...withX(line, 'bad/units STRING V', 'user PHASE bad 0', ...scalars),
    'short.lut': '1 2',
    bad: u8(1, 2),
  });
  expect(recording.findings).toMatchObject([{ kind: 'syntax', places: [{ file: 'flight/format', line: 2 }] }]);
  expect(recording.findings[0].message).toMatch(/^format, line 2: /);
  expect(ids).toEqual(['x', 'label', 'INDEX']);
});

test.each([
  ['x RAW INT16 1', 'syntax'],
  ['INDEX PHASE x 0', 'syntax'],
  ['late/units STRING V', 'syntax'],
  ['/INCLUDE format', 'syntax'],
  ['/REFERENCE INDEX', 'syntax'],
  ['/ENDIAN middle', 'syntax'],
  ['a PHASE b 0\nb PHASE a 0', 'syntax'],
  ['/INCLUDE absent', 'missing-file'],
  ['/INCLUDE ../../flight/format', 'missing-file'],
  ['gone RAW UINT8 1\nuser PHASE gone 0\n/REFERENCE gone', 'missing-file'],
  ['y LINTERP x absent.lut', 'missing-file'],
])('`%s` is reported as %s, and the rest is read', async (line, kind) => {
  const { recording, ids, values } = await open(withX(line));
  expect(recording.findings.map((finding) => finding.kind)).toEqual([kind]);
  expect([ids, await values('x'), await values('INDEX')]).toEqual([
    ['x', 'INDEX'],
    [1, 2],
    [0, 1],
  ]);
});

test('a field is truncated if it ends before the last whole frame of the reference, or inside a sample', async () => {
  const format =
    'long RAW UINT8 2\nref RAW UINT8 2\nshort RAW UINT8 2\nempty RAW UINT8 1\ntorn RAW INT16 1\n/REFERENCE ref';
  const { recording } = await open({
    format,
    long: u8(...range(9)),
    ref: u8(...range(5)),
    short: u8(1, 2, 3),
    empty: u8(),
    torn: u8(...range(5)),
  });
  expect(recording.findings.map(({ kind, channels }) => `${kind} ${channels.join()}`).sort()).toEqual([
    'truncated empty',
    'truncated short',
    'truncated torn',
  ]);
});

test('each limit gives a finding, and the rest is read', async () => {
  const fragments = (count, line) =>
    Object.fromEntries(range(count, (i) => [`f${i}`, i === count - 1 ? '#' : line(`f${i + 1}`)]));
  const chain = (count, line) => withX('d0 PHASE x 0', ...range(count, (i) => line(`d${i + 1}`, `d${i}`, i)).reverse());
  for (const [contents, words] of [
    [{ ...withX('/INCLUDE f0'), ...fragments(80, (next) => `/INCLUDE ${next}`) }, 'more than 64 deep'],
    [
      { ...withX('/INCLUDE f0'), ...fragments(40, (next) => `/INCLUDE ${next} a\n/INCLUDE ${next} b`) },
      '20,000 are included',
    ],
    [{ ...withX('/INCLUDE f', '/INCLUDE f'), f: '\n'.repeat(300_000) }, 'passes 500,000 lines'],
    [chain(20_000, (name, input) => `${name} PHASE ${input} 0`), 'more than 256 levels'],
    [
      chain(40, (name, input, i) => `${name} MULTIPLY ${input} p${name}\np${name} PHASE ${input} ${2 ** i}`),
      'more than 10,000 fields',
    ],
  ]) {
    const { messages, values } = await open(contents, { scope: 'wanted', wanted: ['x'] });
    expect(messages).toEqual([expect.stringContaining(words)]);
    expect(await values('x')).toEqual([1, 2]);
  }
});

test('a field that uses its input twice, 200 levels deep, is computed', async () => {
  const contents = withX('d0 PHASE x 0', ...range(200, (i) => `d${i + 1} LINCOM d${i} 1 0 d${i} 1 0`));
  const { values } = await open(contents, { scope: 'wanted', wanted: ['d200'] });
  expect(await values('d200')).toEqual([2 ** 200, 2 ** 201]);
});
