import { kum6d6 } from '../../../src/parsers/kum6d6/format';
import { testFormat } from '../../support/formatSuite';
import { closed, filesOf, joined, oldFrames, range, S, sampleAt, seconds, START, writerOf } from './fixtures';

/** `before` bytes precede the first header. */
function fixture(changes, before) {
  const writer = writerOf(changes);
  const frameEnds = [];
  for (const second of range(2, 8)) {
    writer
      .timestamp(second * S)
      .housekeeping(14, 20, 3)
      .recordingId();
    for (let i = 0; i < 50; i++) frameEnds.push(before + writer.samples(1, sampleAt).offset);
  }
  const bytes = joined(new Uint8Array(before).fill(0xeb), closed(writer));
  const headerEnd = Buffer.from(bytes).indexOf('cmnt') + 4;
  const expected = (length) => {
    if (length < headerEnd) return 'skipped';
    const samples = frameEnds.filter((end) => end <= length).length;
    return { samples: { Z: samples }, findings: ['truncated'], absent: ['corrupt', 'gap', 'overlap'] };
  };
  const files = filesOf(bytes);
  return { files, cuts: [{ path: files[0].path, borders: [headerEnd, 512, 1024, 1536, frameEnds[49]], expected }] };
}

function troubled() {
  const writer = seconds(writerOf(), [1, 2, 9, 4, 5]).loss(START, 100);
  seconds(writer, [8, 9]).reboot(START, 12);
  return joined(closed(seconds(writer, range(30, 40))).fill(0, 8192, 11_264), oldFrames());
}

testFormat(
  kum6d6,
  { namesIgnored: true },
  {
    'version 1': fixture({ version: 1 }, 0),
    'card image with three channels': fixture({ names: ['X', 'Y', 'Z'], address: 3 }, 512),
    troubled: { files: filesOf(troubled()) },
  },
);
