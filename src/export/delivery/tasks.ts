import { entryOf, groupBy } from '../../model/collections';
import { DAY_US } from '../../model/time';
import { contentIdOf, overlapUs, takeId } from '../../model/visit';
import { compareNames, compareText } from '../../model/wording';
import { fileName, SDS_TEMPLATE } from '../mseed/names';
import type { Ledger } from './ledger';
import type { Entry, Part } from './manifest';
import { clashText, type DeliveryPlan, type PlannedVisit } from './plan';
import { hullOf, ownSpansOf, type Portion, portionsOf, samplesWithin } from './portions';
import type { Problem } from './problems';
import { clockComments, isSameStation } from './stationEpochs';
import { type Copies, isSignal } from './visits';

const RECIPE_DIGITS = 16;
/** Each is held open, and a dirfile can have thousands of channels. */
const MAX_FILES_AT_ONCE = 64;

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
  batches: Share[][];
  /** Whether some of its time may have come with an earlier delivery. */
  isPartlyHeld: boolean;
}

/** A part never takes the place of the whole: the visit must have as much as the entry had, in each channel and in its time. */
function replaces(visit: PlannedVisit, { id, recorded }: Entry): boolean {
  if (contentIdOf(id) !== visit.id) return false;
  const channels = new Map(visit.channels.map((copies) => [copies[0].channel.id, copies]));
  return recorded.every(({ channel, samples, ownSpan }) =>
    channels.get(channel)?.some((copy) => samplesWithin(copy, ownSpan) >= samples),
  );
}

function clashWith(staying: readonly Entry[], { id, recording, stays }: PlannedVisit): Problem | undefined {
  for (const { name, stations } of staying.filter((entry) => contentIdOf(entry.id) !== id)) {
    const clash = stays.find((stay) =>
      stations.some((one) => isSameStation(one, stay) && overlapUs(one.span, stay.span) > 0),
    );
    if (clash)
      return {
        level: 'omitted',
        of: recording.name,
        text: clashText(clash, `${name}, which the folder holds already,`),
      };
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

function entryFor({ recording, channels, problems, stations }: PlannedVisit, id: string): Entry {
  const { name, format, site } = recording;
  const recorded = channels
    .filter(([best]) => isSignal(best))
    .map((copies) => {
      const [{ channel, samples }] = copies.toSorted((a, b) => b.samples - a.samples) as Copies;
      return { channel: copies[0].channel.id, samples, ownSpan: channel.stats.span! };
    });
  return {
    id,
    name,
    format,
    serial: site.serial,
    clock: clockComments(recording),
    recorded,
    finished: false,
    problems: [...problems],
    stations,
  };
}

function taskOf(ledger: Ledger, visit: PlannedVisit, id: string, held: readonly Part[]): Task {
  const days = new Map<number, Share[]>();
  const heldParts = groupBy(held, ({ channel }) => channel);
  for (const copies of visit.channels) {
    const [{ channel, codes }] = copies;
    const holds = heldParts.get(channel.id)?.flatMap(({ ownSpans }) => ownSpans) ?? [];
    for (const [day, portions] of portionsOf(copies, holds)) {
      const start = Math.round(hullOf(portions.flatMap(({ spans }) => spans)).start);
      const recipe = ledger.hashOf(recipeOf(copies, portions)).slice(0, RECIPE_DIGITS);
      const part = { recording: id, channel: channel.id, start, ownSpans: ownSpansOf(portions), recipe };
      entryOf(days, day, () => []).push({ path: fileName(SDS_TEMPLATE, codes, day * DAY_US), portions, part });
    }
  }
  const batches = [...days]
    .sort(([a], [b]) => a - b)
    .flatMap(([, shares]) =>
      Array.from({ length: Math.ceil(shares.length / MAX_FILES_AT_ONCE) }, () => shares.splice(0, MAX_FILES_AT_ONCE)),
    );
  return { visit, entry: entryFor(visit, id), batches, isPartlyHeld: held.length > 0 };
}

/** Turns away the visits whose codes the folder has given to others. Each leaves its old entry standing, which may be in another's way. */
function admitted(
  ledger: Ledger,
  visits: readonly PlannedVisit[],
): { visits: readonly PlannedVisit[]; staying: Entry[] } {
  const staying = ledger.entries.filter((entry) => !visits.some((visit) => replaces(visit, entry)));
  const clashes = visits.map((visit) => clashWith(staying, visit));
  if (!clashes.some(Boolean)) return { visits, staying };
  ledger.omitted.push(...clashes.filter((clash) => clash !== undefined));
  return admitted(
    ledger,
    visits.filter((_, i) => !clashes[i]),
  );
}

/** Sets a plan against what the folder holds, and enters its visits in the ledger. Recordings that are not open stay as they are. */
export function enterPlan(ledger: Ledger, plan: DeliveryPlan): Task[] {
  ledger.omitted = [...plan.omitted];
  const { visits, staying } = admitted(ledger, plan.visits);
  const parts = groupBy(
    [...ledger.files.values()].flatMap((file) => file.parts),
    ({ recording }) => recording,
  );
  const partsOf = (entries: readonly Entry[]) => entries.flatMap(({ id }) => parts.get(id) ?? []);
  const taken = new Set(staying.map(({ id }) => id));
  const tasks = visits.flatMap((visit) => {
    const held = partsOf(staying.filter(({ id }) => contentIdOf(id) === visit.id));
    const task = taskOf(ledger, visit, takeId(visit.id, taken), held);
    const replaced = ledger.entries.filter((entry) => replaces(visit, entry));
    for (const part of partsOf(replaced)) part.recording = task.entry.id;
    if (held.length === 0 || replaced.length + task.batches.length > 0) return task;
    ledger.omitted.push({
      level: 'note',
      of: visit.recording.name,
      text: 'The folder holds a fuller copy of it, which stays.',
    });
    return [];
  });
  ledger.entries = [...staying, ...tasks.map(({ entry }) => entry)].sort(
    (a, b) => compareNames(a.name, b.name) || compareText(a.id, b.id),
  );
  return tasks;
}
