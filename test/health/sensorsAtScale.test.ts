import { expect, test } from 'vitest';
import { madeFile } from '../../bench/cards/card';
import { KINDS } from '../../bench/cards/kinds';
import { examine } from '../../src/health/examine';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { FRAME } from '../../src/parsers/kum6d6/frames';
import { BLOCK_BYTES } from '../../src/parsers/kum6d6/header';
import { FrameWriter, makeHeader } from '../../src/parsers/kum6d6/writer';
import { MB, unscannedCard } from '../engine/scale/cards';
import { copy, hiss, simulate, START_US } from '../support/station';

const RATE_HZ = 250;
/** A block is played again and again. With four frames a minute besides its samples, this one fills whole sectors. */
const BLOCK_MINUTES = 16;
const MINUTE_BYTES = 16 * (4 + 60 * RATE_HZ);
const BLOCKS = Math.round((126_000 * MB) / (BLOCK_MINUTES * MINUTE_BYTES));
const HEADER = makeHeader({ timeUs: START_US, rateHz: RATE_HZ });

function blockOf({ events = [], degrees = 0.2 }) {
  const { channels } = simulate({ rateHz: RATE_HZ, hours: BLOCK_MINUTES / 60, storm: 1, events });
  const writer = new FrameWriter(HEADER);
  const angle = (degrees * Math.PI) / 180;
  for (let minute = 0; minute < BLOCK_MINUTES; minute++)
    writer
      .timestamp(0)
      .housekeeping(14.6, 20, 2.5)
      .shorts(FRAME.stageAcceleration, 16384 * Math.sin(angle), 0, 16384 * Math.cos(angle))
      .samples(60 * RATE_HZ, (i, channel) => channels[channel][i]);
  return writer.take();
}

const sound = blockOf({});

/** A year of four channels at 250 Hz, with a fault in the tenth that starts at the share `from`. */
function yearWith(fault, from) {
  const faulty = blockOf(fault);
  const ending = new FrameWriter(HEADER);
  const seconds = BLOCKS * BLOCK_MINUTES * 60;
  const second = ending.finish(START_US + seconds * 1e6, { written: seconds * RATE_HZ });
  second.address += (BLOCKS * sound.length) / BLOCK_BYTES;
  const [head, tail] = [new FrameWriter(HEADER).file(second), ending.take()];
  const blockAt = (block) => {
    const bytes = block >= from * BLOCKS && block < (from + 0.1) * BLOCKS ? faulty : sound;
    const view = new DataView(bytes.buffer);
    for (let minute = 0; minute < BLOCK_MINUTES; minute++)
      view.setUint32(minute * MINUTE_BYTES + 4, 60 * (block * BLOCK_MINUTES + minute));
    if (fault.spike && bytes === faulty) view.setInt32(8 * MINUTE_BYTES + 64 + 12, 2 * (2e7 + block));
    return bytes;
  };
  const sizes = [head.length, ...Array(BLOCKS).fill(sound.length), tail.length];
  const file = madeFile('OBS.6d6', sizes, (index) => (index === 0 ? head : index > BLOCKS ? tail : blockAt(index - 1)));
  return { files: [file] };
}

async function quickVerdict(card) {
  const { engine, work } = await unscannedCard(card);
  const [{ id }] = engine.recordings();
  const examination = await examine(engine, id);
  const { verdict } = judge(engine.recording(id), examination, DEFAULT_THRESHOLDS);
  return { ...verdict, bytes: work.bytes, faults: verdict.reasons.filter(({ level }) => level !== 'note') };
}

test.each([
  ['electronic-noise', ['Y'], { events: [hiss(['Y'], { size: 5e4, colour: 'pink' })] }, 0.9],
  ['copy', ['X', 'Y'], { events: [copy('X', 'Y')] }, 0.13],
  ['bursts', ['Z'], { spike: true }, 0.52],
  ['toppled', ['X', 'Y', 'Z'], { degrees: 40 }, 0.71],
])(
  '%s in a tenth of 126 GB is in the quick verdict, which reads under 300 MB',
  async (check, channels, fault, from) => {
    const { provisional, faults, bytes } = await quickVerdict(yearWith(fault, from));
    expect({ provisional, faults }).toMatchObject({ provisional: true, faults: [{ check, channels }] });
    expect(bytes).toBeLessThan(300 * MB);
    const { start, end } = faults[0].places[0].span;
    const [first, last] = [start, end].map((time) => (time - START_US) / (BLOCKS * BLOCK_MINUTES * 60e6));
    // The limit allows for narrowing down one edge fully. A tilt is placed by the even windows alone.
    const tolerance = check === 'electronic-noise' ? 0.001 : 0.025;
    expect(Math.max(Math.abs(first - from), Math.abs(last - from - 0.1))).toBeLessThan(tolerance);
  },
);

test.each(['6d6', 'bds', 'buoy'])('a large sound card of %s is checked within the same limit', async (kind) => {
  const gigabytes = kind === 'buoy' ? 1 : 126;
  const { faults, checked, bytes } = await quickVerdict(KINDS[kind].make({ bytes: 1000 * gigabytes * MB }));
  expect(faults).toEqual([]);
  expect(checked).toContainEqual(expect.stringMatching(/^electronic noise on .* \(22 windows\)/));
  expect(bytes).toBeLessThan(300 * MB);
});
