import type { Engine } from '../../engine/engine';
import { noSamples } from '../../export/chosen';
import { type ExportJob, type Output, writeText } from '../../export/job';
import { pack } from '../../export/mseed/mseedJob';
import { fileName } from '../../export/mseed/names';
import { type Series, seriesOf } from '../../export/mseed/series';
import { auxLines, DEBUG_TITLES, logText, stampLines } from '../../export/mseed/sideFiles';
import type { ExportRequest, MseedOptions } from '../../export/request';
import { type ChannelStrip, cropStrip, type Strip } from '../../export/strips/strip';
import { stripClock } from '../../export/strips/stripClock';
import { isBig } from '../../model/samples';
import type { Recording } from '../../model/recording';
import type { Span } from '../../model/time';
import { typedSkewText } from '../../model/typedSkew';
import { listed, plainRate } from '../../model/wording';
import { FORMATS } from '../../parsers/formats';
import type { PipeInput } from './pipeInput';
import { Readings } from './readings';
import { type Batch, SinglePass } from './singlePass';

/** The columns of `--auxfile`. */
const AUX_TRACKS = ['temperature', 'humidity', 'battery'];
const TIME_FIELD = /%[ymdhisj]/;

export type PipedJob = Pick<ExportJob, 'files' | 'notices' | 'codes' | 'run'>;

export function sideFilesOf({ auxFile, debugFile, logFile }: MseedOptions): string[] {
  return [auxFile, debugFile, logFile].filter((name) => name !== undefined);
}

/** A pipe gives no other sign that the program which fed it failed. */
export function cutNotices({ findings }: Recording): string[] {
  const cut = findings.filter(({ kind, incompleteCopy }) => kind === 'truncated' || incompleteCopy);
  return cut.map(({ message }) => `The pipe did not bring the whole recording. ${message}`);
}

/**
 * Plans miniSEED from the start of a pipe, which `engine` has scanned, to be written in one pass. Gives nothing where
 * one pass would not give the bytes that a file gives.
 */
export function pipedMseedJob(
  engine: Engine,
  request: ExportRequest<MseedOptions>,
  pipe: PipeInput,
): PipedJob | undefined {
  const { options, window } = request;
  const { template, auxFile, logFile } = options;
  const start = engine.recording(request.recording);
  if (request.filters?.some(Boolean)) return undefined;
  const { series, clock, notices } = seriesOf(engine, start, request);
  const names = new Set(series.map(({ codes }) => fileName(template, codes, 0)));
  // Channels that share a file are written one after the other, and a rate that is not nominal is measured over all.
  if (
    names.size < series.length ||
    series.some(({ channel, rateHz }) => rateHz !== channel.rate || channel.stats.samples === 0)
  )
    return undefined;

  return {
    files: [...(TIME_FIELD.test(template) ? [] : names), ...sideFilesOf(options)],
    notices: [...notices, typedSkewText(start, clock) ?? []].flat(),
    async run(output, controls) {
      const pass = new SinglePass(FORMATS.find(({ id }) => id === start.format)!, pipe.source, pipe.head);
      const readings = new Readings(auxFile === undefined ? [] : AUX_TRACKS, series[0]!.source.base);
      const batches = withSideFiles(pass.samples(), series[0]!, readings, options, output);
      const written = await pack([series], options, output, controls, (_, span) => stripsOf(batches, series, span));

      pass.engine.stations.set(start.id, start.sheet ?? {});
      const recording = pass.engine.recording(start.id);
      const unread = recording.findings.find(({ kind }) => kind === 'unreadable');
      if (unread) throw new Error(unread.message);
      if (written.size === 0) throw noSamples(recording, listed(request.channels), clock, window);
      const twice = sideFilesOf(options).find((name) => written.has(name));
      if (twice) throw new Error(`${twice} is named for two outputs.`);
      if (auxFile !== undefined) await writeText(output, auxFile, auxLines(readings, recording, clock));
      if (logFile !== undefined)
        await writeText(output, logFile, [logText(recording, series, notices, written.values())]);
      return [
        ...cutNotices(recording),
        ...rateNotices(series[0]!, seriesOf(pass.engine, recording, request).series[0]!),
      ];
    },
  };
}

function rateNotices(written: Series, measured: Series): string[] {
  if (written.rateHz === measured.rateHz) return [];
  return [
    `Records state ${plainRate(written.rateHz)}, as at the start of the pipe, and each starts at its right time. Over the whole recording the timestamps give ${plainRate(measured.rateHz)}, which an export from a file would state.`,
  ];
}

/** Passes the batches on, after writing their timestamps and keeping their readings. */
async function* withSideFiles(
  batches: AsyncIterable<Batch>,
  first: Series,
  readings: Readings,
  { debugFile }: MseedOptions,
  output: Output,
): AsyncGenerator<Batch> {
  if (debugFile !== undefined) await writeText(output, debugFile, [DEBUG_TITLES]);
  let samples = 0;
  for await (const batch of batches) {
    readings.keep(batch);
    if (debugFile !== undefined) {
      const strip = stripOf(batch, first);
      await writeText(output, debugFile, [stampLines(strip, samples)]);
      samples += strip.values.length;
    }
    yield batch;
  }
}

function stripOf(batch: Batch, { source, rateHz }: Series): Strip {
  const { values, records } = batch.get(source.track.timeline.track) ?? { values: new Int32Array(0), records: [] };
  return {
    values: isBig(values) ? Float64Array.from(values, Number) : values,
    clock: stripClock([...records], values.length, source.base, rateHz),
  };
}

async function* stripsOf(
  batches: AsyncIterable<Batch>,
  series: readonly Series[],
  window: Span | undefined,
): AsyncGenerator<ChannelStrip> {
  const strips = (batch: Batch, last: boolean) =>
    series.map((one, channel) => {
      const strip = stripOf(batch, one);
      return { channel, last, strip: window ? cropStrip(strip, window) : strip };
    });
  for await (const batch of batches) yield* strips(batch, false);
  yield* strips(new Map(), true);
}
