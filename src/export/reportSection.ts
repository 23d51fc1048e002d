import type { ComparedStation, Comparison } from '../model/arrivals';
import { SECOND_US } from '../model/time';
import { counted } from '../model/wording';
import { PALETTES } from './drawing/palette';
import { SvgPen } from './drawing/svgPen';
import { type Content, html } from './html';
import { SIGNS } from './reportPlots';
import { drawSection } from './section/draw';
import { layOutSection, type SectionFigure } from './section/figure';
import { sectionHeight } from './section/picture';
import { captionOf, distanceText, eventName, originText, POLARITY_NAMES, signed } from './section/wording';

const WIDTH = 780;
export const REPORT_COLUMNS = 900;

export interface ReportedSection {
  figure: SectionFigure;
  /** What several events say about the stations. */
  comparison?: Comparison;
}

function pickCells({ name, path, pick, residual, problem }: ComparedStation, origin: number): Content[] {
  return [
    name,
    path && distanceText(path.km),
    path && `${Math.round(path.azimuth) % 360}°`,
    path?.p.seconds.toFixed(2),
    pick && ((pick.time - origin) / SECOND_US).toFixed(2),
    residual && signed(residual.seconds),
    pick?.polarity && POLARITY_NAMES[pick.polarity],
    pick ? (pick.by === 'hand' ? 'by hand' : pick.quality) : (problem ?? 'none'),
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
    html`<table><thead><tr>${titles.map((title) => html`<th>${title}</th>`)}</tr></thead>${rows}</table>
<p class="muted">Times count from the origin. A residual is how much later a pick is than the other stations lead one to expect.</p>`
  );
}

/** What the events point out: about all stations, or about those of `only`. */
export function reportFindings(comparison: Comparison | undefined, only?: string): Content {
  if (!comparison) return undefined;
  const { findings, unconfirmed, notes, events } = comparison;
  const lines = [...findings, ...unconfirmed]
    .filter(({ recording }) => only === undefined || recording === only)
    .map(
      ({ kind, text }) =>
        html`<p><span class="${kind === 'off' ? 'note' : 'check'}">${SIGNS[kind === 'off' ? 'note' : 'check']}</span> ${text}</p>`,
    );
  if (only !== undefined) return lines;
  return html`<section class="plots"><h2>Clocks and polarities, from ${counted(events.length, 'event')}</h2>
${findings.length === 0 && html`<p>No station is pointed out.</p>`}${lines}${notes.map((note) => html`<p class="muted">${note}</p>`)}</section>`;
}

export function reportSection({ figure, comparison }: ReportedSection): Content {
  const { event } = figure.section;
  const size = { width: WIDTH, height: sectionHeight(figure) };
  const pen = new SvgPen(PALETTES.light);
  drawSection(pen, figure.section, layOutSection(pen, figure, size));
  return html`<section class="plots record-section"><h2>Section</h2>
<p><b>${eventName(event)}</b> <span class="muted">${originText(event)}</span></p>
${pen.svg(size, `Record section of ${eventName(event)}`)}
<p class="muted">${captionOf(figure).join(' ')}</p></section>
${pickTable(figure)}${reportFindings(comparison)}`;
}
