import { create } from 'zustand';
import type { ComparedEvent, Comparison, MeasuredEvent } from '../../../model/arrivals';
import { compareArrivals } from '../../../model/arrivals/compare';
import type { SeismicEvent } from '../../../model/event';
import { freshEvents } from '../../../model/keptEvents';
import { eventsToMeasure } from '../../../model/section';
import { MINUTE_US } from '../../../model/time';
import { causeOf } from '../../../model/wording';
import { analyse } from '../analysis/runner';
import { useEvents } from '../events/lists';
import { handPicksOf, usePicks } from '../events/picks';
import { latestOf, openStations, recordedEvents, SECTION, shownEvent, useSectionSettings } from '../events/shown';
import { useLibrary } from '../library/store';
import { currentView, useChosenView } from '../routing/currentView';
import { useVerdicts } from './verdicts';

/** The first arrivals of the likeliest events, measured unasked, and what they say about the stations. */

/** Of a long list, only so many of the likeliest are weighed for measuring. */
const MAX_CANDIDATES = 200;
/** What is recorded later than this after an origin cannot change its picks. */
const LATEST_ARRIVAL_US = 30 * MINUTE_US;

interface Known {
  /** The event, stations and data that it was measured on, as a text. */
  basis: string;
  measured?: MeasuredEvent;
  problem?: string;
}

const useMeasured = create<{ byEvent: ReadonlyMap<string, Known> }>(() => ({ byEvent: new Map() }));

const lastBases = latestOf<WeakMap<SeismicEvent, string>>();

function basisOf(event: SeismicEvent): string {
  const open = openStations();
  const bases = lastBases([open], () => new WeakMap());
  if (!bases.has(event)) {
    const { stations, recordings, spans } = open;
    const isExact = recordings.every(({ state }) => state === 'exact');
    const ends = spans.map(({ end }) => Math.floor(Math.min(end - event.time, LATEST_ARRIVAL_US) / MINUTE_US));
    const clocks = recordings.map(({ correction, vitals }) => [correction.length, correction.at(-1), vitals?.sensors]);
    bases.set(event, JSON.stringify([event.id, event.depthKm, stations, clocks, isExact && ends]));
  }
  return bases.get(event)!;
}

function knownOf(event: SeismicEvent): Known | undefined {
  const known = useMeasured.getState().byEvent.get(event.id);
  return known?.basis === basisOf(event) ? known : undefined;
}

const lastCompared = latestOf<SeismicEvent[]>();

/** The events by which the stations are compared: the likeliest, and those with picks by hand. */
function comparedEvents(): SeismicEvent[] {
  const [recorded, { recordings }, { picks }] = [recordedEvents(), openStations(), usePicks.getState()];
  return lastCompared([recorded, recordings, picks], () => {
    if (recordings.length < 2) return [];
    const picked = new Set([...picks.values()].map(({ event }) => event));
    const likeliest = recorded.slice(0, MAX_CANDIDATES).map(({ event }) => event);
    const byHand = picked.size > 0 ? recorded.flatMap(({ event }) => (picked.has(event.id) ? event : [])) : [];
    return freshEvents([...eventsToMeasure(likeliest, recordings), ...byHand], []);
  });
}

async function measure(event: SeismicEvent, signal?: AbortSignal): Promise<void> {
  const basis = basisOf(event);
  const outcome = await analyse('arrivals', { event, stations: openStations().stations }, { signal }).then(
    (measured) => ({ measured }),
    (error: unknown) => ({ problem: causeOf(error) }),
  );
  if (!signal?.aborted)
    useMeasured.setState(({ byEvent }) => ({ byEvent: new Map(byEvent).set(event.id, { basis, ...outcome }) }));
}

/** In the Section its event comes first. Elsewhere, nothing is due until all scans and verdicts are over. */
function nextEvent(): SeismicEvent | undefined {
  const { status, opening } = useLibrary.getState();
  const { recordings } = openStations();
  if (opening || recordings.length === 0) return undefined;
  const isInSection = currentView().id === SECTION;
  const isJudged = ({ id }: { id: string }) => {
    const examination = useVerdicts.getState().judged.get(id)?.examination;
    return examination?.profiles && !examination.pending && !examination.awaitsConsent;
  };
  if (!isInSection && !(status.settled && recordings.every(isJudged))) return undefined;
  return [isInSection ? shownEvent() : undefined, ...comparedEvents()].find((event) => event && !knownOf(event));
}

let running: { basis: string; abort: AbortController } | undefined;

function advance(): void {
  const event = nextEvent();
  const basis = event && basisOf(event);
  if (basis === running?.basis) return;
  running?.abort.abort();
  running = basis === undefined ? undefined : { basis, abort: new AbortController() };
  if (event) void measure(event, running!.abort.signal);
}

export function keepArrivals(): void {
  for (const store of [useLibrary, useVerdicts, useEvents, usePicks, useSectionSettings, useChosenView, useMeasured])
    store.subscribe(advance);
}

function compare(events: readonly SeismicEvent[], last: ReturnType<typeof latestOf<Comparison>>): Comparison {
  const measured = events.flatMap((event) => knownOf(event)?.measured ?? []);
  const { picks } = usePicks.getState();
  return last([picks, measured.length, ...measured], () =>
    compareArrivals(measured, handPicksOf(picks.values(), openStations().recordings)),
  );
}

export interface StationComparison {
  /** How many events are compared, and how many of those have been measured. */
  count: number;
  done: number;
  /** Absent until all have. */
  comparison?: Comparison;
}

const [lastOfAll, lastOfOne] = [latestOf<Comparison>(), latestOf<Comparison>()];

export function stationComparison(): StationComparison {
  const events = comparedEvents();
  const [count, done] = [events.length, events.filter(knownOf).length];
  return { count, done, comparison: count > 0 && done === count ? compare(events, lastOfAll) : undefined };
}

/** An event's picks with the user's corrections, once it has been measured. Where other events are compared too, they sharpen its residuals. */
function arrivalsOf(event: SeismicEvent): { arrivals?: ComparedEvent; problem?: string } {
  const known = knownOf(event);
  if (!known?.measured) return { problem: known?.problem };
  const amongAll = stationComparison().comparison?.events.find((one) => one.event.id === event.id);
  return { arrivals: amongAll ?? compare([event], lastOfOne).events[0] };
}

function useBasis(): void {
  useLibrary((library) => library.recordings);
  useEvents();
  usePicks();
  useMeasured();
}

export function useStationComparison(): StationComparison {
  useBasis();
  return stationComparison();
}

export function useArrivals(event: SeismicEvent): ReturnType<typeof arrivalsOf> {
  useBasis();
  return arrivalsOf(event);
}

/** For a report or a picture, which does not wait for idle time. */
export async function arrivalsNow(shown: SeismicEvent) {
  for (const event of [shown, ...comparedEvents()]) if (!knownOf(event)) await measure(event);
  return { ...arrivalsOf(shown), ...stationComparison() };
}
