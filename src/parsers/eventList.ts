import { isQuakeMl, readEventTable } from '../io/typed/eventTable';
import type { ListedEvents } from '../model/event';
import type { Span } from '../model/time';
import { readQuakeMl } from './quakeMl';

/**
 * Reads QuakeML or a table of earthquakes, or throws why it cannot, in words that go on from "could not be loaded: ".
 * The `recorded` times decide dates that fit with the day or with the month first.
 */
export function readEventList(text: string, recorded: readonly Span[] = []): ListedEvents {
  return isQuakeMl(text) ? readQuakeMl(text) : readEventTable(text, recorded);
}
