import type { Engine } from '../../engine/engine';
import { baseName, pathInDrop } from '../../io/inputFile';
import { groupBy, mapConcurrently } from '../../model/collections';
import { distanceKm } from '../../model/distance';
import { positionAt, type Recording, type Skipped } from '../../model/recording';
import { lossOf } from '../../model/skipped';
import { overlapUs } from '../../model/visit';
import { compareNames, listed, plainNumber } from '../../model/wording';
import { type StationText, stationXmlDocument } from '../stationXml/stationXml';
import { deliverableOf, type DeliveryOptions } from './deliverable';
import type { Problem } from './problems';
import { isSameStation, type Stay, stationText, staysOf } from './stationEpochs';
import { type Visit, visitsOf } from './visits';

/** The FDSN asks for a new code once a station has moved further. */
const MAX_MOVE_KM = 1;

export interface PlannedVisit extends Visit {
  stays: Stay[];
  stations: StationText[];
}

/** What would be delivered, as far as that can be told without a look at the folder. */
export interface DeliveryPlan {
  visits: PlannedVisit[];
  /** Of the recordings and files that give nothing. */
  omitted: Problem[];
}

export function problemsOf({ visits, omitted }: DeliveryPlan): Problem[] {
  return [...omitted, ...visits.flatMap(({ problems }) => problems)];
}

/** Undefined if no station has a position. */
export function stationXmlOf({ visits }: DeliveryPlan): string | undefined {
  return stationXmlDocument(visits.flatMap(({ stations }) => stations));
}

export function clashText({ network, station }: Pick<Stay, 'network' | 'station'>, others: string): string {
  return `${network}.${station} is the code of ${others} at the same time. Give each station a code of its own.`;
}

/** Nothing tells which of two stations has a right to their code, so neither is written. */
function clashOf(stay: Stay, all: readonly Stay[]): Problem | undefined {
  const rivals = all.filter((other) => isSameStation(other, stay) && overlapUs(other.span, stay.span) > 0);
  if (rivals.length < 2) return undefined;
  const serials = rivals.flatMap(({ visit }) => visit.recording.site.serial ?? []);
  const which = serials.length === rivals.length ? ` (serials ${listed(serials)})` : '';
  return {
    level: 'omitted',
    of: stay.visit.recording.name,
    text: clashText(stay, `${rivals.length} recordings${which}`),
  };
}

function noteMove(stay: Stay, all: readonly Stay[]): void {
  const { recording, problems } = stay.visit;
  const here = positionAt(recording.site);
  const distances = all.flatMap((other) => {
    const there =
      isSameStation(other, stay) && other.span.start < stay.span.start && positionAt(other.visit.recording.site);
    return here && there ? distanceKm(here, there) : [];
  });
  const km = Math.max(0, ...distances);
  if (km <= MAX_MOVE_KM) return;
  const text = `It lies ${plainNumber(km, 2)} km from an earlier visit of ${stay.station}. The FDSN asks for a new code beyond ${MAX_MOVE_KM} km.`;
  problems.push({ level: 'lacking', of: recording.name, text });
}

function endingOf(path: string): string | undefined {
  return /.\.([^.]+)$/.exec(baseName(path))?.[1]!.toLowerCase();
}

/** The skipped files that may be cards: those that could not be read, and those that are named like a card that could. */
async function badCards(
  engine: Engine,
  recordings: readonly Recording[],
  skipped: readonly Skipped[],
): Promise<Problem[]> {
  const files = skipped.length > 0 ? await mapConcurrently(recordings, ({ id }) => engine.inspector.files(id)) : [];
  const endings = new Set(files.flat().flatMap(({ path, role }) => (role === 'samples' && endingOf(path)) || []));
  return skipped.flatMap((file): Problem[] => {
    const loss = lossOf(file);
    const isCard = endings.has(endingOf(file.path) ?? '') || (loss !== undefined && loss !== 'empty');
    return isCard ? [{ level: 'omitted', of: pathInDrop(file.path), text: file.reason }] : [];
  });
}

export async function planDelivery(
  engine: Engine,
  options: DeliveryOptions,
  open = engine.recordings(),
  skipped = engine.skipped(),
): Promise<DeliveryPlan> {
  const recordings = open.toSorted((a, b) => compareNames(a.name, b.name));
  const all = await mapConcurrently(recordings, (recording) => deliverableOf(engine, recording, options), 1);
  const wanted = visitsOf(all.filter(({ series }) => series.length > 0)).flatMap(staysOf);
  const clashes = new Map(
    wanted.flatMap((stay) => {
      const clash = clashOf(stay, wanted);
      return clash ? [[stay.visit, clash] as const] : [];
    }),
  );
  const stays = wanted.filter(({ visit }) => !clashes.has(visit));
  for (const stay of stays) noteMove(stay, stays);
  const visits = Array.from(
    groupBy(stays, ({ visit }) => visit),
    ([visit, own]) => {
      return { ...visit, stays: own, stations: own.map((stay) => stationText(engine, stay, stays)) };
    },
  );
  const omitted = [
    ...(await badCards(engine, recordings, skipped)),
    ...all.flatMap(({ series, problems }) => (series.length > 0 ? [] : problems)),
    ...clashes.values(),
  ];
  return { visits, omitted };
}
