import { entryOf, groupBy } from '../../model/collections';
import { DAY_US, type Span, unite } from '../../model/time';
import { contentIdOf, overlapUs, takeId } from '../../model/visit';
import { compareNames } from '../../model/wording';
import { fileName, SDS_TEMPLATE } from '../mseed/names';
import type { Ledger } from './ledger';
import type { Entry, Part } from './manifest';
import { clashText, type DeliveryPlan, type PlannedVisit } from './plan';
import type { Problem } from './problems';
import { clockComments, isSameStation } from './stationEpochs';
import { type Copies, type Portion, portionsOf } from './visits';

const RECIPE_DIGITS = 16;

/** What one visit gives to one day file. */
export interface Share {
  path: string;
  portions: Portion[];
  part: Omit<Part, 'samples' | 'bytes'>;
}

/** The writing of one visit. */
export interface Task {
  visit: PlannedVisit;
  entry: Entry;
  /** A day's shares are written together, since channels often lie in the same bytes of a card. */
  days: Share[][];
  /** Whether some of its time came with an earlier delivery. */
  isPartlyHeld: boolean;
}

function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** A part never takes the place of the whole. */
function replaces(visit: PlannedVisit, entry: Entry): boolean {
  return (
    contentIdOf(entry.id) === visit.id &&
    contains(visit.ownSpan, entry.ownSpan) &&
    visit.samples >= entry.recordedSamples
  );
}

/** Why a visit cannot join the entries that stay. */
function obstacleTo(visit: PlannedVisit, staying: readonly Entry[]): Problem | undefined {
  const of = visit.recording.name;
  for (const entry of staying) {
    if (contentIdOf(entry.id) !== visit.id) {
      const clash = visit.stays.find((stay) =>
        entry.stations.some((one) => isSameStation(one, stay) && overlapUs(one.span, stay.span) > 0),
      );
      if (clash)
        return { level: 'omitted', of, text: clashText(clash, `${entry.name}, which the folder holds already,`) };
    } else if (contains(entry.ownSpan, visit.ownSpan) && entry.recordedSamples > visit.samples)
      return { level: 'note', of, text: 'The folder holds a fuller copy of it, which stays.' };
  }
  return undefined;
}

function recipeOf(copies: Copies, portions: readonly Portion[]): string {
  const sources = copies.map(({ channel: { id, stats }, source, codes, rateHz, quality, questionable }) => {
    const { samples, span, min, max } = stats;
    return [id, samples, span, String(min), String(max), source.base, codes, rateHz, quality, questionable];
  });
  return JSON.stringify([sources, portions.map(({ window }) => window)]);
}

function taskOf(ledger: Ledger, visit: PlannedVisit, id: string, held: readonly Part[]): Task {
  const days = new Map<number, Share[]>();
  const heldSpans = groupBy(held, ({ channel }) => channel);
  for (const copies of visit.channels) {
    const [{ channel, codes }] = copies;
    const holds = heldSpans.get(channel.id)?.map(({ span }) => span) ?? [];
    for (const [day, portions] of portionsOf(copies, holds)) {
      const { start, end } = portions.map(({ span }) => span).reduce((a, b) => unite(a, b)!);
      const recipe = ledger.hashOf(recipeOf(copies, portions)).slice(0, RECIPE_DIGITS);
      const part = {
        recording: id,
        channel: channel.id,
        span: { start: Math.round(start), end: Math.round(end) },
        recipe,
      };
      entryOf(days, day, () => []).push({ path: fileName(SDS_TEMPLATE, codes, day * DAY_US), portions, part });
    }
  }
  const { recording, ownSpan, samples, problems, stations } = visit;
  const entry = {
    id,
    name: recording.name,
    format: recording.format,
    serial: recording.site.serial,
    clock: clockComments(recording),
    ownSpan,
    recordedSamples: samples,
    finished: false,
    problems: [...problems],
    stations,
  };
  return {
    visit,
    entry,
    days: [...days].sort(([a], [b]) => a - b).map(([, shares]) => shares),
    isPartlyHeld: held.length > 0,
  };
}

/** Sets a plan against what the folder holds, and enters its visits in the ledger. Recordings that are not open stay as they are. */
export function enterPlan(ledger: Ledger, plan: DeliveryPlan): Task[] {
  ledger.omitted = [...plan.omitted];
  let { visits } = plan;
  let staying: Entry[];
  // A visit that is turned away leaves its old entry standing, which may be in the way of another.
  for (let before = Infinity; ; ) {
    const replacing = visits;
    const kept = (staying = ledger.entries.filter((entry) => !replacing.some((visit) => replaces(visit, entry))));
    if (visits.length === before) break;
    before = visits.length;
    visits = visits.filter((visit) => {
      const obstacle = obstacleTo(visit, kept);
      if (obstacle) ledger.omitted.push(obstacle);
      return !obstacle;
    });
  }

  const parts = groupBy(
    [...ledger.files.values()].flatMap((file) => file.parts),
    ({ recording }) => recording,
  );
  const partsOf = (entries: readonly Entry[]) => entries.flatMap(({ id }) => parts.get(id) ?? []);
  const taken = new Set(staying.map(({ id }) => id));
  const held = visits.map((visit) =>
    partsOf(staying.filter(({ id, ownSpan }) => contentIdOf(id) === visit.id && overlapUs(ownSpan, visit.ownSpan) > 0)),
  );
  const tasks = visits.map((visit, i) => {
    const id = takeId(visit.id, taken);
    for (const part of partsOf(ledger.entries.filter((entry) => replaces(visit, entry)))) part.recording = id;
    return taskOf(ledger, visit, id, held[i]!);
  });
  ledger.entries = [...staying, ...tasks.map(({ entry }) => entry)].sort(
    (a, b) => compareNames(a.name, b.name) || a.ownSpan.start - b.ownSpan.start,
  );
  return tasks;
}
