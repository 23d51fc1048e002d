import { type CampaignRow, positionOf, stationOf } from '../model/campaign';
import type { SeismicEvent } from '../model/event';
import { listed } from '../model/wording';
import { type Content, html } from './html';
import { loadCoast } from './map/coast';
import { campaignEvents, eventsNear, eventsOnMap } from './map/events';
import { backdropOf, positionsOf, scaleBarOf, stationsOf } from './map/layout';
import { fitView } from './map/projection';
import { SIGNS } from './reportPlots';

const WIDTH = 700;
const HEIGHT = 330;

const pixels = (value: number) => value.toFixed(1);

/** Stations by verdict, tracks, and the events of their time. Nothing if no row has a position. */
export async function reportMap(
  entries: readonly { row: CampaignRow }[],
  all: readonly SeismicEvent[] = [],
): Promise<Content> {
  const rows = entries.map(({ row }) => row);
  const positions = positionsOf(rows);
  if (positions.length === 0) return undefined;
  const events = campaignEvents(all, rows);
  const frame = {
    ...fitView([...positions, ...eventsNear(events, positions)], WIDTH, HEIGHT),
    width: WIDTH,
    height: HEIGHT,
  };
  // A hosted page may have lost its network, which costs only the coast.
  const { land, grid, degrees } = backdropOf(frame, await loadCoast().catch(() => undefined));
  const stations = stationsOf(entries, frame);
  const bar = scaleBarOf(frame);
  const unplaced = rows.filter((row) => !positionOf(row)).map(stationOf);
  const marks = stations.map(
    ({ entry: { row }, point: [x, y], label }) =>
      html`<text class="sign ${row.grade}" x="${pixels(x)}" y="${pixels(y + 4)}">${SIGNS[row.grade]}</text>${label && html`<text x="${pixels(label.x)}" y="${pixels(label.y)}">${stationOf(row)}</text>`}`,
  );
  const epicentres = eventsOnMap(events, frame, entries).map(
    ({ path, visibility, label, text }) =>
      html`<g class="epicentre${visibility < 0 && ' faint'}"><path d="${path}"/>${label && html`<text x="${pixels(label.x)}" y="${pixels(label.y)}">${text}</text>`}</g>`,
  );
  return html`<section class="plots"><h2>Map</h2>
<svg class="map" viewBox="${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}" role="img" aria-label="Map">
<path class="land" d="${land}"/><path class="grid" d="${grid}"/>
${degrees.map(({ label, x, y }) => html`<text class="muted" x="${pixels(x)}" y="${pixels(y)}">${label}</text>`)}
${stations.map(({ track }) => track && html`<path class="track" d="${track}"/>`)}${epicentres}${marks}
<g transform="${bar.transform}"><path class="scale" d="${bar.path}"/><text x="-5" y="-5" text-anchor="end">${bar.text}</text></g></svg>
${epicentres.length > 0 && html`<p class="muted">Stars are epicentres, open where the event is unlikely to be seen. Arrows point to those beyond the map.</p>`}
${unplaced.length > 0 && html`<p class="muted">Without a position: ${listed(unplaced, 12)}.</p>`}</section>`;
}
