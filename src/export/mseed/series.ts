import type { Engine } from '../../engine/engine';
import { loadRun, Run } from '../../engine/runs/runTable';
import type { Timeline } from '../../engine/runs/timeline';
import type { Channel } from '../../model/channel';
import { follows, isSameSetting, rateOn } from '../../model/rate';
import { axisOn, everyChannel, type Recording } from '../../model/recording';
import { channelId } from '../../model/seed';
import { type Clock, SECOND_US } from '../../model/time';
import { listed } from '../../model/wording';
import type { SeedHints } from '../../parsers/format';
import { FORMATS } from '../../parsers/formats';
import { Encoding } from '../../parsers/miniseedWriter';
import { choose, type Chosen } from '../chosen';
import type { ExportRequest, MseedOptions } from '../request';
import { simplestNear } from '../strips/stripClock';
import { applyChoices, converterCodes, filteredLocation, NO_NETWORK, suggestCodes } from './codes';
import type { PackerOptions } from './packer';

/** A clock that is further off its nominal rate would end records long before they are full. */
const NOMINAL_WITHIN = 1e-3;
/** A surplus or shortfall of fewer samples than this does not prove that the rate is not the nominal one. */
const MIN_SURPLUS = 16;

/** A channel as it is to be written. */
export interface Series extends Chosen, PackerOptions {
  rateHz: number;
}

export function seedHintsOf({ format }: Pick<Recording, 'format'>): SeedHints {
  return FORMATS.find(({ id }) => id === format)?.seed ?? {};
}

function isEven({ sampling, rate }: Channel): boolean {
  return sampling !== 'irregular' && rate > 0;
}

function nominalRate(channel: Channel, recording: Recording): number {
  const rateHz = rateOn(channel, recording, 'utc');
  return recording.axis === 'time' ? rateHz : simplestNear(rateHz);
}

/** The nominal rate, unless the timestamps show another rate throughout. */
function statedRate(nominalHz: number, timeline: Timeline): number {
  const run = new Run();
  let [seconds, samples, due] = [0, 0, NaN];
  for (const { part, index } of timeline.runs()) {
    loadRun(part.table, index, run);
    if (!isSameSetting(SECOND_US / run.step, nominalHz)) continue;
    // Steps too small to be gaps are part of the rate, whether they fall within a run or between two.
    seconds += (run.end - (follows(run.start, due, run.step) ? due : run.start)) / SECOND_US;
    due = run.end;
    samples += run.count;
  }
  const surplus = Math.abs(samples - seconds * nominalHz);
  return surplus > Math.max(MIN_SURPLUS, NOMINAL_WITHIN * samples) ? simplestNear(samples / seconds) : nominalHz;
}

/** Whether the values are counts that 32 bits hold. */
function holdsCounts({ channel: { type = '', stats }, filter }: Chosen): boolean {
  const { min = 0, max = 0 } = stats;
  return (
    !filter && /\bu?int\d|steim|\bs?bit\b/i.test(type) && !/float/i.test(type) && min >= -(2 ** 31) && max < 2 ** 31
  );
}

/** Why miniSEED cannot hold a channel, if it cannot. */
export function mseedProblem(channel: Channel): string | undefined {
  if (!isEven(channel)) return `miniSEED needs evenly spaced samples, which ${channel.id} does not have.`;
  const tooLarge = (value: unknown) => typeof value === 'bigint' && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER;
  if (tooLarge(channel.stats.min) || tooLarge(channel.stats.max))
    return `${channel.id} holds integers beyond 2^53, which miniSEED cannot keep exactly. CSV can.`;
  return undefined;
}

