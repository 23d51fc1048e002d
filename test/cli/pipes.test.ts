import { execFileSync } from 'node:child_process';
import { createWriteStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pipedMseedJob } from '../../src/cli/pipe/pipedMseed';
import { PipeInput } from '../../src/cli/pipe/pipeInput';
import { PipeSource } from '../../src/io/pipeSource';
import { entryOf } from '../../src/model/collections';
import { seededRandom } from '../../src/signal/synthetic';
import { exported, MSEED as OPTIONS, signalsOf } from '../export/support';
import { closed, joined, oldFrames, range, S, sampleAt, START, writerOf } from '../parsers/kum6d6/fixtures';
import { scanOne } from '../support/engine';
import { holds } from '../support/property';
import { cardOf, hashOf, MSEED, workplace } from './support';

const SIZES = { head: 16_384, behind: 131_072, ahead: 8192 };
const SIDE_FILES = ['--auxfile=aux', '--logfile=log', '--debug=stamps'];
/** Larger than what is kept of a pipe's start. */
const CARD = cardOf(300);

async function* chunksOf(bytes, length) {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
}

/** Like `exported`, in one pass with small buffers. Undefined where one pass will not do. */
async function piped(bytes, options, more = {}, chunkBytes = 5000) {
  const pipe = new PipeInput('-', await PipeSource.open(chunksOf(bytes, chunkBytes), SIZES));
  const { engine, recording } = await scanOne([{ path: 'pipe/stdin', bytes: pipe.source.head }]);
  const request = { recording: recording.id, channels: signalsOf(recording), units: 'physical', clock: 'utc' };
  const job = pipedMseedJob(engine, { ...request, ...more, options }, pipe);
  const parts = new Map();
  const output = { write: async (name, some) => void entryOf(parts, name, () => []).push(some.slice()) };
  const remarks = await job?.run(output, {});
  return job && { remarks, files: new Map(Array.from(parts, ([name, all]) => [name, Buffer.concat(all)])) };
}

const comparable = ({ files }) =>
  Object.fromEntries(Array.from(files, ([name, bytes]) => [name, name === 'log' ? String(bytes) : hashOf(bytes)]));

const recipes = fc.record({
  seed: fc.nat(),
  channels: fc.integer({ min: 2, max: 5 }),
  timeUs: fc.constantFrom(START, Date.UTC(2016, 11, 31, 23, 56) * 1000),
  jitterUs: fc.constantFrom(0, 3000),
  events: fc.array(fc.constantFrom('loss', 'reboot', 'glitch', 'step', 'erased', 'garbled'), { maxLength: 6 }),
  ending: fc.constantFrom('closed', 'image', 'unfinalised', 'cut', 'blank'),
});

function build({ seed, channels, timeUs, jitterUs, events, ending }) {
  const random = seededRandom(seed);
  const writer = writerOf({ timeUs, skewUs: 81, names: 'HXYZA'.split('').slice(0, channels) });
  const due = new Map(events.map((event) => [60 + Math.floor(random() * 500), event]));
  const damage = [];
  for (let second = 0, clock = 0; second < 600; second++, clock++) {
    const event = due.get(second);
    if (event === 'step') clock -= 7;
    writer.timestamp((clock + (event === 'glitch' ? 9 : 0)) * S + Math.floor(random() * jitterUs));
    if (second % 7 === 0) writer.housekeeping(14 - second / 100, 20, second / 10).recordingId();
    if (event === 'erased' || event === 'garbled') damage.push([event === 'erased' ? 0 : 0x35, writer.offset]);
    writer.samples(50, () => random() * 2 ** 20);
    if (event === 'loss') writer.loss(timeUs, 100);
    if (event === 'reboot') writer.reboot(timeUs, 12);
    clock += { loss: 2, reboot: 40 }[event] ?? 0;
  }
  const bytes = ending === 'unfinalised' ? writer.file() : closed(writer, { skewUs: 9000 });
  for (const [fill, at] of damage) bytes.fill(fill, at, at + 3000);
  const cut = Math.floor(bytes.length * (0.8 + random() / 5));
  if (ending === 'cut') return bytes.slice(0, cut);
  if (ending === 'blank') return bytes.fill(0, cut);
  return ending === 'closed' ? bytes : joined(new Uint8Array(512), bytes, oldFrames(200));
}

