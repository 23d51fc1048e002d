import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runAnalysis } from '../../../src/analysis/run';
import { NO_DATA, NO_NUMBER } from '../../../src/model/channelImage';
import { SECOND_US } from '../../../src/model/time';
import { countingReads, scanOne } from '../../support/engine';
import { FLIGHT_START_S, simulatedFlight } from '../../support/flight';
import { follow, liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';

const refsOf = ({ id }, names) => names.map((channel) => ({ recording: id, channel }));
const rowOf = (image, row, part = 'swing') => [...image[part].subarray(row * image.columns, (row + 1) * image.columns)];

test('a cell has the true extremes of its samples', async () => {
  const flight = simulatedFlight({ rows: 1, columns: 1, fastRate: 16 });
  const { engine, recording } = await scanOne(flight.files(256));
  const { value } = flight.fields.find(({ name }) => name === 'det_r0c0');
  await holds(
    fc.tuple(fc.nat(150), fc.integer({ min: 20, max: 100 }), fc.integer({ min: 30, max: 300 })),
    async ([start, length, columns]) => {
      const settings = {
        channels: refsOf(recording, ['det_r0c0']),
        clock: 'instrument',
        window: { start, end: start + length },
        columns,
        samples: 8,
      };
      const image = await runAnalysis(engine, 'channelImage', settings);
      expect(length / image.step).toBeLessThanOrEqual(columns);
      // The last column may also hold the sample on its end.
      for (let column = 0; column < image.columns - 1; column++) {
        const first = 16 * (image.first + column) * image.step;
        const values = Array.from({ length: 16 * image.step }, (_, i) => value(first + i));
        const [min, max] = [Math.min(...values), Math.max(...values)];
        expect([image.middle[column], image.swing[column]]).toEqual([(min + max) / 2, max - min]);
      }
    },
  );
});

test('flat, NaN, a short file and a pause are told apart, and a slow channel is none of them', async () => {
  const faults = [
    { fields: /^gyro_1/, kind: 'frozen', frame: 200 },
    { fields: /^gyro_2/, kind: 'nan', frame: 200 },
    { fields: /^time/, kind: 'skip', frame: 100, by: 50 },
  ];
  const files = simulatedFlight({ rows: 0, faults }).files(300);
  const cut = files.map((file) =>
    file.path.endsWith('gyro_3') ? { ...file, bytes: file.bytes.subarray(0, 200 * 20 * 4) } : file,
  );
  const { engine, recording } = await scanOne(cut);
  const channels = refsOf(recording, ['gyro_1', 'gyro_2', 'gyro_3', 'az', 't_cpu']);
  const image = await runAnalysis(engine, 'channelImage', {
    channels,
    clock: 'utc',
    window: recording.extent.utc,
    columns: 1000,
    samples: 8,
  });
  const during = (from, to) =>
    channels.map((_, row) => {
      const [first, end] = [from, to].map(
        (second) => Math.floor(((FLIGHT_START_S + second) * SECOND_US) / image.step) - image.first,
      );
      return [
        ...new Set(
          rowOf(image, row)
            .slice(first, end)
            .map((swing) => (swing > 0 ? 'lively' : swing)),
        ),
      ];
    });
  expect(during(2, 98)).toEqual(channels.map(() => ['lively']));
  expect(during(102, 148)).toEqual(channels.map(() => [NO_DATA]));
  expect(during(152, 248)).toEqual(channels.map(() => ['lively']));
  expect(during(253, 348)).toEqual([[0], [NO_NUMBER], [NO_DATA], ['lively'], ['lively']]);
});

test('while files grow, only new columns are made, and a channel that lags is filled in later', async () => {
  const flight = simulatedFlight({ rows: 1, columns: 3, fastRate: 16 });
  const folder = liveFolder(flight.files(600, '.'));
  const { counts, openSource } = countingReads();
  // Without a cache, every column that is made again is read again.
  const { engine, look } = await follow(folder, { openSource, tuning: { cacheBytes: 0, chunkBytes: 512 } });
  const channels = refsOf(engine.recordings()[0], ['det_r0c0', 'det_r0c1', 'det_r0c2']);
  engine.focus(channels, undefined, 'instrument');
  const imageUpTo = async (end, keepAs) => {
    const [before, window] = [counts.bytes, { start: end - 500, end }];
    const image = await runAnalysis(engine, 'channelImage', {
      channels,
      clock: 'instrument',
      window,
      columns: 500,
      samples: 8,
      keepAs,
    });
    return { image, bytes: counts.bytes - before };
  };
  await imageUpTo(600, 'tile');
  flight.append(folder.root, 600, 620, (name) => name !== 'det_r0c1');
  await look();
  expect(rowOf((await imageUpTo(620, 'tile')).image, 1).at(-1)).toBe(NO_DATA);
  flight.append(folder.root, 600, 620, (name) => name === 'det_r0c1');
  flight.append(folder.root, 620, 630);
  await look();
  const [kept, fresh] = [await imageUpTo(630, 'tile'), await imageUpTo(630)];
  expect(kept.image).toEqual(fresh.image);
  expect(kept.image.swing).not.toContain(NO_DATA);
  expect(kept.bytes).toBeLessThan(fresh.bytes / 4);
});
