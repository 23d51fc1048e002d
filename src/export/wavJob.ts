import type { Engine } from '../engine/engine';
import type { Rows } from '../engine/read/channelSource';
import { applyScale, type Scale, scaleOf, unitText } from '../model/channel';
import { sumOf } from '../model/collections';
import { describeFilter } from '../model/filter';
import { axisOn, type Recording } from '../model/recording';
import { type Clock, isoTime } from '../model/time';
import { typedSkewText } from '../model/typedSkew';
import { counted, listed, plainBytes, plainNumber } from '../model/wording';
import { choose, type Chosen, countedRows, filterMark, noSamples, samplesCounter, scannedTimes } from './chosen';
import { type ExportJob, type Output, safeName } from './job';
import type { ExportRequest, WavOptions } from './request';
import { WAV_SAMPLE_BYTES, wavHeader, wavSamples } from './wav';

/** Sizes are 32-bit numbers, and the header needs room too. */
const MAX_BYTES = 2 ** 32 - 4096;
const MAX_RATE_HZ = 10_000_000;
const BLOCK_SAMPLES = 256 * 1024;
const HEADER_BYTES = 300;

interface Track {
  chosen: Chosen;
  file: string;
  scale: Scale;
  /** A second or a frame. */
  rate: number;
  playedHz: number;
  /** Between samples, on the axis. */
  period: number;
  options: WavOptions;
}

/** How many samples are missing between two times. */
function missing(before: number, time: number, period: number): number {
  return time - before > 1.5 * period ? Math.round((time - before) / period) - 1 : 0;
}

function expectedBytes({ chosen, period, options }: Track): number {
  let [samples, last] = [0, NaN];
  for (const { start, step, count } of scannedTimes(chosen.source, chosen.window)) {
    samples += count + (options.gaps === 'silence' ? missing(last, start, period) : 0);
    last = start + (count - 1) * step;
  }
  return HEADER_BYTES + samples * WAV_SAMPLE_BYTES[options.encoding];
}

function requireRoom({ chosen, options }: Track, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  const remedy = options.gaps === 'silence' ? 'a shorter window, or skip the gaps' : 'a shorter window';
  throw new Error(`${chosen.channel.id} would take ${plainBytes(bytes)}, and WAV ends at 4.29 GB. Choose ${remedy}.`);
}

/** The header states length and scale, so the samples are read once before they are written. */
async function survey(rows: AsyncIterable<Rows>, { scale, period }: Track) {
  const found = { samples: 0, gaps: 0, missing: 0, finite: 0, sum: 0, min: Infinity, max: -Infinity, start: NaN };
  let last = NaN;
  for await (const { times, values } of rows)
    for (let i = 0; i < times.length; i++) {
      const absent = missing(last, times[i]!, period);
      last = times[i]!;
      if (found.samples++ === 0) found.start = last;
      if (absent > 0) found.gaps += 1;
      found.missing += absent;
      const value = applyScale(scale, Number(values[i]));
      if (!Number.isFinite(value)) continue;
      found.finite += 1;
      found.sum += value;
      found.min = Math.min(found.min, value);
      found.max = Math.max(found.max, value);
    }
  return found;
}

type Survey = Awaited<ReturnType<typeof survey>>;

/** The sample value that becomes 0 in the WAV file, and the distance from it that becomes full scale. */
function levelsOf({ sum, finite, min, max }: Survey, { fullScale }: WavOptions): { zero: number; full: number } {
  if (fullScale !== undefined || finite === 0) return { zero: 0, full: fullScale ?? 1 };
  const zero = min === max ? min : Number((sum / finite).toPrecision(12));
  // Rounded up, so that it is short to state and the peak does not clip.
  return { zero, full: Number((1.001 * Math.max(max - zero, zero - min)).toPrecision(4)) || 1 };
}

function statement(track: Track, found: Survey, recording: Recording, clock: Clock): string {
  const axis = axisOn(recording, clock);
  const { chosen, scale, rate, playedHz, options } = track;
  const { zero, full } = levelsOf(found, options);
  const gaps = counted(found.gaps, 'gap');
  const speed = plainNumber(playedHz / rate, 7);
  const pace =
    axis === 'time' ? `${speed === '1' ? '' : `${speed} times `}the recorded rate` : `${speed} frames a second`;
  const clips = options.encoding !== 'float32' && Math.max(found.max - zero, zero - found.min) > full;
  return [
    `${chosen.channel.id} of ${recording.name} from ${axis === 'time' ? isoTime(found.start) : `frame ${found.start}`}.`,
    typedSkewText(recording, clock),
    chosen.filter && `Filter: ${describeFilter(chosen.filter, axis)}.`,
    `Played at ${playedHz} Hz, ${pace}.`,
    `Value${scale.unit && ` in ${unitText(scale)}`} = ${zero} + ${full} * sample, where full scale is 1.`,
    clips && 'Larger values are clipped.',
    found.gaps === 0
      ? 'No gaps.'
      : `${gaps} of ${counted(found.missing, 'sample')} in all, ${options.gaps === 'silence' ? 'filled with silence' : 'skipped'}.`,
    found.finite < found.samples && `${counted(found.samples - found.finite, 'value')} not finite, written as silence.`,
  ]
    .filter(Boolean)
    .join(' ');
}

