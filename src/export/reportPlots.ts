import { type CampaignRow, stationOf } from '../model/campaign';
import { secondText } from '../model/campaignText';
import { BETWEEN, HEIGHTS, PARTS, type ReportSnapshot, type Sparkline } from '../model/reportSnapshot';
import { type Span, unite } from '../model/time';
import type { Grade, Level } from '../model/verdict';
import { type Content, html } from './html';

const MARGIN = 3;
const HEIGHT = HEIGHTS.length - 1 + 2 * MARGIN;
const MIN_BAND = 2;
const OFF_SCALE_HEIGHT = 5;

/** Each has a shape of its own, for a printer without colour. */
export const SIGNS: Record<Grade | Level, string> = { bad: '✖\ufe0e', check: '▲', note: '◆', pending: '○', good: '●' };

/** Its span is in parts of the width. */
function band({ start, end }: Span, className: string, inset = 0): Content {
  const [x, width] = [Math.min(PARTS - MIN_BAND, start), Math.max(MIN_BAND, end - start)];
  return html`<rect class="${className}" x="${x.toFixed(1)}" y="${inset}" width="${width.toFixed(1)}" height="${HEIGHT - 2 * inset}"/>`;
}

function offScaleBar({ side, start, end }: NonNullable<Sparkline['offScale']>[number]): Content {
  const y = side === 'above' ? 0 : HEIGHT - OFF_SCALE_HEIGHT;
  return html`<rect class="off-scale" x="${start}" y="${y}" width="${Math.max(MIN_BAND, end - start)}" height="${OFF_SCALE_HEIGHT}"/>`;
}

function plot(label: string, content: Content): Content {
  return html`<svg viewBox="0 0 ${PARTS} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${label}">${content}</svg>`;
}

function ends(times: readonly string[]): Content {
  return html`<div class="ends">${times.map((time) => html`<span>${time}</span>`)}</div>`;
}

/** Closed shapes along the top and back along the bottom, one for each unbroken stretch. */
function outline({ top, bottom }: Sparkline): string {
  const stretches: number[][] = [[]];
  for (let column = 0; column < top.length; column++)
    if (HEIGHTS.includes(top[column]!)) stretches.at(-1)!.push(column);
    else if (top[column] !== BETWEEN) stretches.push([]);
  const edge = (columns: number[], heights: string) =>
    columns.flatMap((column, i) => {
      const height = heights.charAt(column);
      if ([columns[i - 1], columns[i + 1]].every((other) => other !== undefined && heights[other] === height))
        return [];
      return `${Math.round(((column + 0.5) / top.length) * PARTS)} ${HEIGHT - MARGIN - HEIGHTS.indexOf(height)}`;
    });
  return stretches
    .filter((columns) => columns.length > 0)
    .map((columns) => `M${[...edge(columns, top), ...edge(columns, bottom).reverse()].join(' ')}h1z`)
    .join('');
}

/** Channels over the whole recording, on one axis, with the times of their faults shaded and those of handling pale. */
export function envelopes(
  sparklines: readonly Sparkline[],
  { times, outside = [] }: ReportSnapshot,
  className = '',
): Content {
  const figures = sparklines.map(
    (sparkline) => html`<figure class="${className}">
<figcaption><b>${sparkline.name}</b> <span class="muted">${sparkline.unit}</span></figcaption>
<div class="limits"><span>${sparkline.high}</span><span>${sparkline.low}</span></div>
${plot(`Envelope of ${sparkline.name}`, [
  sparkline.faults.map((fault) => band(fault, `fault ${fault.level}`)),
  html`<path class="trace" d="${outline(sparkline)}"/>`,
  outside.map((span) => band(span, 'outside')),
  sparkline.offScale?.map(offScaleBar),
])}</figure>`,
  );
  return figures.length > 0 && html`${figures}<figure class="axis"><span></span><span></span>${ends(times)}</figure>`;
}

export function timeline(rows: readonly CampaignRow[]): Content {
  const timed = rows.filter(({ span }) => span);
  if (timed.length === 0) return undefined;
  const whole = timed.map(({ span }) => span!).reduce((a, b) => unite(a, b)!);
  const partOf = (time: number) => ((time - whole.start) / (whole.end - whole.start || 1)) * PARTS;
  const bars = timed.map((row) => {
    const bands = row.coverage.map(({ start, end }) => band({ start: partOf(start), end: partOf(end) }, row.grade, 14));
    return html`<figure class="bar"><figcaption><span class="${row.grade}">${SIGNS[row.grade]}</span> ${stationOf(row)}</figcaption>
${plot(`Coverage of ${stationOf(row)}`, bands)}</figure>`;
  });
  const times = [whole.start, (whole.start + whole.end) / 2, whole.end].map(secondText);
  return html`<section class="${timed.length > 40 ? '' : 'plots'}"><h2>Timeline (UTC)</h2>${bars}<figure class="bar axis"><span></span>${ends(times)}</figure></section>`;
}
