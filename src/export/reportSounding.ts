import type { SoundingSummary } from '../model/reportSnapshot';
import { periodDecades, QUADRANTS, type Range, resistivityDecades } from '../model/soundingScales';
import { multiplesWithin } from '../model/steps';
import { plainNumber } from '../model/wording';
import { type Content, html } from './html';

const SIZE = { width: 350, height: 190 };
const BOX = { left: 38, top: 5, width: 306, height: 171 };
const MAIN = ['xy', 'yx'] as const;
const PHASES: Range = { low: -190, high: 190 };

const shareOf = (value: number, { low, high }: Range) => Math.max(0, Math.min(1, (value - low) / (high - low)));
const decadesIn = ({ low, high }: Range) => multiplesWithin(low, high, Math.ceil((high - low) / 9));

function figure(summary: SoundingSummary, what: 'rho' | 'phase'): Content {
  const { periods, good } = summary;
  const points = MAIN.flatMap((element) =>
    summary[element][what]
      .slice(0, periods.length)
      .flatMap((pair, i) => (pair ? { element, i, value: pair[0], error: pair[1] } : [])),
  );
  if (points.length === 0) return undefined;
  const isRho = what === 'rho';
  const [across, up] = [periodDecades(periods), isRho ? resistivityDecades(points) : PHASES];
  const x = (period: number) => Number((BOX.left + BOX.width * shareOf(Math.log10(period), across)).toFixed(1));
  const y = (value: number) =>
    Number((BOX.top + BOX.height * (1 - shareOf(isRho ? Math.log10(Math.max(0, value)) : value, up))).toFixed(1));
  const quadrants = (isRho ? [] : MAIN).map((element) => {
    const { low, high } = QUADRANTS[element];
    return html`<path class="quadrant ${element}" d="M${BOX.left} ${y(low)}h${BOX.width}V${y(high)}H${BOX.left}z"/>`;
  });
  const columns = decadesIn(across).map((power) => {
    const at = x(10 ** power);
    return html`<path class="grid" d="M${at} ${BOX.top}v${BOX.height}"/><text x="${at}" y="${SIZE.height - 3}" text-anchor="middle">${plainNumber(10 ** power)}</text>`;
  });
  const rows = (isRho ? decadesIn(up).map((power) => 10 ** power) : [-180, -90, 0, 90, 180]).map(
    (value) =>
      html`<path class="grid" d="M${BOX.left} ${y(value)}h${BOX.width}"/><text x="${BOX.left - 3}" y="${y(value)}" dy="3" text-anchor="end">${plainNumber(value).replace('-', '−')}</text>`,
  );
  const marks = points.map(({ element, i, value, error }) => {
    const at = x(periods[i]!);
    const shape = element === 'xy' ? 'm-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0' : 'm-1.8-1.8h3.6v3.6h-3.6z';
    return html`<path class="point ${element}${!good[i] && ' poor'}" d="M${at} ${y(value - error)}V${y(value + error)}M${at} ${y(value)}${shape}"/>`;
  });
  const title = isRho ? 'Apparent resistivity' : 'Phase';
  return html`<figure><figcaption><b>${title}</b> <span class="muted">${isRho ? 'Ω·m' : 'degrees'}</span></figcaption>
<svg viewBox="0 0 ${SIZE.width} ${SIZE.height}" role="img" aria-label="${title}">${quadrants}${columns}${rows}${marks}</svg></figure>`;
}

export function soundingSection(summary: SoundingSummary | undefined): Content {
  if (!summary) return undefined;
  return html`<section class="plots"><h3>Sounding</h3><div class="sounding">${figure(summary, 'rho')}${figure(summary, 'phase')}</div>
<p>${summary.statements.join(' ')}</p>
<p class="muted">Against the period in seconds: ● xy and ■ yx, with one standard error, hollow where they are poor. The expected quadrants are shaded. This is a quick look, not a final processing.</p></section>`;
}
