import { describe, expect, test } from 'vitest';
import { viewOf } from '../../../src/io/bytes';
import { scanOne, TINY } from '../../support/engine';
import { begin, filesOf, findingOf, ramps, SECOND, START, upTo, Z } from './fixtures';

const BARE = { blocks: undefined };
const junk = (length) => new Uint8Array(length).fill(0xa5);

describe.each([
  ['whole', undefined],
  ['in tiny parts', { tuning: { ...TINY, partBytes: () => 211 }, workers: 2 }],
])('read %s', (_, options) => {
  async function read(bytes, kinds, seconds, how = options) {
    const scan = await scanOne(filesOf(bytes), how);
    expect(scan.kinds).toEqual(kinds);
    expect((await scan.rows(Z)).values).toEqual(ramps(...seconds));
    return scan;
  }

  test('zeros between packets are no fault', async () => {
    const { writer, second } = begin();
    for (const at of upTo(50)) {
      second(at);
      writer.raw(new Uint8Array(at));
    }
    await read(writer.close(), [], upTo(50));
  });

  test('anything may follow an end mark, up to an append or the end', async () => {
    const { writer, info, second } = begin();
    for (const at of [0, 1]) {
      if (at > 0) info();
      second(at, { sequence: 7 });
      writer.endMark();
      writer.raw(junk(700));
    }
    await read(writer.take(), [], [0, 1]);
  });

  test('an end mark is not taken for a packet whose type is its sequence number', async () => {
    const { writer, info, seconds } = begin({
      lengthHasHeader: false,
      checksum: 'sum of bytes',
      types: { info: 4, extra: 5, data: 6 },
    });
    for (const at of upTo(5)) {
      if (at > 0) info();
      seconds([at]);
    }
    await read(writer.close(), [], upTo(5));
  });

  test("old packets in the rest of an end mark's block are not read", async () => {
    const { writer, seconds, second } = begin({ blocks: { magic: 7, bytes: 4096 } });
    seconds([0, 1]);
    writer.endMark();
    writer.raw(junk(9));
    second(40);
    await read(writer.take(), [], [0, 1]);
  });

  test('nor are those in the block that an end mark reaches into', async () => {
    const { writer, second } = begin({ blocks: { magic: 7, bytes: 1024 } });
    writer.raw(new Uint8Array(1024 - 20 - 146 - second(0).to));
    second(1);
    const { from, to } = writer.endMark();
    expect([from < 1024, to > 1024]).toEqual([true, true]);
    writer.raw(junk(9));
    second(40);
    await read(writer.take(), [], [0, 1]);
  });

  test('a header that reaches into a damaged last block is no sign of a cut', async () => {
    const { writer, second } = begin({ alignment: 'between packets', blocks: { magic: 7, bytes: 1024 } });
    second(0);
    writer.raw(new Uint8Array(1024 - 8 - 148 - second(1).to - 2));
    second(2);
    expect(second(3).from).toBe(1024 - 8);
    await read(writer.close().fill(0xa5, 1024), ['corrupt'], [0, 1, 2]);
  });

  test.each([
    ['magic', 0],
    ['size', 5],
  ])('a block with another %s takes the packets that touch it', async (_, at) => {
    const { writer, seconds } = begin();
    const packets = seconds(upTo(20));
    const bytes = writer.close();
    bytes[1536 + at] ^= 1;
    const kept = upTo(20).filter((i) => packets[i].to <= 1536 || packets[i].from >= 2048);
    const scan = await read(bytes, ['corrupt', 'gap', 'lost-samples'], kept);
    expect(findingOf(scan, 'corrupt').places).toMatchObject([{ offset: packets.find(({ to }) => to > 1536).from }]);
    expect(findingOf(scan, 'lost-samples').message).toContain(`${20 - kept.length} packets lost`);
  });

  test('a file that ends inside a packet loses that packet', async () => {
    const { writer, seconds, second } = begin();
    seconds([0, 1]);
    writer.fillBlock();
    const { from } = second(2);
    const scan = await read(writer.take().slice(0, from + 100), ['truncated'], [0, 1]);
    expect(findingOf(scan, 'truncated').places).toMatchObject([{ offset: from, length: 100 }]);
  });

  test.each([
    [37, 0],
    [200_000, 0],
    [5, 200_000],
  ])('%i other bytes after %i zeros are one fault', async (length, zeros) => {
    const { writer, second } = begin(BARE);
    const { to } = second(0);
    writer.raw(new Uint8Array(zeros));
    writer.raw(junk(length));
    second(1);
    const how = options && { tuning: { ...TINY, partBytes: () => 9001 } };
    const scan = await read(writer.close(), ['corrupt'], [0, 1], how);
    expect(findingOf(scan, 'corrupt')).toMatchObject({ count: 1, places: [{ offset: to, length: zeros + length }] });
  });

  test.each([0xfffffff0, 50_000, 150, 3])('a length damaged to %i costs only its packet', async (length) => {
    const { writer, seconds } = begin(BARE);
    const packets = seconds(upTo(12));
    const bytes = writer.close();
    viewOf(bytes).setUint32(packets[9].from + 4, length, true);
    await read(bytes, ['corrupt', 'gap', 'lost-samples'], upTo(12).toSpliced(9, 1));
  });

  test('samples that fail their checksum are kept and marked', async () => {
    const { writer, seconds } = begin(BARE);
    const packets = seconds(upTo(10));
    const bytes = writer.close();
    bytes[packets[2].from + 16] ^= 1;
    const scan = await read(bytes, ['checksum'], upTo(10));
    expect(findingOf(scan, 'checksum')).toMatchObject({
      channels: [Z],
      places: [{ offset: packets[2].from, span: { start: START + 2 * SECOND, end: START + 3 * SECOND } }],
    });
  });

  test('a checksum that fits only half of the first 8 packets is not verified', async () => {
    const { writer, seconds } = begin(BARE);
    const packets = seconds(upTo(12));
    const bytes = writer.close();
    for (const { from } of packets.slice(0, 4)) bytes[from + 16] ^= 1;
    const { recording } = await read(bytes, [], upTo(12));
    expect(recording.summary.at(-1).facts).toContainEqual({ label: 'Checksum', value: 'checksum not verified' });
  });

  test('unknown types, packings and bodies are skipped, and still count in their streamlet', async () => {
    const { writer, second } = begin({ alignment: 'between packets' });
    second(0);
    writer.packet(99, { streamlet: 1 }, junk(301));
    second(1, { packFormat: 4 });
    second(2, { format: 'Int16' });
    second(3);
    writer.packet(99, {}, junk(10));
    const scan = await read(writer.close(), ['gap', 'unsupported'], [0, 3]);
    expect(findingOf(scan, 'unsupported').places.map(({ note }) => note.split('because ')[1])).toEqual([
      'its type, 99, is unknown.',
      'its packFormat, 4, is unknown.',
      'its body fits no known layout.',
      'its type, 99, is unknown.',
    ]);
  });

  test('only a sequence that rises by more than 1 means lost packets', async () => {
    const { writer, second } = begin();
    for (const [at, sequence] of [500, 501, 501, 0, 1, 5, 6, 8].entries()) second(at, { sequence });
    const scan = await read(writer.close(), ['lost-samples'], upTo(8));
    expect(findingOf(scan, 'lost-samples').message).toBe('a.bds: 4 packets lost in 2 places, by their numbers.');
  });
});
