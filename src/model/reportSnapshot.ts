import * as v from 'valibot';
import { finiteNumber, jsonObject, numberWhere, texts } from './schema';
import { LEVELS } from './verdict';

/** The characters that stand for heights, lowest first. */
export const HEIGHTS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** A column without data, which no line may bridge. */
export const BLANK = ' ';
/** A column between two samples. */
export const BETWEEN = '.';
/** Positions along a sparkline run from 0 to this. */
export const PARTS = 1000;

const STRETCH = { start: finiteNumber, end: finiteNumber };

const SparklineSchema = jsonObject({
  name: v.string(),
  unit: v.string(),
  /** The values of the highest and the lowest of `HEIGHTS`, in words. */
  high: v.string(),
  low: v.string(),
  /** A character for each column: its greatest value, and its least. */
  top: v.string(),
  bottom: v.string(),
  faults: v.array(jsonObject({ level: v.picklist(LEVELS), ...STRETCH })),
  /** Where it leaves the scale, which is that of the deployed window. */
  offScale: v.optional(v.array(jsonObject({ side: v.picklist(['above', 'below']), ...STRETCH }))),
});

/** One channel's envelope over the whole recording. */
export type Sparkline = v.InferOutput<typeof SparklineSchema>;

const levels = v.pipe(v.array(finiteNumber), v.minLength(2), v.maxLength(200));
const period = numberWhere((seconds) => seconds > 1e-9 && seconds < 1e12, 'a period in seconds');

const NoiseSummarySchema = jsonObject({
  name: v.string(),
  /** Of the amplitude: `m/s²`. */
  unit: v.string(),
  /** What it is made of, in words. */
  windows: v.string(),
  /** The levels lie evenly between these periods, on a logarithmic axis. They are in dB. */
  shortest: period,
  longest: period,
  p10: levels,
  p50: levels,
  p90: levels,
});

/** The percentiles of one channel's noise density. */
export type NoiseSummary = v.InferOutput<typeof NoiseSummarySchema>;

const MAX_PERIODS = 200;
/** For each period a value and its standard error, or null where it is unknown. */
const estimates = v.array(v.nullable(v.tuple([finiteNumber, finiteNumber])));
const CurveSchema = jsonObject({ rho: estimates, phase: estimates });

const SoundingSummarySchema = jsonObject({
  periods: v.pipe(v.array(period), v.minLength(1), v.maxLength(MAX_PERIODS)),
  good: v.array(v.boolean()),
  xy: CurveSchema,
  yx: CurveSchema,
  /** How far it is good, and what it rests on. */
  statements: texts,
});

export type SoundingSummary = v.InferOutput<typeof SoundingSummarySchema>;

const FactSectionSchema = v.union([
  jsonObject({ title: v.string(), facts: v.array(jsonObject({ label: v.string(), value: v.string() })) }),
  v.pipe(
    jsonObject({ title: v.string(), facts: v.undefined(), columns: texts, rows: v.array(texts) }),
    v.transform(({ facts: _, ...table }) => table),
  ),
]);

export const ReportSnapshotSchema = jsonObject({
  /** At even distances along the sparklines, in words. */
  times: texts,
  /** The parts of the sparklines that lie outside the deployed window. */
  outside: v.optional(v.array(jsonObject(STRETCH))),
  signals: v.array(SparklineSchema),
  housekeeping: v.array(SparklineSchema),
  noise: v.optional(v.array(NoiseSummarySchema)),
  /** What the noise was made from. While that stays the same, it is not read again. */
  noiseBasis: v.optional(v.string()),
  sounding: v.optional(SoundingSummarySchema),
  /** Housekeeping with too little to draw, in words. */
  readings: texts,
  findings: v.array(jsonObject({ severity: v.string(), kind: v.string(), message: v.string() })),
  setup: v.array(FactSectionSchema),
  notes: texts,
  /** What there was no room for: `3 channels`. */
  omitted: texts,
});

/** What a report shows of a recording besides its row. It needs no card, and a small one is kept with the row. */
export type ReportSnapshot = v.InferOutput<typeof ReportSnapshotSchema>;
