import type { Engine } from '../../engine/engine';
import type { Rows } from '../../engine/read/channelSource';
import { entryOf, sumOf } from '../../model/collections';
import { SECOND_US } from '../../model/time';
import { listed } from '../../model/wording';
import { Encoding, RecordWriter } from '../../parsers/miniseedWriter';
import { noSamples, samplesCounter, scannedTimes } from '../chosen';
import { type ExportJob, type JobControls, type Output, writeText } from '../job';
import type { ExportRequest, MseedOptions } from '../request';
import { follows } from '../../model/rate';
import { filteredStrips } from '../strips/filteredStrips';
import { readStrips } from '../strips/readStrips';
import { MARGIN_SAMPLES, resampleStrips } from '../strips/resample';
import { type ChannelStrip, cropStrip } from '../strips/strip';
import { estimateByTrial } from '../trial';
import { checkTemplate, cutAfter, fileName, YEARS } from './names';
import { Packer, PLAIN_SAMPLES, RECORD_BYTES } from './packer';
import { type Series, seriesOf } from './series';
import { Shelf } from './shelf';
import { auxLines, debugLines, logText } from './sideFiles';

/** The files that a channel goes to, and how many of its records will be cut short. */
function layOut({ source, window, codes, channel }: Series, { template, cutS }: MseedOptions) {
  const names = new Map<number, string>();
  let gaps = 0;
  let due: number | undefined;
  for (const { start, step, count } of scannedTimes(source, window)) {
    if (!(start >= YEARS.start && start + count * step <= YEARS.end))
      throw new Error(
        `${channel.id} has times outside the years 1900 to 2100, which miniSEED cannot hold. Choose a window.`,
      );
    if (!follows(start, due ?? start, step)) gaps += 1;
    due = start + count * step;
    for (let sample = 0; sample < count; ) {
      const timeUs = Math.round(start + sample * step);
      const untilUs = cutAfter(timeUs, cutS);
      entryOf(names, untilUs, () => fileName(template, codes, timeUs));
      sample = Math.max(sample + 1, Math.ceil((untilUs - 0.5 - start) / step));
    }
  }
  return { names: [...new Set(names.values())], shortRecords: gaps + names.size };
}

export function trialBytes(rows: Rows[], { wholeEncoding, codes, filter }: Series): number {
  const all = rows.flatMap(({ values }) => Array.from<number | bigint, number>(values, Number));
  if (wholeEncoding !== Encoding.steim2) {
    const doubles =
      wholeEncoding === undefined && (filter || all.some((value) => !Object.is(Math.fround(value), value)));
    return ((doubles ? 2 : 1) * all.length * RECORD_BYTES) / PLAIN_SAMPLES;
  }
  const writer = new RecordWriter({ codes, rateHz: 1, encoding: wholeEncoding, recordBytes: 512 });
  const [values, record] = [Int32Array.from(all), new Uint8Array(writer.recordBytes)];
  let bytes = 0;
  // The trial uses short records, so that its last one wastes little. Their headers are not counted.
  for (let from = 0; from < values.length; bytes += writer.recordBytes - 64)
    from += writer.write(record, 0, { sequence: 1, startUs: 0 }, { values, from, to: values.length });
  return bytes;
}

async function* stripsOf(
  group: readonly Series[],
  resample: boolean,
  read: typeof readStrips,
  signal?: AbortSignal,
): AsyncGenerator<ChannelStrip> {
  const { source, filtered, window } = group[0]!;
  const marginUs = resample ? (2 * MARGIN_SAMPLES * SECOND_US) / Math.min(...group.map(({ rateHz }) => rateHz)) : 0;
  const wide = window && { start: window.start - marginUs, end: window.end + marginUs };
  const strips = filtered ? filteredStrips(group[0]!, filtered(wide, signal), wide, signal) : read(group, wide, signal);
  if (!resample) {
    yield* strips;
    return;
  }
  const grids = group.map(({ rateHz, wholeEncoding }) => ({ rateHz, whole: wholeEncoding !== undefined }));
  for await (const item of resampleStrips(strips, grids, source.executor, signal))
    yield window ? { ...item, strip: cropStrip(item.strip, window) } : item;
}

/** Writes each group's records, and gives the files. `read` yields the samples that no filter changes. */
export async function pack(
  groups: readonly Series[][],
  options: MseedOptions,
  output: Output,
  controls: JobControls,
  read = readStrips,
) {
  const shelf = new Shelf(options.template, options.cutS);
  const count = samplesCounter(
    sumOf(groups.flat(), ({ samples }) => samples),
    controls,
  );
  for (const group of groups) {
    const packers = new Map<number, Packer>();
    for await (const { channel, strip, last } of stripsOf(group, options.resample ?? false, read, controls.signal)) {
      const packer = entryOf(
        packers,
        channel,
        () => new Packer(group[channel]!, shelf.targetFor(group[channel]!.codes)),
      );
      count(strip.values.length);
      packer.add(strip);
      while (packer.writeRecord(last)) if (shelf.isFull) await shelf.flush(output);
      if (last) packers.delete(channel);
    }
  }
  await shelf.flush(output);
  return shelf.files;
}

export function mseedJob(engine: Engine, request: ExportRequest<MseedOptions>): ExportJob {
  const { options, window } = request;
  const { auxFile, debugFile, logFile } = options;
  checkTemplate(options.template);
  const recording = engine.recording(request.recording);
  const { series, clock, notices } = seriesOf(engine, recording, request);
  const layouts = series.map((one) => layOut(one, options));
  const names = layouts.flatMap((layout) => layout.names);
  const nothing = () => noSamples(recording, listed(request.channels), clock, window);
  if (names.length === 0) throw nothing();
  const files = [...new Set(names)];
  const shared = files.length < names.length;
  for (const name of [auxFile, debugFile, logFile]) {
    if (name === undefined) continue;
    if (files.includes(name)) throw new Error(`${name} is named for two outputs.`);
    files.push(name);
  }
  // Channels that share a file are written one after the other, so that its bytes do not depend on the reading.
  const groups = shared || series.some(({ filter }) => filter) ? series.map((one) => [one]) : [series];

  return {
    files,
    notices,
    codes: series.map(({ codes }) => codes),
    async estimateBytes() {
      const bytes = await estimateByTrial(series, trialBytes);
      const records = bytes / RECORD_BYTES + sumOf(layouts, ({ shortRecords }) => shortRecords) / 2;
      return RECORD_BYTES * Math.max(names.length, Math.round(records));
    },
    async run(output, controls) {
      const { signal } = controls;
      const written = await pack(groups, options, output, controls);
      if (written.size === 0) throw nothing();
      if (auxFile !== undefined) await writeText(output, auxFile, auxLines(engine, recording, clock), signal);
      if (debugFile !== undefined) await writeText(output, debugFile, debugLines(series[0]!, signal), signal);
      if (logFile !== undefined)
        await writeText(output, logFile, [logText(recording, series, notices, written.values())]);
      return [];
    },
  };
}
