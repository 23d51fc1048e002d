import { describe, expect, test } from 'vitest';
import { scanOne, TINY } from '../../support/engine';
import { begin, filesOf, findingOf, SECOND, START, upTo, Z } from './fixtures';

const FILL = -(2 ** 31);

describe.each([
  ['whole', undefined],
  ['in tiny parts', { tuning: TINY, workers: 2 }],
])('read %s', (_, options) => {
  const scan = (bytes) => scanOne(filesOf(bytes), options);
  function written(dialect) {
    const { writer, seconds } = begin(dialect);
    seconds(upTo(200));
    return writer.close();
  }
  function holding(series) {
    const { writer, second } = begin();
    for (const at of upTo(series.length / 20)) second(at, { series: [series.slice(20 * at, 20 * at + 20)] });
    return writer.close();
  }

  test.each([{}, { blocks: undefined }].flatMap((dialect) => [0, 0xff].map((byte) => [dialect, byte])))(
    'a blank tail in %o, of byte %i, gives one finding, about the copy',
    async (dialect, byte) => {
      for (let from = 4000; from < 4160; from += 13) {
        const { recording } = await scan(written(dialect).fill(byte, from));
        expect(recording.findings, `from ${from}`).toMatchObject([{ kind: 'truncated', incompleteCopy: true }]);
        expect(recording.findings[0].share).toBeGreaterThan(0.8);
      }
    },
  );

  test("zeros behind a writer's end mark, or in the rest of a block, are padding", async () => {
    expect((await scan(Uint8Array.from([...written({ blocks: undefined }), ...new Uint8Array(40_000)]))).kinds).toEqual(
      [],
    );
    const { writer, seconds } = begin({ blocks: { magic: 7, bytes: 65_536 } });
    seconds(upTo(9));
    writer.fillBlock();
    expect((await scan(writer.take())).kinds).toEqual([]);
  });

  test('a cut packet is an incomplete copy', async () => {
    expect((await scan(written({}).subarray(0, 4000))).recording.findings).toMatchObject([{ incompleteCopy: true }]);
  });

  test('fill values are kept, named, and left out of the range', async () => {
    const series = upTo(1000).fill(FILL, 410, 470);
    const scanned = await scan(holding(series));
    expect([scanned.kinds, (await scanned.rows(Z)).values]).toEqual([['lost-samples'], series]);
    const { share, places } = findingOf(scanned, 'lost-samples');
    expect([share, places[0].span.start, scanned.recording.channels[0].stats.min]).toEqual([
      0.06,
      START + 20.5 * SECOND,
      0,
    ]);
  });

  test('clipping at 32 bits is no fill value', async () => {
    const wave = upTo(1000).map((i) => Math.max(FILL, Math.round(-3e9 * Math.sin((i * Math.PI) / 1000))) + 0);
    const { kinds, recording } = await scan(holding(wave));
    expect([kinds, recording.channels[0].stats.fill]).toEqual([[], undefined]);
  });
});

test('a start at an epoch is doubted', async () => {
  const { writer, seconds } = begin({}, { startUs: Date.UTC(1980, 0, 6) * 1000 });
  seconds(upTo(3));
  expect(findingOf(await scanOne(filesOf(writer.close())), 'clock').message).toContain('never set');
});