function codesFor(
  recording: Recording,
  all: readonly Chosen[],
  { options, asShown }: ExportRequest<MseedOptions>,
  notices: string[],
) {
  const hints = seedHintsOf(recording);
  const even = everyChannel(recording)
    .filter(isEven)
    .map((channel) => ({ channel, rateHz: nominalRate(channel, recording) }));
  const suggested = suggestCodes(recording, even, hints);
  const asConverter = options.likeConverter && hints.replacesConverter;
  const defaults = all.map(({ channel }) => {
    const codes = asConverter ? converterCodes(channel, suggested.get(channel.id)!) : suggested.get(channel.id)!;
    return options.needsNetwork ? { ...codes, network: codes.network || NO_NETWORK } : codes;
  });
  const ids = all.map(({ channel }) => channel.id);
  const marked = defaults.map((codes, i) =>
    asShown && all[i]!.filter ? { ...codes, location: filteredLocation(codes.location, suggested.values()) } : codes,
  );
  const codes = applyChoices(ids, marked, options.codes);
  if (options.needsNetwork && codes.some(({ network }) => !network))
    throw new Error('An SDS archive needs a network code.');

  const { site, siteInFiles = site } = recording;
  const isRenamed = site.network !== siteInFiles.network || site.station !== siteInFiles.station;
  const changed = all.flatMap(({ channel }, i) => {
    const [was, is] = asConverter
      ? [channel.id, codes[i]!.channel]
      : [!channel.computed && !isRenamed && hints.codes?.(channel) && channel.id, channelId(defaults[i]!)];
    return was && was !== is && options.codes.channels?.[i] === undefined
      ? `${was} becomes ${asConverter ? is : channelId(codes[i]!)}`
      : [];
  });
  if (changed.length > 0)
    notices.push(`Names are cut to fit miniSEED's codes, which are capitals and digits: ${listed(changed)}.`);
  const filtered = codes.filter((_, i) => all[i]!.filter).map(channelId);
  if (asShown && filtered.length > 0)
    notices.push(
      `Filtered, and so not for an archive: ${listed(filtered)}. Only a location code can tell these records from raw ones.`,
    );
  return codes;
}

/** Decides each channel's codes, clock, rate and encoding. */
export function seriesOf(engine: Engine, recording: Recording, request: ExportRequest<MseedOptions>) {
  const { name, axis, correction, vitals } = recording;
  if (axisOn(recording, request.clock) !== 'time')
    throw new Error(
      correction.length > 0
        ? `miniSEED needs UTC, but the instrument's clock of ${name} counts frames.`
        : `miniSEED needs UTC, and ${name} has no channel that tells the time.`,
    );
  const hints = seedHintsOf(recording);
  const driftUnknown = hints.driftUnknown?.(recording) ?? false;
  const questionable = driftUnknown || vitals?.timeless === true;
  // Leap seconds are taken out of corrected data only.
  const clock: Clock = driftUnknown ? 'instrument' : request.clock;
  const corrected = clock === 'utc' && axis === 'time' && correction.length > 0;
  const notices = questionable ? [`${recording.clockNote} Records are flagged "time questionable".`] : [];

  const all = choose(engine, recording, request, clock);
  const problem = all.map(({ channel }) => mseedProblem(channel)).find(Boolean);
  if (problem) throw new Error(problem);
  const codes = codesFor(recording, all, request, notices);
  const filled = all.filter(({ channel, filter }) => channel.stats.fill !== undefined && !filter);
  if (request.options.resample && filled.length > 0)
    notices.push(
      `Resampling spreads the fill values of ${listed(filled.map(({ channel }) => channel.id))} into the samples beside them, which are then wrong.`,
    );
  const series = all.map((chosen, i): Series => {
    const nominalHz = nominalRate(chosen.channel, recording);
    const asStamped = axis === 'time' && !request.options.resample;
    return {
      ...chosen,
      codes: codes[i]!,
      rateHz: asStamped ? statedRate(nominalHz, chosen.source.track.timeline) : nominalHz,
      quality: corrected ? 'Q' : (hints.quality?.(chosen.channel) ?? 'D'),
      corrected,
      questionable,
      wholeEncoding: holdsCounts(chosen) ? Encoding[request.options.encoding] : undefined,
    };
  });
  return { series, clock, notices };
}