async function writeSamples(
  rows: AsyncIterable<Rows>,
  track: Track,
  found: Survey,
  output: Output,
  signal?: AbortSignal,
) {
  const { file, scale, period, options } = track;
  const { zero, full } = levelsOf(found, options);
  const levels = new Float64Array(BLOCK_SAMPLES);
  let [filled, last] = [0, NaN];
  const flush = async () => {
    signal?.throwIfAborted();
    await output.write(file, wavSamples(options.encoding, levels.subarray(0, filled)));
    levels.fill(0);
    filled = 0;
  };
  for await (const { times, values } of rows)
    for (let i = 0; i < times.length; i++) {
      for (let silent = options.gaps === 'silence' ? missing(last, times[i]!, period) : 0; silent > 0; silent--)
        if (++filled === BLOCK_SAMPLES) await flush();
      last = times[i]!;
      const level = (applyScale(scale, Number(values[i])) - zero) / full;
      levels[filled] = Number.isFinite(level) ? level : 0;
      if (++filled === BLOCK_SAMPLES) await flush();
    }
  await flush();
}

function trackOf(recording: Recording, chosen: Chosen, request: ExportRequest<WavOptions>): Track {
  const { options, units } = request;
  const { channel, source } = chosen;
  const { rate, period } = source;
  if (!(rate > 0)) throw new Error(`WAV needs evenly spaced samples, which ${channel.id} does not have.`);
  if (Number.isNaN(options.speed)) throw new Error('The speed must be a number.');
  const playedHz = Math.round(rate * options.speed);
  if (!(playedHz >= 1 && playedHz <= MAX_RATE_HZ))
    throw new Error(
      `At this speed ${channel.id} would play at ${plainNumber(rate * options.speed)} Hz, but WAV takes 1 Hz to 10 MHz.`,
    );
  const file =
    options.name?.replace(/%([C%])/g, (_, letter) => (letter === 'C' ? safeName(channel.id) : '%')) ??
    `${safeName(recording.name)}-${safeName(channel.id)}${filterMark([chosen], request)}.wav`;
  return { chosen, file, scale: scaleOf(channel, units), rate, playedHz, period, options };
}

/** One mono file for each channel. */
export function wavJob(engine: Engine, request: ExportRequest<WavOptions>): ExportJob {
  const { options, clock } = request;
  const recording = engine.recording(request.recording);
  const asked = choose(engine, recording, request, clock).map((chosen) => trackOf(recording, chosen, request));
  const tracks = asked.filter(({ chosen }) => chosen.samples > 0);
  const empty = asked.filter((track) => !tracks.includes(track)).map(({ chosen }) => chosen.channel.id);
  const nothing = noSamples(recording, listed(empty), clock, request.window);
  if (tracks.length === 0) throw nothing;
  if (new Set(asked.map(({ file }) => file.toLowerCase())).size < asked.length)
    throw new Error(
      'Each channel gets a WAV file, and two would have the same name. Put %C in it, or export them one by one.',
    );
  for (const track of tracks) requireRoom(track, expectedBytes(track));

  return {
    files: tracks.map(({ file }) => file),
    notices: empty.length > 0 ? [nothing.message] : [],
    estimateBytes: () => Promise.resolve(sumOf(tracks, expectedBytes)),
    async run(output, controls) {
      const count = samplesCounter(2 * sumOf(tracks, ({ chosen }) => chosen.samples), controls);
      const statements = [];
      for (const track of tracks) {
        const { source, filtered, window } = track.chosen;
        const rows = () => countedRows(filtered?.(window, controls.signal) ?? source.rows(window), count);
        const found = await survey(rows(), track);
        if (found.samples === 0) throw noSamples(recording, track.chosen.channel.id, clock, request.window);
        const samples = found.samples + (options.gaps === 'silence' ? found.missing : 0);
        const bytes = samples * WAV_SAMPLE_BYTES[options.encoding];
        requireRoom(track, bytes);
        statements.push(statement(track, found, recording, clock));
        await output.write(track.file, wavHeader(options.encoding, track.playedHz, samples, statements.at(-1)!));
        await writeSamples(rows(), track, found, output, controls.signal);
        if (bytes % 2) await output.write(track.file, new Uint8Array(1));
      }
      return statements;
    },
  };
}
