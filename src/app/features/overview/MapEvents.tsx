import { useMemo } from 'react';
import { campaignEvents, eventsOnMap } from '../../../export/map/events';
import type { MapFrame } from '../../../export/map/layout';
import { eventName } from '../../../export/section/wording';
import { type CampaignRow, positionOf } from '../../../model/campaign';
import { secondText } from '../../../model/campaignText';
import type { SeismicEvent } from '../../../model/event';
import type { RankedEvent } from '../../../model/eventRanking';
import { notify } from '../../core/base/notices';
import { useEvents } from '../../core/events/lists';
import { latestOf, recordedEvents, showEvent } from '../../core/events/shown';
import './events.css';

const lastRanked = latestOf<RankedEvent[]>();

/** Rows change with each letter of a note, which must not rank a long list again. */
export function useCampaignEvents(rows: readonly CampaignRow[]): RankedEvent[] {
  const { events } = useEvents();
  const places = JSON.stringify(rows.map((row) => [positionOf(row), row.span]));
  return lastRanked([events, places], () => campaignEvents(events, rows));
}

function show(event: SeismicEvent): void {
  if (recordedEvents().some((one) => one.event.id === event.id)) showEvent(event);
  else notify(`${eventName(event)}, ${secondText(event.time)} UTC. Open the cards of that time to see its section.`);
}

type Props = MapFrame & { events: readonly RankedEvent[]; entries: readonly { row: CampaignRow }[] };

export function MapEvents({ events, entries, centre: { latitude, longitude }, metresPerPx, width, height }: Props) {
  const marks = useMemo(
    () => eventsOnMap(events, { centre: { latitude, longitude }, metresPerPx, width, height }, entries),
    [events, entries, latitude, longitude, metresPerPx, width, height],
  );
  return marks.map(({ event, visibility, path, label, text }) => (
    <g key={event.id} className="epicentre" data-faint={visibility < 0} onClick={() => show(event)}>
      <title>{`${eventName(event)}, ${secondText(event.time)} UTC: show it on every station`}</title>
      <path d={path} />
      {label && (
        <text x={label.x} y={label.y}>
          {text}
        </text>
      )}
    </g>
  ));
}
