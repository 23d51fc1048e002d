import { DEFAULT_READ_BYTES } from '../../io/disk';

const KIB = 1024;
const MIB = 1024 * KIB;

/** Sizes that trade speed for memory. No result depends on them, which tests check with tiny ones. */
export interface Tuning {
  /** The length of a piece. Small data gets small pieces, so that a preview has places to look at. */
  partBytes(totalBytes: number): number;
  /** The finest level of the summary, given how much data is open. */
  binSamples(openBytes: number): number;
  /** Seek points lie about this far apart. */
  chunkBytes: number;
  readBytes: number;
  /** A job has at least `jobBytes`, more where reading is fast, and at most `jobPieces` pieces. */
  jobBytes: number;
  jobPieces: number;
  /** However few the workers, this many of a scan's jobs are under way at once, unless the card is the limit. */
  quickJobsAtOnce: number;
  /** A scan that is faster than any card takes every core, so it waits for this long after each zoom or pan. */
  restMs: number;
  /** Below this, a scan is over before a preview would be. */
  previewAboveBytes: number;
  spotBytes: number;
  /** Decoded samples kept for zooming and panning. */
  cacheBytes: number;
  /** The most that one lane reads to sharpen its picture. */
  refineBytes: number;
  /** The most that one request for spans reads ahead of the scan. */
  aheadBytes: number;
  /** Reading this much more than a span needs costs about what another seek does. */
  slackBytes: number;
  /** How many unclaimed files are looked at before the first picture. The rest follow during the scan. */
  firstLookFiles: number;
  /** With more files than this, the first picture is made from a few of them. */
  filePreviewAboveFiles: number;
}

const BIN_BUDGET_BYTES = 64 * MIB;
/** Unless the samples are wider than 32 bits. */
const BYTES_PER_BIN = 8;
/** More bins than this slow the scan, which must post, draw and store them all. */
const ENOUGH_BINS = 400_000;
/** But bins wider than this make a zoom read too much, so they are used only to keep to the budget. */
const QUICK_TO_REFINE_SAMPLES = 512;
const TYPICAL_BYTES_PER_SAMPLE = 3;

function powerOfTwoFrom(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}

export const DEFAULT_TUNING: Tuning = {
  partBytes: (totalBytes) => powerOfTwoFrom(Math.min(32 * MIB, Math.max(MIB, totalBytes / 256))),
  binSamples(openBytes) {
    const samples = openBytes / TYPICAL_BYTES_PER_SAMPLE;
    const enough = Math.min(QUICK_TO_REFINE_SAMPLES, samples / ENOUGH_BINS);
    return powerOfTwoFrom(Math.max(128, enough, (samples * BYTES_PER_BIN) / BIN_BUDGET_BYTES));
  },
  chunkBytes: 512 * KIB,
  readBytes: DEFAULT_READ_BYTES,
  jobBytes: 16 * MIB,
  jobPieces: 64,
  quickJobsAtOnce: 1,
  restMs: 0,
  previewAboveBytes: 48 * MIB,
  spotBytes: 16 * KIB,
  cacheBytes: 48 * MIB,
  refineBytes: 64 * MIB,
  aheadBytes: 128 * MIB,
  slackBytes: 128 * KIB,
  firstLookFiles: 200,
  filePreviewAboveFiles: 4000,
};

/**
 * A browser passes a file's bytes through three threads, which sleep and wake at each step unless several streams keep
 * them busy. With eight, reading takes a third less processor time than with two.
 */
export const BROWSER_TUNING: Partial<Tuning> = { quickJobsAtOnce: 8, restMs: 250 };