test('one pass gives the bytes that a file gives, whatever happened to the recording', () => {
  const flags = fc.record({
    resample: fc.boolean(),
    cutS: fc.constantFrom(0, 300),
    encoding: fc.constantFrom('steim2', 'int32'),
    clock: fc.constantFrom('utc', 'instrument'),
    windowS: fc.constantFrom(undefined, [200.5, 400], [10, Infinity]),
    chunkBytes: fc.integer({ min: 100, max: 70_000 }),
  });
  return holds(fc.tuple(recipes, flags), async ([recipe, { clock, windowS, chunkBytes, ...chosen }]) => {
    const bytes = build(recipe);
    const options = {
      ...OPTIONS,
      ...chosen,
      template: '%C-%h%i%s',
      auxFile: 'aux',
      logFile: 'log',
      debugFile: 'stamps',
    };
    const [start, end] = windowS?.map((seconds) => recipe.timeUs + seconds * S) ?? [];
    const more = { clock, window: windowS && { start, end } };
    const fromFile = await exported(await scanOne([{ path: 'pipe/stdin', bytes }]), options, more).catch(String);
    const fromPipe = await piped(bytes, options, more, chunkBytes).catch(String);
    // Damage can end an unfinalised recording before the window.
    if (typeof fromFile === 'string' || typeof fromPipe === 'string') expect(fromPipe).toBe(fromFile);
    else expect(comparable(fromPipe)).toEqual(comparable(fromFile));
  });
});

test('a pipe may end inside what the decoder reads ahead to smooth timestamps', async () => {
  const whole = build({ seed: 1, channels: 5, timeUs: START, jitterUs: 3000, events: [], ending: 'closed' });
  for (const length of [100_000, 110_001, 120_002, 130_003]) {
    const bytes = whole.slice(0, length);
    const fromFile = await exported(await scanOne([{ path: 'pipe/stdin', bytes }]), OPTIONS);
    expect(comparable(await piped(bytes, OPTIONS))).toEqual(comparable(fromFile));
  }
});

test('a rate that is not nominal takes two passes, and one that strays later gets a notice', async () => {
  const slowFrom = (first) => {
    const writer = writerOf();
    for (const second of range(0, 600))
      writer.timestamp((second + Math.max(0, second - first) / 100) * S).samples(50, sampleAt);
    return closed(writer);
  };
  expect((await piped(slowFrom(100), OPTIONS)).remarks).toEqual([expect.stringMatching(/state 50 Hz.*give 49\.5/)]);
  const fast = writerOf();
  for (const second of range(0, 600)) fast.timestamp(second * S).samples(51, sampleAt);
  expect(await piped(closed(fast), OPTIONS)).toBeUndefined();
});

test('a pipe keeps its start and its latest bytes, and takes no more than is read', async () => {
  const bytes = Uint8Array.from(range(0, 1000), (i) => i % 251);
  const source = await PipeSource.open(chunksOf(bytes, 7), { head: 20, behind: 50, ahead: 10 });
  await expect(source.read(20, 5)).rejects.toThrow('cannot skip ahead');
  await source.pass(
    async () => {},
    async () => {
      for (let at = 0; at < 495; at += 9) expect(await source.read(at, 9)).toEqual(bytes.slice(at, at + 9));
    },
  );
  expect([source.loaded, await source.read(0, 20), await source.read(445, 60)]).toEqual([
    505,
    bytes.slice(0, 20),
    bytes.slice(445, 505),
  ]);
  await expect(source.read(444, 1)).rejects.toThrow('cannot go back');
});

function fromFile(flags, bytes = CARD) {
  const { run, contents } = workplace();
  const { root } = workplace([{ path: 'stdin', bytes }]);
  const { stdout } = run(['export', join(root, 'stdin'), ...flags], { encoding: 'buffer' });
  return { printed: hashOf(stdout), files: contents() };
}

