import type { Engine } from '../engine/engine';
import type { Rows } from '../engine/rows';
import { scaledValue, scaleOf } from '../model/channel';
import { groupBy, sumOf } from '../model/collections';
import { axisOn } from '../model/recording';
import { listed } from '../model/wording';
import { choose, type Chosen, countedRows, noSamples, rowsOf, samplesCounter } from './chosen';
import { csvLines, csvTable } from './csv';
import { type ExportJob, safeName, writeText } from './job';
import type { ExportRequest } from './request';
import { estimateByTrial } from './trial';

const TIME_CHARACTERS = { time: 27, frames: 9 };
/** A filter leaves no round numbers. */
const FILTERED_CHARACTERS = 18.5;

export function csvJob(engine: Engine, request: ExportRequest, name: string | undefined): ExportJob {
  const { units, clock } = request;
  const recording = engine.recording(request.recording);
  const all = choose(engine, recording, request, clock);
  const axis = axisOn(recording, clock);
  const only = all.length === 1 ? all[0] : undefined;
  const file = name ?? `${safeName(only ? `${recording.name}-${only.channel.id}` : recording.name)}.csv`;
  const alike = [
    ...groupBy(all, ({ channel, samples }) => `${channel.rate} ${channel.stats.span?.start} ${samples}`).values(),
  ];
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
        rows: countedRows(rowsOf(chosen, controls.signal), (samples) => {
          if (samples > 0) unseen.delete(chosen.channel.id);
          count(samples);
        }),
      }));
      const text = only ? csvLines(columns[0]!.rows, axis, columns[0]!.scale) : csvTable(columns, axis);
      await writeText(output, file, text, controls.signal);
      return unseen.size > 0 ? [noSamples(recording, listed([...unseen]), clock, request.window).message] : [];
    },
  };
}
