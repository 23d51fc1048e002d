import type { ComparedStation, Comparison, StationFinding } from '../model/arrivals';
import { SECOND_US } from '../model/time';
import { counted } from '../model/wording';
import { PALETTES } from './drawing/palette';
import { SvgPen } from './drawing/svgPen';
import { type Content, html } from './html';
import { SIGNS } from './reportPlots';
import { drawSection } from './section/draw';
import { layOutSection, type SectionFigure } from './section/figure';
import { sectionHeight } from './section/picture';
import { captionOf, distanceText, eventName, originText, pickText, POLARITY_NAMES, signed } from './section/wording';

const WIDTH = 780;
export const REPORT_COLUMNS = 900;

export interface ReportedSection {
  figure: SectionFigure;
  /** What several events say about the stations. */
  comparison?: Comparison;
}

function pickCells(station: ComparedStation, origin: number): Content[] {
  const { name, path, pick, residual } = station;
  return [
    name,
    path && distanceText(path.km),
    path && `${Math.round(path.azimuth) % 360}°`,
    path?.p.seconds.toFixed(2),
    pick && ((pick.time - origin) / SECOND_US).toFixed(2),
    residual && signed(residual.seconds),
    pick?.polarity && POLARITY_NAMES[pick.polarity],
    pickText(station),
  ];
}

function pickTable({ arrivals, section }: SectionFigure): Content {
  const titles = [
    'Station',
    'Distance',
    'Azimuth',
    'P expected (s)',
    'Pick (s)',
    'Residual (s)',
    'First motion',
    'Pick is',
  ];
  const rows = arrivals?.stations.map(
    (station) => html`<tr>${pickCells(station, section.event.time).map((cell) => html`<td>${cell}</td>`)}</tr>`,
  );
  return (
    rows &&
    html`<h2>First arrivals of ${eventName(section.event)}</h2>
<table><thead><tr>${titles.map((title) => html`<th>${title}</th>`)}</tr></thead>${rows}</table>
<p class="muted">Times count from the origin. A residual is how much later a pick is than the other stations lead one to expect.</p>`
  );
}

export function findingLines(findings: readonly StationFinding[]): Content {
  return findings.map(({ kind, text }) => {
    const level = kind === 'off' ? 'note' : 'check';
    return html`<p><span class="${level}">${SIGNS[level]}</span> ${text}</p>`;
  });
}

function comparisonSection({ findings, unconfirmed, notes, events }: Comparison): Content {
  return html`<section class="plots"><h2>Clocks and polarities, from ${counted(events.length, 'event')}</h2>
${findings.length === 0 && html`<p>No station is pointed out.</p>`}${findingLines([...findings, ...unconfirmed])}
${notes.map((note) => html`<p class="muted">${note}</p>`)}</section>`;
}

export function reportSection(reported: ReportedSection | undefined): Content {
  if (!reported) return undefined;
  const { figure, comparison } = reported;
  const { event } = figure.section;
  const size = { width: WIDTH, height: sectionHeight(figure) };
  const pen = new SvgPen(PALETTES.light);
  drawSection(pen, figure.section, layOutSection(pen, figure, size));
  return html`<section class="plots record-section"><h2>Section</h2>
<p><b>${eventName(event)}</b> <span class="muted">${originText(event)}</span></p>
${pen.svg(size, `Record section of ${eventName(event)}`)}
<p class="muted">${captionOf(figure).join(' ')}</p></section>
${comparison && comparisonSection(comparison)}${pickTable(figure)}`;
}