test('zcat, /dev/stdin, a FIFO and a redirection give the files that the file gives, without a copy', () => {
  const flags = [...MSEED, ...SIDE_FILES];
  const { files } = fromFile(flags);
  expect(Object.keys(files)).toHaveLength(9);
  const { root } = workplace([
    { path: 'card', bytes: CARD },
    { path: 'card.gz', bytes: gzipSync(CARD, { level: 1 }) },
  ]);
  for (const script of [
    `gzip -dc ${root}/card.gz | "$@" -`,
    `cat ${root}/card | "$@" /dev/stdin`,
    `mkfifo ${root}/stdin; cat ${root}/card > ${root}/stdin & "$@" ${root}/stdin`,
    `"$@" - < ${root}/card`,
  ]) {
    const { inShell, contents } = workplace();
    const { status, stderr } = inShell(script, ['export', ...flags]);
    expect([status, stderr, contents()], script).toEqual([
      0,
      expect.stringMatching(/^tracedrop: Wrote 7 files.*\n$/),
      files,
    ]);
  }
});

test.for([[[...MSEED, '--output=-']], [[...MSEED, '--highpass=1', '--channel=Z']], [['--to=wav', '--channel=H']]])(
  '%j goes through a copy, says so, and removes it',
  ([flags]) => {
    const { run, contents, root } = workplace();
    const { status, stdout, stderr } = run(['export', '-', ...flags], {
      input: CARD,
      encoding: 'buffer',
      env: { TMPDIR: root },
    });
    expect([status, String(stderr)]).toEqual([0, expect.stringContaining(`copied to a temporary file in ${root}`)]);
    expect({ printed: hashOf(stdout), files: contents() }).toEqual(fromFile(flags));
  },
);

test('a pipe that ends early is exported, with a notice', () => {
  for (const input of [CARD.slice(0, 100_000), CARD.slice(0, 18e6)])
    expect(workplace().run(['export', '-', ...MSEED], { input })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('The pipe did not bring the whole recording.'),
    });
});

test.for([
  [['export', '-', ...MSEED], new Uint8Array(0), /holds no recording[^]*empty/],
  [['export', '-', ...MSEED], gzipSync(CARD, { level: 0 }), /holds no recording[^]*gzip/],
  [['export', '-', '--to=mseed'], CARD, /Add --station/],
  [['export', '-', ...MSEED, '--start-time=2030-01-01'], CARD, /no samples.* to 2024-03-01 12:05:00/],
  [['export', '-', ...MSEED, '--logfile=out/OBS1/2024-03-01-H.mseed'], CARD, /two outputs/],
  [['info', '-', '--quick'], CARD, /a pipe does not allow/],
])('%j of a pipe is refused, and leaves nothing', ([args, input, message]) => {
  const { run, root } = workplace();
  expect(run(args, { input, env: { TMPDIR: root } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(root)).toEqual([]);
});

test('check reads a pipe too', () => {
  const { stdout } = workplace().run(['check', '-', '--json'], { input: cardOf(3) });
  expect(JSON.parse(stdout).recordings).toMatchObject([{ name: 'stdin', provisional: false }]);
});

test.for([[[...MSEED, '--output=%C']], [['--to=csv', '--channel=H']]])(
  'Ctrl-C ends %j while the writer of its FIFO is silent, and leaves nothing',
  async ([flags]) => {
    const { start, root, temporaryFile } = workplace();
    const fifo = join(workplace().root, 'fifo');
    execFileSync('mkfifo', [fifo]);
    const appears = temporaryFile();
    const { child, ended } = start(['export', fifo, ...flags], { TMPDIR: root });
    const writer = createWriteStream(fifo).on('error', () => undefined);
    await Promise.all([appears, new Promise((written) => writer.write(CARD.subarray(0, 18e6), written))]);
    child.kill('SIGINT');
    expect([(await ended).status, readdirSync(root)]).toEqual([130, []]);
    writer.destroy();
  },
);

test('it ends with the recording, and does not wait for the rest of the card', async () => {
  const { child, ended } = workplace().start(['export', '-', ...MSEED]);
  child.stdin.write(joined(CARD, new Uint8Array(6e6)));
  expect(await ended).toEqual({ status: 0, stderr: expect.stringMatching(/^tracedrop: Wrote 4 files.*\n$/) });
});
