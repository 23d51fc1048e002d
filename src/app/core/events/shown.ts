import * as v from 'valibot';
import { create } from 'zustand';
import type { SettingsOf } from '../../../analysis/table';
import { checkedEvent, type SeismicEvent, seismicEvent } from '../../../model/event';
import { isRecorded, type RankedEvent, rankEvents } from '../../../model/eventRanking';
import type { Recording } from '../../../model/recording';
import { finiteNumber, numberFrom, positiveNumber } from '../../../model/schema';
import {
  MAX_SECTION_SECONDS,
  SECTION_COMPONENTS,
  sectionChannels,
  type SectionStation,
  sectionStations,
} from '../../../model/section';
import type { Span } from '../../../model/time';
import { typedSkewOf } from '../../../model/typedSkew';
import type { Position } from '../../../model/vitals';
import { useLibrary } from '../library/store';
import { showView } from '../routing/currentView';
import { stationNames } from '../../../model/stationNames';
import { useEvents } from './lists';

/** What the Section shows. The time axis, the map and the report lead to it or draw it too. */

export const SECTION = 'section';
export const GAIN = { min: 1 / 4, max: 256 };

const ascending = (min: number, max: number) =>
  v.pipe(
    v.object({ start: numberFrom(min, max), end: numberFrom(min, max) }),
    v.check(({ start, end }) => end - start > 1e-4, 'a start and a later end'),
  );

/** Before or after the origin. */
export const MAX_SECONDS = MAX_SECTION_SECONDS / 2;

export const sectionSchema = v.object({
  /** Without one, the likeliest. A link holds all of it, so that it opens without the list. */
  event: v.optional(v.omit(seismicEvent, ['id'])),
  component: v.optional(v.picklist(SECTION_COMPONENTS), 'vertical'),
  /** In Hz. Without one, it goes by the distance. */
  band: v.optional(
    v.pipe(
      v.object({ low: positiveNumber, high: finiteNumber }),
      v.check(({ low, high }) => low < high, 'a low corner and a higher one'),
    ),
  ),
  reduction: v.optional(v.union([numberFrom(0.1, 1000), v.literal('P')], 'a speed in km/s, or P')),
  scale: v.optional(v.picklist(['each', 'alike']), 'each'),
  spacing: v.optional(v.picklist(['distance', 'even']), 'distance'),
  gain: v.optional(numberFrom(GAIN.min, GAIN.max), 1),
  /** The seconds in view, and the part of the stations. */
  window: v.optional(ascending(-MAX_SECONDS, MAX_SECONDS)),
  part: v.optional(ascending(0, 1)),
});

export type SectionSettings = v.InferOutput<typeof sectionSchema>;

export const useSectionSettings = create<SectionSettings>(() => v.parse(sectionSchema, {}));

export function changeSection(change: Partial<SectionSettings>): void {
  useSectionSettings.setState(change);
}

export function replaceSection(settings: SectionSettings): void {
  useSectionSettings.setState(settings, true);
}

function withoutId({ id: _, ...event }: SeismicEvent): SectionSettings['event'] {
  return event;
}

/** Without an event, it goes back to the likeliest. */
export function chooseEvent(event: SeismicEvent | undefined): void {
  changeSection({ event: event && withoutId(event), window: undefined, part: undefined });
}

export function showEvent(event: SeismicEvent): void {
  chooseEvent(event);
  showView(SECTION);
}

/** The id of the recording whose pick the keys act on. */
export const useChosenStation = create<{ id?: string }>(() => ({}));

export function chooseStation(id: string | undefined): void {
  useChosenStation.setState({ id });
}

/** Gives the last result again while the keys are the same. */
export function latestOf<Result>(): (keys: readonly unknown[], make: () => Result) => Result {
  let last: { keys: readonly unknown[]; result: Result } | undefined;
  return (keys, make) => {
    if (!last || keys.some((key, i) => key !== last!.keys[i])) last = { keys, result: make() };
    return last.result;
  };
}

export interface OpenStations {
  stations: SectionStation[];
  recordings: Recording[];
  positions: Position[];
  spans: Span[];
  /** The ids of those whose times rest on a typed skew. */
  skewed: string[];
}

const lastStations = latestOf<OpenStations>();

/** The open recordings that can stand in a section, each under a name of its own. */
export function openStations(open: readonly Recording[] = useLibrary.getState().recordings): OpenStations {
  return lastStations([open], () => {
    const names = stationNames(open);
    const stations = sectionStations(open).map((one) => ({
      ...one,
      name: names.get(one.recording)!,
    }));
    const recordings = open.filter(({ id }) => stations.some(({ recording }) => recording === id));
    const positions = stations.flatMap(({ position }) => position ?? []);
    const skewed = recordings.flatMap((one) => (typedSkewOf(one, 'utc') ? one.id : []));
    return { stations, recordings, positions, skewed, spans: recordings.flatMap(({ extent }) => extent.utc ?? []) };
  });
}

export function useOpenStations(): OpenStations {
  return useLibrary(({ recordings }) => openStations(recordings));
}

const [lastRanked, lastRecorded] = [latestOf<RankedEvent[]>(), latestOf<RankedEvent[]>()];

/** The events in the time of the open stations, the likeliest first. */
export function recordedEvents(): RankedEvent[] {
  const [{ events }, { positions, spans }] = [useEvents.getState(), openStations()];
  const ranked = lastRanked([events, JSON.stringify(positions)], () => rankEvents(events, positions));
  return lastRecorded([ranked, JSON.stringify(spans)], () => ranked.filter((one) => isRecorded(one, spans)));
}

export function useRecordedEvents(): RankedEvent[] {
  useEvents();
  return useLibrary(recordedEvents);
}

const lastChosen = latestOf<SeismicEvent | undefined>();

export function shownEvent(): SeismicEvent | undefined {
  const { event } = useSectionSettings.getState();
  const chosen = lastChosen([event], () => event && checkedEvent({ ...event, time: Math.round(event.time) }));
  return chosen ?? recordedEvents()[0]?.event;
}

export function useShownEvent(): SeismicEvent | undefined {
  useRecordedEvents();
  return useSectionSettings(shownEvent);
}

export function componentsOf(recordings: readonly Recording[]) {
  const channels = recordings.map(sectionChannels);
  return SECTION_COMPONENTS.filter((component) => channels.some((one) => one[component]));
}

/** The settings that count: a component that some station has, and a zoom only with the event that it was made on. */
export function settingsInUse(): SectionSettings {
  const { event, component, window, part, ...rest } = useSectionSettings.getState();
  const [shown, components] = [shownEvent(), componentsOf(openStations().recordings)];
  return {
    ...rest,
    event: shown && withoutId(shown),
    component: components.includes(component) ? component : (components[0] ?? component),
    ...(event && { window, part }),
  };
}

export function sectionRequest(event: SeismicEvent, columns: number): SettingsOf<'section'> {
  const { component, band, reduction, window } = settingsInUse();
  return { event, stations: openStations().stations, component, band, reduction, window, columns };
}

// The event of one cruise must not wait in the Section for the next.
useLibrary.subscribe(({ recordings }, before) => {
  if (recordings.length === 0 && before.recordings.length > 0) chooseEvent(undefined);
});
