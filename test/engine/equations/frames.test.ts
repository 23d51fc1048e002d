import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runAnalysis } from '../../../src/analysis/run';
import { ComputedTrack } from '../../../src/engine/equations/computedTrack';
import { examine } from '../../../src/health/examine';
import { judge } from '../../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../../src/health/thresholds';
import { parseDefinition } from '../../../src/model/equation/equation';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { countingReads, scanFiles, TINY } from '../../support/engine';
import { follow, liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';
import { caseFiles, CASES, hasCases, WITHOUT_CASES } from '../../support/sharedCases';
import { writeDirfile, writeFrames } from '../../support/writers/dirfile';
import { computed, define, expectTrueEnvelope } from './support';

const wave = (seed) => (n) => (n % 97 === seed ? NaN : Math.round(1000 * Math.sin(n * 12.9898 + seed)) / 8);
const field = (name, rate, seed = rate) => ({ name, type: 'FLOAT64', rate, value: wave(seed) });

/** Fields a, b and c, each with its own rate, first frame and length. */
function raggedDirfile(shapes) {
  const files = shapes.flatMap(({ rate, offset, samples }, i) => [
    { path: `d/${i}.format`, bytes: `/FRAMEOFFSET ${offset}\n${'abc'[i]} RAW FLOAT64 ${rate}\n` },
    {
      path: `d/${'abc'[i]}`,
      bytes: encodeSamples(
        'FLOAT64',
        Array.from({ length: samples }, (_, n) => wave(i)(n)),
      ),
    },
  ]);
  return [{ path: 'd/format', bytes: shapes.map((_, i) => `/INCLUDE ${i}.format\n`).join('') }, ...files];
}

/** The dirfile's rule, as plainly as it can be written. A series has the samples from `begin` up to `end`. */
function derived(inputs, of) {
  const { rate } = inputs[0];
  return {
    rate,
    begin: Math.max(...inputs.map((one) => Math.ceil((one.begin * rate) / one.rate))),
    end: Math.min(...inputs.map((one) => Math.floor((one.end * rate) / one.rate))),
    at: (n) => of(...inputs.map((one) => one.at(Math.floor((n * one.rate) / rate)))),
  };
}

const shape = fc
  .record({ rate: fc.constantFrom(1, 2, 3, 5, 7, 20, 48), offset: fc.nat(4), frames: fc.integer({ min: 8, max: 60 }) })
  .chain((one) => fc.nat(one.rate - 1).map((rest) => ({ ...one, samples: one.frames * one.rate + rest })));
const view = fc.record({
  start: fc.nat(400),
  length: fc.integer({ min: 1, max: 600 }),
  columns: fc.integer({ min: 1, max: 40 }),
});

test('at any rates and in any window, rows follow the rule and the envelope is that of the rows', () =>
  holds(fc.tuple(shape, shape, shape, view, fc.boolean()), async ([first, second, third, shown, tiny]) => {
    const shapes = [first, second, third];
    const [a, b, c] = shapes.map(({ rate, offset, samples }, i) => {
      return { rate, begin: offset * rate, end: offset * rate + samples, at: (n) => wave(i)(n - offset * rate) };
    });
    const inner = derived([b, a], (y, x) => y - 2 * x);
    const expected = {
      flat: derived([a, b, c], (x, y, z) => (Number.isNaN(x + y) ? NaN : x > y ? z : x * y)),
      nested: derived([c, inner, a], (z, w, x) => z * w + x),
    };
    const { engine, ref, rows } = await computed(
      raggedDirfile(shapes),
      ['flat=a > b ? c : a*b', 'nested=c*inner + a', 'inner=b - 2*a'],
      { tuning: tiny ? { ...TINY, chunkBytes: 64, partBytes: () => 400 } : {}, workers: 2 },
    );
    const window = { start: shown.start / 10, end: (shown.start + shown.length) / 10 };
    for (const [name, { rate, begin, end, at }] of Object.entries(expected)) {
      const numbers = Array.from({ length: Math.max(0, end - begin) }, (_, i) => begin + i);
      const rowsAt = (some) => ({ times: some.map((n) => n / rate), values: some.map(at) });
      expect(await rows(name)).toEqual(rowsAt(numbers));
      expect(await rows(name, window)).toEqual(
        rowsAt(numbers.filter((n) => n / rate >= window.start && n / rate < window.end)),
      );
      const trace = await engine.trace({
        ...ref(name),
        window,
        columns: shown.columns,
        clock: 'instrument',
        refine: true,
      });
      expectTrueEnvelope(trace, rowsAt(numbers), window);
    }
  }));

test("mixed rates give what the dirfile's own derived fields give", async () => {
  const rates = [1, 3, 4, 20];
  const pairs = rates.flatMap((a) => rates.map((b) => [`r${a}`, `r${b}`]));
  const lines = pairs.map(([a, b]) => `own_${a}_${b} DIVIDE ${a} ${b}`);
  const files = writeDirfile({
    folder: 'd',
    fields: rates.map((rate) => field(`r${rate}`, rate)),
    frames: 12.75,
    lines,
  });
  const { rows } = await computed(
    files,
    pairs.map(([a, b]) => `${a}_${b}=${a} / ${b}`),
  );
  for (const [a, b] of pairs) expect(await rows(`${a}_${b}`), `${a} ${b}`).toEqual(await rows(`own_${a}_${b}`));
});

test("at 7, 3 and 11 samples a frame, equations give the values of GetData's derived fields", async (context) => {
  if (!hasCases) context.skip(WITHOUT_CASES);
  const written = {
    slow_second: 'a + 1000*b + 0.5',
    fast_second: '1000*b + c',
    three: 'c + 1 + 300*a + 2 - 70000*b + 3',
    product: 'a*b',
    nested: 'my_fast_second * my_slow_second',
    with_index: 'a + 256*INDEX',
  };
  const definitions = Object.entries(written).map(([id, text]) => `my_${id}=${text}`);
  const { rows } = await computed(caseFiles('dirfile', 'mixed-rates'), definitions);
  const [{ channels }] = JSON.parse(readFileSync(`${CASES}/dirfile/mixed-rates/expected.json`, 'utf8')).recordings;
  for (const id of Object.keys(written)) {
    const { samples, mean, probes } = channels.find((one) => one.id === id);
    const { times, values } = await rows(`my_${id}`);
    expect([values.length, ...probes.map(([row]) => [row, times[row], values[row]])], id).toEqual([samples, ...probes]);
    expect(values.reduce((sum, value) => sum + value) / samples / mean, id).toBeCloseTo(1, 9);
  }
});

test('a difference of two large swings has its own small envelope, with its one spike', async () => {
  const swing = (n) => 180 * Math.sin(n / 3);
  const fields = [
    { name: 'az', type: 'FLOAT64', rate: 20, value: (n) => swing(n) + (n === 77_777 ? 0.5 : 0) },
    { name: 'az_cmd', type: 'FLOAT64', rate: 20, value: swing },
  ];
  const files = writeDirfile({ folder: 'd', fields, frames: 5000 });
  const { engine, ref } = await computed(files, ['err=az-az_cmd']);
  const window = { start: 0, end: 5000 };
  const { min, max } = await engine.trace({ ...ref('err'), window, columns: 10, clock: 'instrument', refine: false });
  expect([...min]).toEqual(Array(10).fill(0));
  expect([...max].map((value) => Number(value.toFixed(9)))).toEqual([0, 0, 0, 0, 0, 0, 0, 0.5, 0, 0]);
});

test('scalars, derived fields, 64-bit and compressed fields are inputs, and only they are read', async () => {
  const fields = [field('x', 2), { name: 'big', type: 'INT64', rate: 1, value: BigInt }, field('unused', 50)];
  const lines = ['gain CONST FLOAT64 2.5', 'cal CARRAY INT32 7 8 9', '/ALIAS k gain', 'X LINCOM x 10 1'];
  const files = writeDirfile({ folder: 'd', fields, frames: 4, lines, encoding: 'gzip' });
  const options = { scope: 'wanted', wanted: ['y'] };
  const { rows, recording } = await computed(files, ['two=sqrt(4)', 'y[V]=X*k + cal[2] - cal<1> + big*two'], options);
  expect((await rows('y')).values).toEqual(
    [0, 1, 2, 3, 4, 5, 6, 7].map((n) => (10 * wave(2)(n) + 1) * 2.5 + 9 - 8 + 2 * (n >> 1)),
  );
  expect(recording.computed).toMatchObject([
    { id: 'y', rate: 2, scales: { stored: { unit: 'V' } }, stats: { samples: 8 } },
  ]);
  expect(recording.channels.find(({ id }) => id === 'unused').stats.samples).toBe(0);
});

test('filters, spectra and measuring give what they give for a stored field of the same values', async () => {
  const [a, b] = [(n) => Math.sin(n / 5), (n) => Math.cos(n)];
  const fields = [
    { name: 'a', type: 'FLOAT64', rate: 10, value: a },
    { name: 'b', type: 'FLOAT64', rate: 2, value: b },
    { name: 'stored', type: 'FLOAT64', rate: 10, value: (n) => a(n) - b(Math.floor(n / 5)) },
  ];
  const files = writeDirfile({ folder: 'd', fields, frames: 400 });
  const { engine, ref } = await computed(files, ['made=a-b'], { tuning: { ...TINY, partBytes: () => 9000 } });
  const [window, clock] = [{ start: 13.3, end: 377 }, 'instrument'];
  const results = async (channel) => {
    const one = { channel: ref(channel), clock, window };
    const { min, max } = await runAnalysis(engine, 'filteredTrace', { ...one, columns: 30, filter: { lowpass: 1 } });
    const { statistics } = await runAnalysis(engine, 'measure', { ...one, span: window });
    const pairs = await runAnalysis(engine, 'pairs', { x: ref('a'), y: ref(channel), clock, window });
    const power = await runAnalysis(engine, 'power', { ...one, segment: 256, taper: 'hann' });
    const arrays = Object.values(power).filter((value) => value instanceof Float64Array);
    const numbers = [min, max, Object.values(statistics), pairs.y, ...arrays].flatMap((some) => [...some]);
    return { arrays: arrays.length, numbers };
  };
  const [made, stored] = [await results('made'), await results('stored')];
  expect(stored.arrays).toBeGreaterThan(0);
  expect(made.numbers).toEqual(stored.numbers.map((value) => expect.closeTo(value, 6)));
});

test("an equation changes nothing of the recording's description or verdict", async () => {
  const engine = await scanFiles(writeDirfile({ folder: 'd', fields: [field('a', 5)], frames: 300 }));
  const state = async () => {
    const [{ computed: _, uncomputed: __, ...recorded }] = engine.recordings();
    const recording = engine.recording(recorded.id);
    return [recorded, judge(recording, await examine(engine, recorded.id), DEFAULT_THRESHOLDS).verdict];
  };
  const before = await state();
  const { recording } = await define(engine, ['flat=a*0', 'broken=a*nan', 'absent=nowhere']);
  expect(recording.computed.map(({ stats }) => stats.samples)).toEqual([1500, 1500]);
  expect(recording.uncomputed).toMatchObject([{ mistake: { message: 'd has no channel nowhere.' } }]);
  expect(await state()).toEqual(before);
});

test('an edit reaches the equations that use it, and a new name computes nothing', async () => {
  const { counts, openSource } = countingReads();
  const files = writeDirfile({ folder: 'd', fields: [{ ...field('a', 1), value: (n) => n }], frames: 3 });
  const { engine, rows } = await computed(files, ['p=a+1', 'q=p*2'], { openSource });
  const { dataRevision } = engine.status().recordings[0];
  await define(engine, ['p=a+10', 'q=p*2']);
  expect((await rows('q')).values).toEqual([20, 22, 24]);
  expect(engine.status().recordings[0].dataRevision).not.toBe(dataRevision);
  const { reads } = counts;
  const { recording } = await define(engine, ['p=a+10', 'r=p * 2']);
  expect([counts.reads, recording.computed[1].stats.max]).toEqual([reads, 24]);
});

test('a long equation shows a preview from all over before it is exact', async () => {
  const files = writeDirfile({ folder: 'd', fields: [field('a', 100), field('b', 100, 3)], frames: 4000 });
  const engine = await scanFiles(files, { tuning: { chunkBytes: 8192, previewAboveBytes: 1e5 } });
  const ref = { recording: engine.recordings()[0].id, channel: 'x' };
  const request = { ...ref, window: { start: 0, end: 4000 }, columns: 20, clock: 'instrument', refine: false };
  const traces = [];
  engine.subscribe(() => traces.push(engine.source(ref, 'instrument').trace(request)));
  await define(engine, ['x=a-b']);
  const seen = await Promise.all(traces);
  expect([...new Set(seen.map(({ quality }) => quality))]).toEqual(['partial', 'preview', 'exact']);
  expect(seen.find(({ quality }) => quality === 'preview').first).toHaveLength(20);
});

test('while following, only new samples are computed, whichever input comes first', async () => {
  const fields = [field('fast', 20), field('slow', 3)];
  const folder = liveFolder(writeDirfile({ folder: 'd', fields, frames: 20_000 }));
  const { counts, openSource } = countingReads();
  const { engine, look } = await follow(folder, { openSource });
  engine.equations.define(['x=fast-slow', 'y=2*x'].map(parseDefinition));
  const ref = { recording: engine.recordings()[0].id, channel: 'y' };
  engine.focus([ref], undefined, 'instrument');
  await engine.settled();
  const grow = async (one, frame) => {
    folder.append(`d/${one.name}`, writeFrames(one, frame, frame + 1));
    await look();
    return engine.source(ref, 'instrument');
  };
  const { bytes } = counts;
  for (let frame = 20_000; frame < 20_040; frame++) {
    const [first, second] = frame % 2 ? fields : fields.toReversed();
    expect((await grow(first, frame)).stats.samples).toBe(20 * frame);
    const { stats, whole } = await grow(second, frame);
    expect([stats.samples, whole]).toEqual([20 * (frame + 1), true]);
  }
  // The files hold 3.7 MB.
  expect(counts.bytes - bytes).toBeLessThan(200_000);
  const { rows } = await define(engine, ['x=fast-slow', 'y=2*x']);
  const expected = Array.from({ length: 1000 }, (_, i) => 20 * 19_990 + i).map(
    (n) => 2 * (wave(20)(n) - wave(3)(Math.floor((n * 3) / 20))),
  );
  expect((await rows('y', { start: 19_990, end: Infinity })).values).toEqual(expected);
});

test('an input that can no longer be read is told, and never passes for a gap', async () => {
  const folder = liveFolder(writeDirfile({ folder: 'd', fields: [field('a', 5), field('b', 5)], frames: 50 }));
  const { engine } = await follow(folder);
  folder.remove('d/b');
  await expect(define(engine, ['x=a+b'])).rejects.toThrow(/^b could not be read/);
  const ref = { recording: engine.recordings()[0].id, channel: 'x' };
  const trace = await engine.trace({ ...ref, window: { start: 0, end: 50 }, columns: 9, clock: 'utc', refine: true });
  expect(trace.quality).not.toBe('exact');
  expect(trace.problem).toMatch(/^b could not be read/);
});

test('of hosted data, only a window that is small enough is fetched unasked', async () => {
  const files = writeDirfile({ folder: 'd', fields: [field('a', 100)], frames: 1000 });
  const engine = await scanFiles(files, { tuning: { chunkBytes: 8192, refineBytes: 100_000 } });
  const { track } = engine.source({ recording: engine.recordings()[0].id, channel: 'a' }, 'instrument');
  const inputs = [{ ...track, limitedBy: 'hosted', isForeign: false }];
  const own = new ComputedTrack([{ input: 0 }], { ...track, ends: new WeakMap(), changed: () => own.update(inputs) });
  const after = async (change) => {
    Object.assign(own, change).update(inputs);
    await expect.poll(() => own.isBusy).toBe(false);
    return [own.timeline.stats.samples, own.whole, own.problem];
  };
  expect(await after({ window: { start: 0, end: 1000 } })).toEqual([0, false, expect.stringContaining('Zoom in')]);
  const fewerThanAFifth = expect.toSatisfy((samples) => samples >= 100 && samples < 20_000);
  expect(await after({ window: { start: 500, end: 501 } })).toEqual([fewerThanAFifth, false, undefined]);
  expect(await after({ mayDownload: true })).toEqual([100_000, true, undefined]);
});

test('spans can be had before the equation has been computed', async () => {
  const files = writeDirfile({ folder: 'd', fields: [field('a', 100), field('b', 1)], frames: 1000 });
  const engine = await scanFiles(files, { tuning: { chunkBytes: 8192 } });
  engine.equations.define(['x=a+b', 'y=x*2'].map(parseDefinition));
  const span = { start: 500, end: 501 };
  const source = await engine
    .source({ recording: engine.recordings()[0].id, channel: 'y' }, 'instrument')
    .scanAhead([span]);
  const found = [];
  for await (const { values } of source.rows(span)) found.push(...values);
  expect(found).toEqual(Array.from({ length: 100 }, (_, i) => 2 * (wave(100)(50_000 + i) + wave(1)(500))));
  expect(source.stats.samples).toBeLessThan(20_000);
});
