import { describe, expect, test } from 'vitest';
import { writeDtt } from '../../support/writers/gautebuoy';
import { batch, batches, card, countsOf, file, radio, read, shortened, START_US, textOf } from './fixtures';

const startingWith = (...words) => [batch(0, 0, { words: Int32Array.from({ length: 1024 }, (_, i) => words[i] ?? 0) })];

describe.each([
  ['card', card],
  ['radio', radio],
])('by %s', (_, write) => {
  test('counts lose bit 0, and the extremes that repeat the sign are not clipped', async () => {
    const { counts, rows, kinds } = await read(write(0, startingWith(-1, 0x7ffffffe, 0x80000001, 2 ** 30)));
    expect(counts.slice(0, 4)).toEqual([-2, 2 ** 31 - 2, -(2 ** 31), 2 ** 30]);
    const { values, times } = await rows('hydrophone');
    expect([values[2], values[3], times[3]]).toEqual([-2.5, 1.25, START_US + 12_000]);
    expect(kinds).toEqual([]);
  });

  test('7FFFFFFF and 80000000 are clipped', async () => {
    const { finding } = await read(write(0, startingWith(0x7fffffff, 0x80000000, 0x7ffffffe)));
    expect(finding('saturation').message).toContain('clipped 2 samples');
  });

  test('a position needs its status bit and both texts', async () => {
    const { rows, finding } = await read(
      write(0, [
        batch(0, 0, { latitude: '0530.0000S', longitude: '17015.00000W' }),
        batch(0, 1, { status: 7 }),
        batch(0, 2, { latitude: '0S', longitude: '0W' }),
        batch(0, 3, { longitude: '00375.0000E' }),
      ]),
    );
    expect(await rows('latitude')).toEqual({ times: [START_US], values: [-5.5] });
    expect((await rows('longitude')).values).toEqual([-170.25]);
    expect(finding('position').count).toBe(3);
  });

  test.each([14, 13, 11])('status %i is a clock fault', async (status) => {
    const { kinds, rows } = await read(write(0, batches(0, 2, { 1: { status } })));
    expect(kinds).toEqual(['clock']);
    expect((await rows('gps')).values).toEqual([15, status]);
  });

  test('a batch of one value is a flat line, and is kept', async () => {
    const list = batches(0, 3, { 1: { words: new Int32Array(1024) } });
    const { kinds, counts } = await read(write(0, list));
    expect([kinds, counts]).toEqual([['flatline'], countsOf(list)]);
  });

  test('a failed checksum and the lag flag keep the samples', async () => {
    const list = batches(0, 3, { 1: { checksum: 5 } });
    const { kinds, counts } = await read(write(0, list, { cardLagged: true }));
    expect([kinds, counts]).toEqual([['checksum', 'lost-samples'], countsOf(list)]);
  });

  test('rows go by numeric ID, then by number', async () => {
    const [a, b, c] = [batch(9, 38), batch(9, 39), batch(10, 0)];
    const { kinds, counts } = await read([...write(10, [c]), ...write(9, [b, a])]);
    expect([kinds, counts]).toEqual([[], countsOf([a, b, c])]);
  });
});

test('stale bytes after a NUL are no part of a position', async () => {
  const { rows } = await read(card(0, [batch(0, 0, { latitude: '8430.0N\0' + '20N' })]));
  expect((await rows('latitude')).values).toEqual([84.5]);
});

test('a batch in both files is used once: good, else longer, else from the card', async () => {
  const [ours, theirs] = [
    batches(0, 4),
    batches(1, 4).map((one) => ({ ...one, stampUs: batch(0, one.number).stampUs })),
  ];
  const spoilt = (one) => ({ ...one, checksum: 1 });
  const { counts, recording } = await read([
    ...card(0, [ours[0], spoilt(ours[1]), spoilt(ours[2]), shortened(ours[3], 100)]),
    ...radio(0, [theirs[0], theirs[1], spoilt(theirs[2]), shortened(theirs[3], 512)]),
  ]);
  expect(counts).toEqual(countsOf([ours[0], theirs[1], ours[2], shortened(theirs[3], 512)]));
  expect(recording.notes).toEqual(['4 batches came twice. The better copy of each is used.']);
});

test('a number that one file repeats under another stamp is another batch', async () => {
  const list = [batch(0, 0), { ...batch(0, 1), number: 0 }];
  expect((await read(card(0, [...list, list[0]]))).counts).toEqual(countsOf(list));
});

test('samples may be signed', async () => {
  const list = batches(0, 1);
  const signed = textOf(writeDtt(list)).replace(/^\d+$/gm, (word) => String(Number(word) | 0));
  const { kinds, counts } = await read([file('0.DTT', signed)]);
  expect([kinds, counts]).toEqual([[], countsOf(list)]);
});

test.each([4, 6, 7])('an ITT header of %i lines gives the size of the download', async (lines) => {
  const { kinds, table } = await read(radio(5, batches(5, 1), { references: 4 }, lines));
  expect([kinds, await table('downloads')]).toEqual([[], [[5, 'partial', 1, 4, '25 %']]]);
});

const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a byte order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => new Uint8Array(utf16(text))],
  ['big-endian UTF-16', (text) => new Uint8Array(utf16(text).swap16())],
  ['no last line end', (text) => text.trimEnd()],
  ['blank lines and spaces', (text) => `\n${text.replaceAll('\n', ' \n\n').replaceAll(',', ', ')}\x1a`],
  ['the habits of a spreadsheet', (text) => text.replaceAll(',', ';').replaceAll('\n', ';;\n').toUpperCase()],
])('radio files saved with %s read the same', async (_, save) => {
  const files = [
    ...radio(5, batches(5, 2).reverse(), { cardLagged: true }),
    file('indexes', Buffer.from('5,True\n6,True\n')),
  ];
  const outcome = async ({ recording, counts, kinds, table }) => [
    recording.id,
    counts,
    kinds,
    await table('downloads'),
  ];
  const saved = files.map(({ path, bytes }) => ({ path, bytes: save(textOf(bytes)) }));
  expect(await outcome(await read(saved))).toEqual(await outcome(await read(files)));
});
