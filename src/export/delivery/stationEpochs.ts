import type { Engine } from '../../engine/engine';
import { groupBy } from '../../model/collections';
import { positionAt, type Recording } from '../../model/recording';
import { plainTime, SECOND_US, type Span } from '../../model/time';
import { listed } from '../../model/wording';
import type { Series } from '../mseed/series';
import { type StationText, stationElement, type WrittenStation } from '../stationXml/stationXml';
import { channelEpochs, type DraftChannel } from './channelEpochs';
import { coveredBy, hullOf } from './portions';
import type { Level } from './problems';
import type { Copies, Visit } from './visits';

/** A visit at one station. It has several only if its files hold an array. */
export interface Stay {
  visit: Visit;
  network: string;
  station: string;
  series: Copies[0][];
  /** What its samples cover, on the clock that they are written with. */
  span: Span;
}

export function isSameStation(a: Pick<Stay, 'network' | 'station'>, b: typeof a): boolean {
  return a.network === b.network && a.station === b.station;
}

export function staysOf(visit: Visit): Stay[] {
  const stations = groupBy(visit.channels, ([{ codes }]) => `${codes.network}.${codes.station}`).values();
  return Array.from(stations, (channels) => {
    const { network, station } = channels[0]![0].codes;
    const span = hullOf(channels.flat().map(coveredBy));
    return { visit, network, station, series: channels.map(([best]) => best), span };
  });
}

/** Whole seconds, with one to spare for readers that count a day's samples at the nominal rate. It stops short of neighbours. */
function epochSpan(stay: Stay, all: readonly Stay[]): Span {
  const { start, end } = stay.span;
  const others = all.filter((other) => other !== stay && isSameStation(other, stay)).map(({ span }) => span);
  const isNear = others.some((other) => other.start < start && other.end > start - 3 * SECOND_US);
  const next = others.filter((other) => other.start > start).map((other) => Math.floor(other.start));
  return {
    start: isNear ? Math.floor(start) : Math.floor(start / SECOND_US) * SECOND_US,
    end: Math.min((Math.ceil(end / SECOND_US) + 1) * SECOND_US, ...next),
  };
}

/** A typed skew is stated apart, since nothing in a ClockDrift element can tell it from a measured one. */
export function clockComments({ clockNote, syncs }: Recording): string[] {
  const typed = syncs?.find((sync) => sync.typed);
  if (!typed) return [clockNote];
  const skew = `${typed.skewUs / SECOND_US} s (UTC minus the clock) at ${plainTime(typed.timeUs)}`;
  return [clockNote, `The skew of ${skew} was typed by the user. The logger did not record it.`];
}

function reportResponses(
  series: readonly Series[],
  epochs: readonly DraftChannel[][],
  report: (level: Level, text: string) => void,
): void {
  const codesOf = (holds: (own: DraftChannel[]) => boolean) =>
    epochs.filter(holds).map(([first]) => first!.codes.channel);
  const without = codesOf((own) => own.every(({ response }) => !response));
  const partly = codesOf((own) => own.some(({ response }) => !response) && own.some(({ response }) => response));
  if (without.length > 0) report('lacking', `No sensor for ${listed(without)}, so no response.`);
  if (partly.length > 0) report('lacking', `No response for part of the time of ${listed(partly)}.`);
  const notes = series.flatMap(({ channel: { calibration }, codes }, i) => {
    const standIn = epochs[i]![0]!.response ? ' Nominal values stand in for it.' : '';
    const missing = (calibration?.missing ?? []).map((part) => `No calibration of ${part}.${standIn}`);
    return [...(calibration?.notes ?? []), ...missing].map((note) => ({ note, codes }));
  });
  for (const [note, alike] of groupBy(notes, (one) => one.note))
    report('note', `${listed(alike.map(({ codes }) => codes.channel))}: ${note}`);
}

/** Describes a stay among `all` that are delivered, and adds what is lacking to its visit's problems. */
export function stationText(engine: Engine, stay: Stay, all: readonly Stay[]): StationText {
  const { visit, network, station, series } = stay;
  const { recording } = visit;
  const { site, siteInFiles = site, syncs } = recording;
  const report = (level: Level, text: string) => visit.problems.push({ level, of: recording.name, text });
  const span = epochSpan(stay, all);
  const inFiles = series.map(({ copy, channel }) => engine.sensors.listedFor({ recording: copy, channel: channel.id }));
  const epochs = series.map((one, i) => channelEpochs(one, recording, span, inFiles[i]!.channels));
  reportResponses(series, epochs, report);

  // A response file knows a borehole's sensor from its station, and an array's stations from each other.
  const isMoved = site.latitude !== siteInFiles.latitude || site.longitude !== siteInFiles.longitude;
  const isRaised = site.elevation !== siteInFiles.elevation;
  const listedStation = inFiles.flatMap(({ stations }) => stations).find((one) => one.position);
  const position = (isMoved ? undefined : listedStation?.position) ?? positionAt(site);
  const elevationM = (isRaised ? undefined : listedStation?.elevationM) ?? site.elevation;
  const text = { network, station, cruise: site.cruise, span: stay.span };
  if (!position || elevationM === undefined) {
    const lack = position ? 'No elevation or water depth' : 'No position';
    report('lacking', `${lack}. StationXML demands one, so the station is not in it.`);
    return text;
  }

  const comments: WrittenStation['comments'] = clockComments(recording).map((note) => ({
    subject: 'Clock',
    text: note,
  }));
  const doubt = site.positionFrom ? undefined : positionDoubt(recording);
  if (doubt) {
    comments.push({ subject: 'Position', text: doubt });
    report('note', doubt);
  }
  const channels = epochs.flat().map((epoch) => ({
    ...epoch,
    position: (isMoved ? undefined : epoch.position) ?? position,
    elevationM: (isRaised ? undefined : epoch.elevationM) ?? elevationM - (epoch.depthM ?? 0),
  }));
  const logger = { model: site.instrument, serial: site.serial };
  const siteName = listedStation?.siteName;
  return {
    ...text,
    xml: stationElement({ network, station, span, position, elevationM, siteName, comments, syncs, logger, channels }),
  };
}

function positionDoubt({ vitals }: Recording): string | undefined {
  if (vitals?.seafloor) return 'The position is where the logger was synchronised, which need not be where it lay.';
  return vitals?.track && 'The position is the first fix of an instrument that drifts.';
}
