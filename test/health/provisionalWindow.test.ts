import { expect, test } from 'vitest';
import { madeFile } from '../../bench/cards/card';
import { viewOf } from '../../src/io/bytes';
import { FrameWriter, makeHeader } from '../../src/parsers/kum6d6/writer';
import { MB, unscannedCard } from '../engine/scale/cards';
import { probeEdges } from '../../src/health/deployment/found';
import { deploymentOf } from '../../src/health/examine';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { countingReads, listingOf, makeEngine } from '../support/engine';
import { kumFile, seedFiles, simulate } from '../support/station';

const random = seededRandom(3);
const HANDLING = { deck: 95, descent: 50, wait: 200, ascent: 55, after: 30 };
const crew = (seconds, _, value) => (seconds < 600 || seconds > 48 * 3600 - 400 ? 2e8 * gaussian(random) : value);

/** As on a large card, pieces are far longer than what is read of them. */
const TUNING = { partBytes: () => 2 ** 20, spotBytes: 1024, slackBytes: 4096, chunkBytes: 4096, readBytes: 4096 };

test.for([
  ['an ocean-bottom station', () => [kumFile(simulate({ hours: 48, rateHz: 5, handling: HANDLING }))]],
  ['a land station', () => seedFiles(simulate({ hours: 48, rateHz: 5, sample: crew }), { X: 'BHE', Z: 'BHZ' })],
])('the window of %s is known from a small part of it, and hardly moves with the scan', async ([, filesOf]) => {
  const files = filesOf();
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource, tuning: TUNING });
  engine.pause();
  const [id] = await engine.open(listingOf(files));
  const before = counts.bytes;
  await probeEdges(engine, engine.recording(id));
  const early = deploymentOf(engine, engine.recording(id));
  expect(counts.bytes - before).toBeLessThan(0.25 * files.length * files[0].bytes.length);

  engine.resume();
  await engine.settled();
  const final = deploymentOf(engine, engine.recording(id));
  expect([early.source, final.source]).toEqual(['found', 'found']);
  for (const edge of ['start', 'end']) expect(Math.abs(early.span[edge] - final.span[edge])).toBeLessThan(5 * 60e6);
});

/** A year at 250 Hz, made as it is read. A block of 106 s fills whole sectors. */
function yearCard([launch, landing, level, release, surface], blocks) {
  const first = makeHeader({ rateHz: 250 });
  const blockOf = (celsius, hydrophone, seismometer) => {
    const writer = new FrameWriter(first);
    const start = writer.offset;
    const stamps = Array.from({ length: 106 }, (_, second) => {
      const at = writer.offset - start;
      writer.timestamp(0);
      if (second % 20 === 0) writer.housekeeping(14.6, 18, celsius).recordingId();
      writer.samples(250, (_, channel) => (channel === 0 ? hydrophone : seismometer)());
      return at;
    });
    return { bytes: writer.take(), stamps };
  };
  const [railed, noise] = [() => 2 ** 31 - 2, (size) => () => size * gaussian(random)];
  const [deck, water] = [blockOf(18, noise(100), noise(3e8)), blockOf(2.4, railed, noise(3e8))];
  const [waiting, site] = [blockOf(2.4, noise(5e4), railed), blockOf(2.4, noise(5e4), noise(5e4))];
  const stamped = (block) => {
    const stage = [launch, landing, level, release, surface, Infinity].findIndex((end) => block < end);
    const { bytes, stamps } = [deck, water, waiting, site, water, deck][stage];
    for (const [second, at] of stamps.entries()) viewOf(bytes).setUint32(at + 4, block * 106 + second);
    return bytes;
  };
  const ending = new FrameWriter(first);
  const last = ending.finish(first.timeUs + blocks * 106e6, { written: blocks * 106 * 250 });
  last.address += (blocks * site.bytes.length) / 512;
  const [head, tail] = [new FrameWriter(first).file(last), ending.take()];
  const sizes = [head.length, ...Array(blocks).fill(site.bytes.length), tail.length];
  const file = madeFile('OBS.6d6', sizes, (index) => (index === 0 ? head : index > blocks ? tail : stamped(index - 1)));
  return { card: { files: [file], channels: 4 }, timeOf: (block) => first.timeUs + block * 106e6 };
}

test('on 126 GB it takes under 60 MB, and errs only a little, on the short side', async () => {
  const blocks = 296_000;
  const stages = [700, 740, 1500, blocks - 95, blocks - 50];
  const { card, timeOf } = yearCard(stages, blocks);
  const { engine, work } = await unscannedCard(card);
  const [recording] = engine.recordings();
  await probeEdges(engine, recording);
  const { span } = deploymentOf(engine, recording);
  expect(work.bytes).toBeLessThan(60 * MB);
  expect(span.start).toBeGreaterThanOrEqual(timeOf(stages[2]));
  expect(span.start).toBeLessThan(timeOf(1.02 * stages[2]));
  expect(span.end).toBeLessThanOrEqual(timeOf(stages[3]));
  expect(span.end).toBeGreaterThan(timeOf(stages[3] - 3));
});
