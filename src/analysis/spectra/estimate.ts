import { sumOf } from '../../model/collections';
import { type CrossSpectrum, type Estimate, type PowerSpectrum, type Taper } from '../../model/spectrum';
import { isOneRate } from '../../model/rate';
import { ALL_TIME, type Span } from '../../model/time';
import { counted, plainCount, plainNumber } from '../../model/wording';
import { densityFactor } from '../../signal/periodogram';
import { blocksOf, type Block } from '../../engine/read/blocks';
import { type ChannelSource, lengthOf } from '../../engine/read/channelSource';
import type { Watch } from '../analysis';
import { average, type Sums, type Work } from './average';
import { powerOfTwoUpTo, typicalLength } from './plan';
import { bandsOf, spectrogramOf } from './spectrogram';

/** Unless a length is asked for, segments are no shorter than this. */
const MIN_SEGMENT = 16;

interface Common extends Pick<Work, 'mostSamples' | 'batchSamples'> {
  /** In samples, a power of two. Without it, a length is chosen that suits the data. */
  segment?: number;
  /** Whether a segment that fits nowhere is shortened, instead of refused. */
  shorten?: boolean;
  taper?: Taper;
}

type EstimateSettings = Common &
  ({ kind: 'power' | 'cross'; window?: Span } | { kind: 'spectrogram'; window: Span; columns: number });

/** Long enough to resolve much, and short enough to average many and to waste little of a burst. */
function suitableSegment(request: EstimateSettings, blocks: readonly Block[]): number {
  const total = sumOf(blocks, lengthOf);
  const wanted =
    request.kind === 'spectrogram'
      ? Math.max(Math.min(2 * Math.sqrt(total), 1024), Math.min(total / request.columns / 4, 16_384))
      : Math.min(total / (request.kind === 'cross' ? 48 : 12), 65_536);
  return powerOfTwoUpTo(Math.max(MIN_SEGMENT, Math.min(wanted, typicalLength(blocks) / 4)));
}

function segmentFor(request: EstimateSettings, blocks: readonly Block[], name: string): number {
  const longest = blocks.reduce((most, block) => Math.max(most, lengthOf(block)), 0);
  const subject = request.kind === 'cross' ? `${name} share` : `${name} has`;
  if (longest === 0) throw new Error(`${subject} no samples${request.window ? ' in this window' : ''}.`);
  const wanted = request.segment ?? suitableSegment(request, blocks);
  const segment = request.shorten ? Math.min(wanted, Math.max(MIN_SEGMENT, powerOfTwoUpTo(longest))) : wanted;
  if (segment <= longest) return segment;
  throw new Error(
    `${subject} at most ${counted(longest, 'sample')} without a gap, and a segment takes ${plainCount(segment)}.`,
  );
}

function requireEvenSampling(sources: readonly ChannelSource[]): void {
  for (const { channel, rate } of sources)
    if (!(rate > 0)) throw new Error(`${channel.id} is not evenly sampled, so it has no spectrum.`);
  const [a, b] = sources.map(({ rate }) => rate);
  if (b === undefined || isOneRate(a!, b)) return;
  const rates = sources.map((source) => `${source.channel.id} has ${plainNumber(source.rate, 6)}`);
  throw new Error(`Coherence needs channels of one rate, but ${rates.join(' and ')}.`);
}

function powerOf({ averaged, cells }: Sums, taper: Taper): PowerSpectrum | undefined {
  const { segment, segments, rate } = averaged;
  const [outer, inner] = [0, 1].map((bin) => densityFactor(bin, segment, taper, rate) / segments);
  const density = cells.get(0)?.sums.map((sum, k) => sum * (k === 0 || k === segment / 2 ? outer! : inner!));
  return density && { kind: 'power', ...averaged, density };
}

function crossOf({ averaged, cells }: Sums): CrossSpectrum | undefined {
  const sums = cells.get(0)?.sums;
  if (!sums) return undefined;
  const bins = sums.length / 4;
  const [own, other, real, imaginary] = [0, 1, 2, 3].map((row) => sums.subarray(row * bins, (row + 1) * bins));
  const coherence = real!.map((part, k) => (Math.hypot(part, imaginary![k]!) / Math.sqrt(own![k]!)) ** 2 / other![k]!);
  const phase = real!.map((part, k) => (Number.isNaN(coherence[k]) ? NaN : Math.atan2(imaginary![k]!, part)));
  return { kind: 'cross', ...averaged, coherence, phase };
}

/**
 * Welch's estimate from what has been scanned: segments that overlap by half and span no gap, each less its mean.
 * For a cross spectrum, the second channel is the reference.
 */
export async function estimate<Result extends Estimate>(
  channels: readonly ChannelSource[],
  request: EstimateSettings & Pick<Result, 'kind'>,
  watch: Watch<Result>,
): Promise<Result>;
export async function estimate(
  channels: readonly ChannelSource[],
  request: EstimateSettings,
  { signal, onPartial }: Watch<Estimate>,
): Promise<Estimate> {
  const { window = ALL_TIME, taper = 'hann', mostSamples, batchSamples } = request;
  const sources = channels.map((one) => one.atOwnRate(window));
  requireEvenSampling(sources);
  const name = sources.map(({ channel }) => channel.id).join(' and ');
  const blocks = await blocksOf(sources, window, signal);
  const segment = segmentFor(request, blocks, name);
  const work: Work = { sources, blocks, segment, taper, mostSamples, batchSamples };

  if (request.kind === 'spectrogram')
    return spectrogramOf(
      { ...work, grid: { window, columns: request.columns, bands: bandsOf(segment) } },
      signal,
      onPartial,
    );
  const finish = (sums: Sums) => (sources.length > 1 ? crossOf(sums) : powerOf(sums, taper));
  const result = finish(await average(work, signal, (sums) => onPartial?.(sums.share, () => finish(sums))));
  if (!result) throw new Error(`Every segment of ${name} holds a value that is not finite.`);
  return result;
}
