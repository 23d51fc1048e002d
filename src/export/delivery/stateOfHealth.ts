import type { Engine } from '../../engine/engine';
import { uncorrect } from '../../model/correction';
import type { Recording } from '../../model/recording';
import { SECOND_US, type Span } from '../../model/time';
import { Encoding } from '../../parsers/miniseedWriter';
import { bandsOf } from '../mseed/codes';
import type { Series } from '../mseed/series';
import type { StripSource } from '../strips/readStrips';
import { type ChannelStrip, Row, ROW_SIZE, type Strip } from '../strips/strip';
import { simplestNear } from '../strips/stripClock';

/** The second and third letter of the code, by the id that formats give these readings. */
const LETTERS = new Map(
  Object.entries({ battery: 'EP', humidity: 'II', temperature: 'KI', mass1: 'M1', mass2: 'M2', mass3: 'M3' }),
);
const INTERVALS_MEASURED = 33;
const PERIOD_ROUNDING = 0.01;

/** Readings state no rate, so it is the usual time between the first few. Undefined for a single one. */
async function periodOf(engine: Engine, recording: string, channel: string): Promise<number | undefined> {
  const intervals: number[] = [];
  let before = Infinity;
  for await (const { times } of engine.read({ recording, channel }, 'instrument')) {
    for (const time of times) {
      if (time > before) intervals.push(time - before);
      before = time;
    }
    if (intervals.length >= INTERVALS_MEASURED) break;
  }
  const median = intervals.sort((a, b) => a - b)[intervals.length >> 1];
  return median && simplestNear(median / SECOND_US, PERIOD_ROUNDING);
}

/** A recording's state of health, on the clock and with the flags of one of its signals. */
export async function healthSeries(engine: Engine, recording: Recording, signal: Series): Promise<Series[]> {
  const all: Series[] = [];
  for (const channel of recording.channels) {
    const letters = channel.sampling === 'irregular' && LETTERS.get(channel.id);
    const periodS = letters && (await periodOf(engine, recording.id, channel.id));
    if (!periodS) continue;
    all.push({
      ...signal,
      channel,
      source: engine.source({ recording: recording.id, channel: channel.id }, signal.source.base.clock),
      samples: channel.stats.samples,
      codes: { ...signal.codes, channel: bandsOf(1 / periodS)[0] + letters },
      rateHz: 1 / periodS,
      wholeEncoding: Encoding.steim2,
    });
  }
  return all;
}

/** Each reading keeps its own time. One within half a period of the last is left out, since records would overlap. */
async function stripOf(
  { source, rateHz }: StripSource,
  window: Span | undefined,
  signal?: AbortSignal,
): Promise<Strip> {
  const { clock, correction } = source.base;
  const step = SECOND_US / rateHz;
  const [readings, rows]: [number[], number[]] = [[], []];
  let before = -Infinity;
  for await (const { times, values } of source.storedRows(window)) {
    signal?.throwIfAborted();
    for (const [i, time] of times.entries()) {
      if (Math.abs(time - before) < step / 2) continue;
      before = time;
      const row = Array.from({ length: ROW_SIZE }, () => 0);
      row[Row.first] = readings.push(Number(values[i])) - 1;
      row[Row.date] = Math.round(time);
      row[Row.step] = step;
      row[Row.rate] = rateHz;
      row[Row.shift] = clock === 'utc' ? time - uncorrect(correction, time) : 0;
      rows.push(...row);
    }
  }
  return { values: Float64Array.from(readings), clock: Float64Array.from(rows) };
}

/** As `readStrips`, for a day of readings. They are read side by side, so that they share each chunk that is decoded. */
export async function* readingStrips(
  sources: readonly StripSource[],
  window: Span | undefined,
  signal?: AbortSignal,
): AsyncGenerator<ChannelStrip> {
  const strips = await Promise.all(sources.map((one) => stripOf(one, window, signal)));
  for (const [channel, strip] of strips.entries()) yield { channel, strip, last: true };
}
