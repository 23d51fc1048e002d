import { useEffect } from 'react';
import { distanceText, eventName, originText } from '../../../export/section/wording';
import { secondText } from '../../../model/campaignText';
import { distanceKm } from '../../../model/distance';
import type { SeismicEvent } from '../../../model/event';
import type { RankedEvent } from '../../../model/eventRanking';
import { counted, plainCount } from '../../../model/wording';
import { useStationComparison } from '../../core/campaign/arrivals';
import { StationFinding } from '../../core/campaign/StationFinding';
import { pickEventLists } from '../../core/events/files';
import { addEvents, deleteEvent, deleteList, TYPED_LIST, useEvents } from '../../core/events/lists';
import { resetPicks, usePicks } from '../../core/events/picks';
import { chooseEvent, useOpenStations, useRecordedEvents, useShownEvent } from '../../core/events/shown';
import { editEvent, typeEvent } from '../../core/events/typing';
import { usePanel } from '../../core/routing/panel';
import { LinkButton } from '../../widgets/Button';
import { Menu, MenuItem } from '../../widgets/Menu';
import { Switch } from '../../widgets/Switch';
import { rowAfterKey, useRows } from '../../widgets/useRows';
import { listedEvents, useOrder } from './order';

const ROW_PX = 40;
const ORDERS = [
  { value: 'likeliest', label: 'Likeliest', title: 'Those likely to be seen come first, by magnitude and distance' },
  { value: 'time', label: 'By time' },
] as const;

/** The events in the time of the open stations, and what they say about those. */
export function EventPane() {
  const recorded = useRecordedEvents();
  const { order } = useOrder();
  const { events, unreadable } = useEvents();
  const shown = useShownEvent();
  const isFolded = usePanel(({ isListFolded }) => isListFolded);
  const isKept = events.some(({ id }) => id === shown?.id);
  if (isFolded) return null;
  return (
    <aside className="sidebar column event-pane" aria-label="Events">
      <header className="tools">
        <h2>{counted(recorded.length, 'event')}</h2>
        {recorded.length > 1 && (
          <Switch
            label="Order"
            choices={ORDERS}
            value={order}
            onChange={(value) => useOrder.setState({ order: value })}
          />
        )}
        <Menu label="More for events" icon="more" className="icon-button">
          <EventMenu shown={isKept ? shown : undefined} />
        </Menu>
      </header>
      {shown && !isKept && (
        <p className="event-note">
          The event shown is in none of your lists.{' '}
          <LinkButton onClick={() => addEvents({ name: TYPED_LIST, events: [shown] })}>Keep it</LinkButton>
        </p>
      )}
      {recorded.length > 0 ? <EventRows events={listedEvents()} shown={shown} /> : <span className="spacer" />}
      {events.length > recorded.length && (
        <p className="event-note muted">At other times: {counted(events.length - recorded.length, 'event')}.</p>
      )}
      {unreadable > 0 && (
        <p className="event-note muted">Damaged, or from a newer Tracedrop: {counted(unreadable, 'stored list')}.</p>
      )}
      <Stations />
    </aside>
  );
}

function EventMenu({ shown }: { shown?: SeismicEvent }) {
  const { lists } = useEvents();
  const own = [...usePicks(({ picks }) => picks).values()].filter(({ event }) => event === shown?.id);
  const andLeave = (remove: () => void, gone: readonly SeismicEvent[]) => () => {
    remove();
    if (gone.some(({ id }) => id === shown?.id)) chooseEvent(undefined);
  };
  return (
    <>
      <MenuItem onClick={pickEventLists}>Load a list…</MenuItem>
      <MenuItem onClick={() => typeEvent()}>Type a time and place…</MenuItem>
      {shown && (
        <>
          <hr />
          <MenuItem onClick={() => editEvent(shown)}>Change this event…</MenuItem>
          <MenuItem disabled={own.length === 0} onClick={() => resetPicks(own)}>
            Reset its picks
          </MenuItem>
          <MenuItem onClick={andLeave(() => deleteEvent(shown), [shown])}>Delete this event</MenuItem>
        </>
      )}
      {lists.length > 0 && <hr />}
      {lists.map((list) => (
        <MenuItem
          key={list.name}
          hint={plainCount(list.events.length)}
          onClick={andLeave(() => deleteList(list), list.events)}
        >
          Delete “{list.name}”
        </MenuItem>
      ))}
    </>
  );
}

function EventRows({ events, shown }: { events: readonly RankedEvent[]; shown?: SeismicEvent }) {
  const { scroller, rows } = useRows(events.length, () => ROW_PX);
  const at = events.findIndex(({ event }) => event.id === shown?.id);
  useEffect(() => {
    if (at >= 0) rows.scrollToIndex(at);
  }, [rows, at]);
  return (
    <div
      ref={scroller}
      className="scroller event-list"
      role="listbox"
      aria-label="Events in the recorded time"
      aria-activedescendant={rows.getVirtualItems().some(({ index }) => index === at) ? `event-${at}` : undefined}
      tabIndex={0}
      onKeyDown={(press) => {
        const next = rowAfterKey(press, at, events.length);
        if (next === undefined) return;
        press.preventDefault();
        chooseEvent(events[next]!.event);
      }}
    >
      <div style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const { event, nearest, visibility } = events[index]!;
          const away = nearest && distanceText(distanceKm(event, nearest));
          return (
            <div
              key={event.id}
              id={`event-${index}`}
              role="option"
              aria-selected={index === at}
              aria-posinset={index + 1}
              aria-setsize={events.length}
              title={[eventName(event), originText(event), away && `${away} from the nearest station`]
                .filter(Boolean)
                .join('\n')}
              data-faint={visibility < 0}
              style={{ top: start, height: ROW_PX }}
              onClick={() => chooseEvent(event)}
            >
              <strong>{eventName(event)}</strong>
              <span>{away}</span>
              <span className="muted">{secondText(event.time)}</span>
              <span className="muted">{visibility < 0 && 'unlikely'}</span>
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Stations() {
  const { count, done, comparison } = useStationComparison();
  const { stations } = useOpenStations();
  if (count === 0) return null;
  const pointedOut = comparison ? [...comparison.findings, ...comparison.unconfirmed] : [];
  return (
    <section className="event-stations" aria-label="Clocks and polarities" aria-busy={!comparison}>
      <h2>Clocks and polarities</h2>
      <div className="scroller" role="group" aria-label="What the events say" tabIndex={0}>
        <p className="muted" role="status">
          {comparison
            ? `${counted(stations.length, 'station')} on ${counted(count, 'event')}.${comparison.findings.length === 0 ? ' None is pointed out.' : ''}`
            : `Measuring event ${done + 1} of ${count}…`}
        </p>
        <ul>
          {pointedOut.map((finding) => (
            <StationFinding key={`${finding.recording} ${finding.text}`} finding={finding} />
          ))}
        </ul>
        {comparison?.notes.map((note) => (
          <p key={note} className="muted">
            {note}
          </p>
        ))}
      </div>
    </section>
  );
}
