import { scale } from '../../src/model/channel';
import { splitRange } from '../../src/parsers/pieces';

export const RECORD_SAMPLES = 28;
const RECORD_BYTES = 8 * (4 + RECORD_SAMPLES);

/** Records `{ origin, rate, values, repair }` as doubles, all of one size. A rate of 0 makes the first value a point. */
export function toyBytes(records) {
  const doubles = new Float64Array((records.length * RECORD_BYTES) / 8);
  for (const [i, { origin, rate, values, repair = 0 }] of records.entries())
    doubles.set([origin, rate, values.length, repair, ...values], (i * RECORD_BYTES) / 8);
  return new Uint8Array(doubles.buffer);
}

/** The least that a format can be, so that the engine is tested apart from any real one. */
export function toyFormat({ rowOrder = 'stored', correction = [], axis = 'time', hold = 0 } = {}) {
  const channel = { id: 'x', track: 'x', label: 'x', role: 'signal', rate: 100, scales: { stored: scale('counts') } };
  const reader = (files, disk) => ({
    async plan({ partBytes }) {
      const sizes = await Promise.all(files.map((file) => disk.size(file)));
      return files.flatMap((file, i) =>
        splitRange(0, sizes[i], partBytes(sizes[i])).map((part) => ({ files: [file], ...part })),
      );
    },
    describe: () => ({
      recordings: [
        {
          id: `toy-${files[0].folder}`,
          name: 'toy',
          site: {},
          correction,
          clockNote: '',
          summary: [],
          notes: [],
          events: [],
          findings: [],
          documents: [],
          channels: [{ ...channel, sampling: hold ? 'irregular' : 'continuous' }],
          files: files.map((file) => ({ file, role: 'samples' })),
        },
      ],
    }),
  });
  return {
    id: 'toy',
    title: 'Toy',
    axis,
    rowOrder,
    claim: async (files) => files.filter(({ name }) => name.endsWith('.toy')),
    open: async (files, disk) => ({ readers: files.length > 0 ? [reader(files, disk)] : [], skipped: [] }),
    decode: ({ files, from, to }, disk, sink) =>
      disk.walk(files[0], Math.ceil(from / RECORD_BYTES) * RECORD_BYTES, to, async (window) => {
        for (; window.position < to && (await window.need(RECORD_BYTES)); window.at += RECORD_BYTES) {
          const record = new Float64Array(window.bytes.buffer, window.at, RECORD_BYTES / 8);
          const [origin, rate, count, repair] = record;
          sink.mark(window.position);
          if (rate === 0) sink.points('x', hold).point(origin, record[4], repair);
          else {
            sink.track('x').record(origin, rate, 0, repair);
            sink.track('x').write(record, 4, 4 + count);
          }
        }
        return {};
      }),
  };
}

export const START = 1_700_000_000_000_000;

/** `count` records that follow each other at 100 Hz, with `valueOf(n)` for sample n. */
export function steadyRecords(count, valueOf, first = 0) {
  return Array.from({ length: count }, (_, i) => ({
    origin: START + (first + i) * RECORD_SAMPLES * 10_000,
    rate: 100,
    values: Array.from({ length: RECORD_SAMPLES }, (_, j) => valueOf((first + i) * RECORD_SAMPLES + j)),
  }));
}
