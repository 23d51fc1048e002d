import * as v from 'valibot';
import { checkedEvent, type SeismicEvent, seismicEvent } from './event';
import { finiteNumber, jsonObject } from './schema';

/** Events and corrected picks, as the browser and campaign files keep them. */

export const EVENTS_VERSION = 1;
export const PICK_VERSION = 1;
/** In all lists together. A campaign file with so many still opens. */
export const MAX_KEPT_EVENTS = 100_000;

export const EventListSchema = jsonObject({
  /** The file that it came from. Files of one name add to one list. */
  name: v.string(),
  events: v.pipe(
    v.array(seismicEvent),
    v.transform((events) => events.flatMap((event) => checkedEvent({ ...event, time: Math.round(event.time) }) ?? [])),
  ),
});

export const KeptPickSchema = jsonObject({
  /** The event's id, and the recording's content id. */
  event: v.string(),
  recording: v.string(),
  /** On the recording's own clock, so that it stays with the samples when a skew is typed. Null: there is no arrival. */
  time: v.optional(v.nullable(finiteNumber)),
  /** Null: it is not clear. */
  polarity: v.optional(v.nullable(v.picklist([1, -1]))),
  /** Milliseconds since 1970. Of two corrections of one pick, a merge keeps the later. */
  changedAt: finiteNumber,
});

export const KeptEventsSchema = jsonObject({ lists: v.array(EventListSchema), picks: v.array(KeptPickSchema) });

export type EventList = v.InferOutput<typeof EventListSchema>;
export type KeptPick = v.InferOutput<typeof KeptPickSchema>;
export type KeptEvents = v.InferOutput<typeof KeptEventsSchema>;

/** Those of `events` that `known` lacks, each once. */
export function freshEvents(events: readonly SeismicEvent[], known: readonly SeismicEvent[]): SeismicEvent[] {
  const ids = new Set(known.map(({ id }) => id));
  return events.filter(({ id }) => !ids.has(id) && ids.add(id));
}
