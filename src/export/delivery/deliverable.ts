import type { Engine } from '../../engine/engine';
import type { Recording } from '../../model/recording';
import { channelId, CODE_LENGTHS } from '../../model/seed';
import { causeOf, listed } from '../../model/wording';
import { bandsOf, isValidCode, NO_NETWORK, UNKNOWN_SENSOR } from '../mseed/codes';
import { DAY_S, SDS_TEMPLATE } from '../mseed/names';
import { mseedProblem, type Series, seedHintsOf, seriesOf } from '../mseed/series';
import type { MseedOptions } from '../request';
import type { Level, Problem } from './problems';
import { healthSeries } from './stateOfHealth';

export interface DeliveryOptions {
  stateOfHealth?: boolean;
}

export const SDS_OPTIONS: MseedOptions = {
  kind: 'mseed',
  codes: {},
  cutS: DAY_S,
  template: SDS_TEMPLATE,
  encoding: 'steim2',
};

/** One open recording as an archive would get it. Without series, its problems say why. */
export interface Deliverable {
  recording: Recording;
  series: Series[];
  problems: Problem[];
}

type Report = (level: Level, text: string) => void;

function signalsOf(engine: Engine, recording: Recording, report: Report): string[] {
  const signals = recording.channels.filter(
    ({ role, labelsOnly, stats }) => role === 'signal' && !labelsOnly && stats.samples > 0,
  );
  return signals.flatMap((channel) => {
    // A field that a dirfile derives from others is scanned only while it is plotted.
    if (!engine.source({ recording: recording.id, channel: channel.id }, 'utc').whole) return [];
    const problem = mseedProblem(channel);
    if (problem) report('omitted', problem);
    return problem ? [] : channel.id;
  });
}

/** Cutting a network's code would name another network, so one that does not fit counts as none. */
function networkOf(recording: Recording, report: Report): string {
  const own = recording.channels.map((channel) => seedHintsOf(recording).codes?.(channel)?.network).find(Boolean);
  const stated = (recording.site.network ?? own)?.toUpperCase();
  if (stated && stated !== NO_NETWORK && isValidCode('network', stated)) return stated;
  const lack = stated ? `The network code ${stated} does not fit miniSEED 2` : 'No network code';
  const what = stated === NO_NETWORK ? 'The network code is' : `${lack}. It is written as`;
  report('lacking', `${what} ${NO_NETWORK}, which stands for none.`);
  return NO_NETWORK;
}

/** A code of under three letters, as the 6D6's converter writes them, says nothing about band or sensor. */
function withThreeLetters(all: readonly Series[], report: Report): Series[] {
  const taken = new Set(all.map(({ codes }) => channelId(codes)));
  return all.map((series) => {
    const { codes, rateHz } = series;
    if (codes.channel.length === CODE_LENGTHS.channel) return series;
    const free = `${codes.channel.slice(-1)}123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ`
      .split('')
      .map((last) => ({ ...codes, channel: bandsOf(rateHz)[0] + UNKNOWN_SENSOR + last }))
      .find((one) => !taken.has(channelId(one)));
    if (!free) throw new Error('It has too many channels without a code of three letters.');
    taken.add(channelId(free));
    report('note', `The code ${codes.channel} has under three letters, and becomes ${free.channel}.`);
    return { ...series, codes: free };
  });
}

function reportDamage({ findings }: Recording, report: Report): void {
  for (const { kind, incompleteCopy, message } of findings)
    if (kind === 'unreadable' || incompleteCopy) report('omitted', `Only what could be read is delivered. ${message}`);
}

async function seriesFor(
  engine: Engine,
  recording: Recording,
  options: DeliveryOptions,
  report: Report,
): Promise<Series[]> {
  if (recording.state !== 'exact') throw new Error('It has not been scanned to its end.');
  if (recording.vitals?.timeless) throw new Error(`Its stamps tell nothing about UTC. ${recording.clockNote}`);
  const channels = signalsOf(engine, recording, report);
  if (channels.length === 0) throw new Error('It has no samples that miniSEED can hold.');
  const network = networkOf(recording, report);
  const { series, notices } = seriesOf(engine, recording, {
    recording: recording.id,
    channels,
    units: 'stored',
    clock: 'utc',
    options: { ...SDS_OPTIONS, codes: { network } },
  });
  for (const notice of notices) report('note', notice);
  const named = recording.site.station ?? recording.name;
  const stations = [...new Set(series.map(({ codes }) => codes.station))];
  if (!stations.includes(named.toUpperCase()) && !seedHintsOf(recording).codes)
    report('note', `"${named}" is no station code, and becomes ${listed(stations)}.`);
  reportDamage(recording, report);
  const signals = withThreeLetters(series, report);
  return options.stateOfHealth ? [...signals, ...(await healthSeries(engine, recording, signals[0]!))] : signals;
}

export async function deliverableOf(
  engine: Engine,
  recording: Recording,
  options: DeliveryOptions,
): Promise<Deliverable> {
  const problems: Problem[] = [];
  const report: Report = (level, text) => problems.push({ level, of: recording.name, text });
  try {
    return { recording, series: await seriesFor(engine, recording, options, report), problems };
  } catch (error) {
    report('omitted', causeOf(error));
    return { recording, series: [], problems: problems.filter(({ level }) => level === 'omitted') };
  }
}
