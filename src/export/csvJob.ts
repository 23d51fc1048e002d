import type { Engine } from '../engine/engine';
import type { Rows } from '../engine/read/channelSource';
import { scaledValue, scaleOf } from '../model/channel';
import { sumOf } from '../model/collections';
import { axisOn } from '../model/recording';
import { plainLength } from '../model/time';
import { typedSkewOf } from '../model/typedSkew';
import { listed } from '../model/wording';
import {
  choose,
  type Chosen,
  countedRows,
  filterMark,
  noSamples,
  rowsOf,
  samplesCounter,
  scannedTimes,
} from './chosen';
import { csvLines, csvTable } from './csv';
import { type ExportJob, safeName, writeText } from './job';
import type { ExportRequest } from './request';
import { estimateByTrial } from './trial';

const TIME_CHARACTERS = { time: 27, frames: 9 };
/** A filter leaves no round numbers. */
const FILTERED_CHARACTERS = 18.5;

/** Samples share a line within this share of a period. miniSEED 2 stamps to 100 µs, which is that much at 500 Hz. */
const ROW_SHARE = 0.05;

const isEven = ({ source }: Chosen) => Number.isFinite(source.period);

/** By the stamps too, since a channel can change its rate. It is 0 without a channel. */
function shortestPeriod(even: readonly Chosen[]): number {
  let shortest = Infinity;
  for (const { source, window } of even) {
    shortest = Math.min(shortest, source.period);
    for (const { step, count } of scannedTimes(source, window))
      if (count > 1 && step > 0) shortest = Math.min(shortest, step);
  }
  return even.length > 0 ? shortest : 0;
}

/** Groups the channels that will fill the same lines, as far as the scan can tell. A window can cut its end lines in two. */
function onSameLines(all: readonly Chosen[], tolerance: number): Chosen[][] {
  const groups: { start: number; members: Chosen[] }[] = [];
  for (const chosen of all) {
    const [{ start, step } = { start: 0, step: 0 }] = scannedTimes(chosen.source, chosen.window);
    const cut = chosen.window && isEven(chosen) ? 1 : 0;
    const group = groups.find(({ start: other, members: [first] }) => {
      const apart = Math.abs(other - start);
      return (
        first!.channel.rate === chosen.channel.rate &&
        Math.abs(first!.samples - chosen.samples) <= cut &&
        Math.min(apart, Math.abs(apart - cut * step)) <= tolerance
      );
    });
    if (group) group.members.push(chosen);
    else groups.push({ start, members: [chosen] });
  }
  return groups.map(({ members }) => members);
}

export function csvJob(engine: Engine, request: ExportRequest, name: string | undefined): ExportJob {
  const { units, clock } = request;
  const recording = engine.recording(request.recording);
  const all = choose(engine, recording, request, clock);
  const axis = axisOn(recording, clock);
  const only = all.length === 1 ? all[0] : undefined;
  const stem = safeName(only ? `${recording.name}-${only.channel.id}` : recording.name);
  // A comment in the file would trip the programs that read it.
  const skewMark = typedSkewOf(recording, clock) ? '-typed-skew' : '';
  const file = name ?? `${stem}${filterMark(all, request)}${skewMark}.csv`;
  const tolerance = ROW_SHARE * shortestPeriod(all.filter(isEven));
  const alike = onSameLines(all, tolerance);
  const valueBytes = (rows: Rows[], { channel, filter }: Chosen) =>
    sumOf(rows, ({ values }) =>
      sumOf<number | bigint>(
        values,
        (value) => 1 + (filter ? FILTERED_CHARACTERS : String(scaledValue(scaleOf(channel, units), value)).length),
      ),
    );

  return {
    files: [file],
    notices:
      alike.length > 1
        ? [
            'These channels do not share all their times. Nothing is resampled: a cell is empty where its channel has no sample.',
          ]
        : [],
    async estimateBytes() {
      const lines = sumOf(alike, (group) => group[0]!.samples);
      const emptyCells = lines * all.length - sumOf(all, ({ samples }) => samples);
      return lines * (TIME_CHARACTERS[axis] + 1) + emptyCells + (await estimateByTrial(all, valueBytes));
    },
    async run(output, controls) {
      const count = samplesCounter(
        sumOf(all, ({ samples }) => samples),
        controls,
      );
      const unseen = new Set(request.channels);
      const columns = all.map((chosen) => ({
        name: chosen.channel.id,
        scale: scaleOf(chosen.channel, units),
        even: isEven(chosen),
        rows: countedRows(rowsOf(chosen, controls.signal), (samples) => {
          if (samples > 0) unseen.delete(chosen.channel.id);
          count(samples);
        }),
      }));
      let shifted = 0;
      const text = only
        ? csvLines(columns[0]!.rows, axis, columns[0]!.scale)
        : csvTable(columns, axis, tolerance, (shift) => (shifted = Math.max(shifted, shift)));
      await writeText(output, file, text, controls.signal);
      return [
        ...(unseen.size > 0 ? [noSamples(recording, listed([...unseen]), clock, request.window).message] : []),
        ...(shifted > 0
          ? [`Samples up to ${plainLength(shifted, axis)} apart share a row, under the earliest time.`]
          : []),
      ];
    },
  };
}
