import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../../src/io/bytes';
import { seededRandom } from '../../../src/signal/synthetic';
import { rowsOf, scanFiles } from '../../support/engine';
import { holds } from '../../support/property';
import { closed, filesOf, joined, oldFrames, read, S, START, writerOf } from './fixtures';

const between = (min, max) => fc.integer({ min, max });

const tunings = fc
  .record({ part: between(9, 3000), chunkBytes: between(1, 2000), readBytes: between(7, 3000), bin: between(2, 64) })
  .map(({ part, bin, ...sizes }) => ({ ...sizes, partBytes: () => part * 4 + (bin % 4), binSamples: () => bin }));

const recipes = fc.record({
  seed: fc.nat(),
  version: fc.constantFrom(1, 2),
  channels: between(1, 8),
  rateHz: fc.constantFrom(50, 100, 250, 500, 1000, 2000, 4000),
  address: between(2, 5),
  bootSector: fc.boolean(),
  stretches: fc.array(
    fc.record({ frames: between(4, 90), event: fc.constantFrom('', '', 'loss', 'reboot', 'glitch', 'readings') }),
    { minLength: 1, maxLength: 24, size: 'max' },
  ),
});

/** The file, and the rows that it was written from. */
function build({ seed, channels, bootSector, stretches, ...header }, finalised = true) {
  const random = seededRandom(seed);
  const writer = writerOf({ ...header, names: 'HXYZABCD'.split('').slice(0, channels) });
  const truth = { times: [], values: writer.first.names.map(() => []), battery: { times: [], values: [] } };
  const periodUs = S / header.rateHz;
  let timeUs = 3 * S + 17;
  const samples = (count) => {
    for (let i = 0; i < count; i++, timeUs += periodUs) truth.times.push(timeUs);
    writer.samples(count, (frame, channel) => (truth.values[channel][frame] = (random() * 2 ** 32) & ~1));
  };
  for (const [i, { frames, event }] of stretches.entries()) {
    const stampUs = timeUs;
    const lone = event === 'glitch' && i > 0 && !['glitch', 'reboot'].includes(stretches[i - 1].event);
    writer.timestamp(stampUs + (lone ? 5 * S : 0));
    samples(2);
    if (event === 'loss') {
      writer.loss(START, frames * 1000);
      timeUs += frames * 1000 * periodUs;
    } else if (event === 'readings') {
      writer.housekeeping(frames, 1, 1).recordingId().shorts(201, 0, 1, 0, 2, 0, 0).shorts(203, 0, 1, 0, 0, 0, 0);
      truth.battery.times.push(stampUs);
      truth.battery.values.push(frames);
    }
    samples(frames - 2);
    if (event !== 'reboot') continue;
    writer.reboot(START, 12);
    timeUs += 40 * S + frames;
  }
  const recording = finalised ? closed(writer) : writer.file();
  return { bytes: joined(new Uint8Array(bootSector ? 512 : 0), recording, oldFrames(3)), truth, writer };
}

test('random recordings read back exactly, in parts of any size', () =>
  holds(fc.tuple(recipes, tunings, fc.boolean()), async ([recipe, tuning, finalised]) => {
    const { bytes, truth, writer } = build(recipe, finalised);
    const { own, kinds } = await read(bytes, { tuning, workers: 3 });
    for (const [channel, name] of writer.first.names.entries())
      expect(await own(name)).toEqual({ times: truth.times, values: truth.values[channel] });
    expect(await own('battery')).toEqual(truth.battery);
    for (const kind of ['corrupt', 'overlap', 'truncated']) expect(kinds).not.toContain(kind);
    expect(kinds.includes('header')).toBe(!finalised);
  }));

const mutations = fc.array(
  fc.record({
    kind: fc.constantFrom('zeros', 'ones', 'noise', 'id', 'bit', 'stamp', 'cut'),
    where: between(0, 9999),
    size: between(1, 6),
  }),
  { minLength: 1, maxLength: 6 },
);

function mutate(original, changes) {
  let bytes = original;
  for (const { kind, where, size } of changes) {
    const random = seededRandom(where);
    const at = Math.floor((random() * bytes.length) / 4) * 4;
    const block = at - (at % 512);
    if (kind === 'zeros' || kind === 'ones') bytes.fill(kind === 'ones' ? 0xff : 0, block, block + 512 * size);
    else if (kind === 'noise') for (let i = at; i < at + 200 * size; i++) bytes[i] = random() * 256;
    else if (kind === 'bit') bytes[at + (size % 4)] ^= 1 << (where % 8);
    else if (kind === 'cut') bytes = bytes.slice(0, Math.max(at + size, bytes.length >> 1));
    else if (at + 16 <= bytes.length) {
      const words = kind === 'id' ? [2 * size + 1] : [1, where, size, 0];
      for (const [i, word] of words.entries()) viewOf(bytes).setInt32(at + 4 * i, word);
    }
  }
  return bytes;
}

async function outcome(bytes, options) {
  const engine = await scanFiles(filesOf(bytes), options);
  const [recording] = engine.recordings();
  if (!recording) return { skipped: engine.skipped() };
  const rows = [];
  for (const { id } of recording.channels) rows.push(await rowsOf(engine, recording, id));
  const findings = recording.findings.map(({ kind, count, places }) => [kind, count, places.map((at) => at.offset)]);
  expect(findings.map(([kind]) => kind)).not.toContain('unreadable');
  const page = await engine.inspector.structures(recording.id, 'card/obs.6d6', 0);
  await engine.inspector.structureAt(recording.id, 'card/obs.6d6', bytes.length >> 1);
  return { rows, findings, events: recording.events, summary: recording.summary, frames: page.rows };
}

test('damaged recordings never fail, and read alike in parts of any size', () =>
  holds(
    fc.tuple(recipes, tunings, fc.boolean(), mutations),
    async ([recipe, tuning, finalised, changes]) => {
      const bytes = mutate(build(recipe, finalised).bytes, changes);
      const whole = await outcome(bytes);
      expect(JSON.stringify(whole.skipped ?? '')).not.toMatch(/could not be/);
      expect(await outcome(bytes, { tuning, workers: 2 })).toEqual(whole);
    },
    100,
  ));
