import { comparisonJson } from '../export/section/json';
import { checkedEvent } from '../model/event';
import { eventsToMeasure } from '../model/section';
import { causeOf, inert } from '../model/wording';
import { compareOnEvents, readEventFile, requireStations } from '../workers/nodeEvents';
import { behind, pickRecording } from './opened';
import type * as Api from './types.js';

/** Each station's first arrival on some earthquakes, and which stations are late or reversed, as `tracedrop section` gives them. */
export async function arrivals(card: Api.Card, options: Api.ArrivalsOptions): Promise<Api.Arrivals> {
  const { engine, recordings } = behind(card);
  const { events: given, picks: hands = [] } = options ?? {};
  if (typeof given !== 'string' && !Array.isArray(given))
    throw new TypeError('events must be the path of an event list, or a list of events.');
  const own = (typeof given === 'string' ? [] : given).map((one, i) => {
    const event = checkedEvent({ ...one, time: Math.round(one?.time) });
    if (!event)
      throw new TypeError(`events[${i}] needs a time in microseconds since 1970, a latitude and a longitude.`);
    return event;
  });
  const picks = hands.map(({ event, recording, time, polarity }, i) => {
    if (!(time === undefined || time === null || Number.isFinite(time)))
      throw new TypeError(`picks[${i}].time must be microseconds since 1970, or null.`);
    if (polarity && polarity !== 'up' && polarity !== 'down')
      throw new TypeError(`picks[${i}].polarity must be up, down or null.`);
    const sign = polarity && (polarity === 'up' ? (1 as const) : (-1 as const));
    return { event, recording: pickRecording(recordings, recording).id, time, polarity: sign };
  });
  try {
    const list = typeof given === 'string' ? readEventFile(given, recordings) : undefined;
    const events = list ? eventsToMeasure(list.events, recordings) : own;
    const stray = picks.find(({ event }) => !events.some(({ id }) => id === event));
    if (stray) throw new Error(`No measured event has the id "${stray.event}".`);
    const result = comparisonJson(
      await compareOnEvents(engine, requireStations(recordings), events, { picks }),
      Number,
    );
    return { ...result, notes: [...(list?.notes ?? []), ...result.notes] };
  } catch (error) {
    throw new Error(inert(causeOf(error)), { cause: error });
  }
}
