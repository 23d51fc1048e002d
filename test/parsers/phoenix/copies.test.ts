import { phoenix } from '../../../src/parsers/phoenix/format';
import { testFormat } from '../../support/formatSuite';
import { continuousFile, ID, nativeFile, randomCounts, randomVolts, recmetaFile, segmentedFile } from './fixtures';

const expectation = (id, samples, whole) => ({
  samples: { [id]: samples },
  findings: whole ? [] : ['truncated'],
  absent: ['corrupt', 'gap', ...(whole ? ['truncated'] : [])],
});

/** The last file holds units of `bytes` with `each` samples, after `before` samples in earlier files. */
const cutInUnits = (file, id, before, bytes, each) => ({
  path: file.path,
  borders: [128, 128 + bytes],
  expected: (length) => {
    const payload = length - 128;
    return expectation(
      id,
      before + each * Math.max(0, Math.floor(payload / bytes)),
      payload >= 0 && payload % bytes === 0,
    );
  },
});

const native = [nativeFile({}, randomCounts(2000)), nativeFile({ sequence: 1 }, randomCounts(1200))];
const continuous = [continuousFile({}, randomVolts(450)), continuousFile({ sequence: 2 }, randomVolts(500))];
const bursts = segmentedFile(
  {},
  [10, 20, 30].map((second) => ({ stamp: ID + second, volts: randomVolts(200, second) })),
);
const BURST_BYTES = 32 + 800;

testFormat(
  phoenix,
  {},
  {
    native: { files: [...native, recmetaFile(['H1'])], cuts: [cutInUnits(native[1], 'H1@2000', 2000, 64, 20)] },
    continuous: { files: continuous, cuts: [cutInUnits(continuous[1], 'ch0@150', 450, 4, 1)] },
    segmented: {
      files: [bursts],
      cuts: [
        {
          path: bursts.path,
          borders: [128, 160, 128 + BURST_BYTES, 160 + BURST_BYTES],
          expected(length) {
            const payload = Math.max(0, length - 128);
            const rest = payload % BURST_BYTES;
            const samples = 200 * Math.floor(payload / BURST_BYTES) + Math.max(0, Math.floor((rest - 32) / 4));
            return expectation('ch0@2400', samples, length >= 128 && rest === 0);
          },
        },
      ],
    },
  },
);
