import { create } from 'zustand';
import type { RankedEvent } from '../../../model/eventRanking';
import { counted } from '../../../model/wording';
import { notify } from '../../core/base/notices';
import { chooseEvent, latestOf, recordedEvents, shownEvent } from '../../core/events/shown';

export type Order = 'likeliest' | 'time';

export const useOrder = create<{ order: Order }>(() => ({ order: 'likeliest' }));

const lastByTime = latestOf<RankedEvent[]>();

/** The recorded events as the list has them. */
export function listedEvents(): RankedEvent[] {
  const events = recordedEvents();
  if (useOrder.getState().order === 'likeliest') return events;
  return lastByTime([events], () => events.toSorted((a, b) => a.event.time - b.event.time));
}

export function stepThroughEvents(direction: 1 | -1): void {
  const [events, shown] = [listedEvents(), shownEvent()];
  const next = events[events.findIndex(({ event }) => event.id === shown?.id) + direction];
  if (next) chooseEvent(next.event);
  else
    notify(`That is the ${direction > 0 ? 'end' : 'start'} of the list, which has ${counted(events.length, 'event')}.`);
}
