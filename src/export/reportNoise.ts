import { type CampaignRow, stationOf } from '../model/campaign';
import { hasModels, levelRange, periodRange } from '../model/noise';
import { cornersWithin, HIGH_NOISE_MODEL, LOW_NOISE_MODEL } from '../model/noiseModels';
import type { NoiseSummary, ReportSnapshot } from '../model/reportSnapshot';
import { densityUnit } from '../model/spectrum';
import { multiplesWithin, roundStep } from '../model/steps';
import { listed, plainNumber } from '../model/wording';
import { type FleetCurve, type FleetPlot, fleetPlots } from './fleetNoise';
import { type Content, html } from './html';

const SIZE = { width: 176, height: 132 };
const FLEET_SIZE = { width: 236, height: 200 };
const MARGIN = { left: 26, top: 5, right: 4, bottom: 14 };
const MAX_MARKED = 5;
const LEVEL_LINES = 7;
const MAX_DECADE_LABELS = 5;

type Range = { low: number; high: number };

interface Curves extends NoiseSummary {
  periods: number[];
}

function withPeriods(summary: NoiseSummary): Curves {
  const { shortest, longest, p50 } = summary;
  return { ...summary, periods: p50.map((_, i) => shortest * (longest / shortest) ** (i / (p50.length - 1))) };
}

/** The grid and the noise models of a plot, and how to draw levels in it. */
function frameOf(size: typeof SIZE, unit: string, band: Range, { low, high }: Range) {
  const box = {
    ...MARGIN,
    width: size.width - MARGIN.left - MARGIN.right,
    height: size.height - MARGIN.top - MARGIN.bottom,
  };
  const x = (period: number) =>
    (box.left + (box.width * Math.log(period / band.low)) / Math.log(band.high / band.low)).toFixed(1);
  const y = (level: number) => (box.top + (box.height * (high - level)) / (high - low)).toFixed(1);
  const points = (periods: ArrayLike<number>, levels: ArrayLike<number>) =>
    Array.from(periods, (period, i) => `${x(period)} ${y(levels[i] ?? low)}`);
  const models = (hasModels({ unit }) ? [LOW_NOISE_MODEL, HIGH_NOISE_MODEL] : []).map((model) => {
    const corners = cornersWithin(model, band).map(({ period, level }) => `${x(period)} ${y(level)}`);
    return corners.length > 0 && html`<path class="model" d="M${corners.join(' ')}"/>`;
  });
  const [first, last] = [Math.log10(band.low), Math.log10(band.high)];
  const decades = multiplesWithin(first, last, Math.ceil(Math.abs(last - first) / MAX_DECADE_LABELS)).map((power) => {
    const at = x(10 ** power);
    return html`<path class="grid" d="M${at} ${box.top}v${box.height}"/><text x="${at}" y="${size.height - 3}" text-anchor="middle">${plainNumber(10 ** power)}</text>`;
  });
  const levels = multiplesWithin(low, high, roundStep((high - low) / LEVEL_LINES)).map(
    (level) =>
      html`<path class="grid" d="M${box.left} ${y(level)}h${box.width}"/><text x="${box.left - 2}" y="${y(level)}" dy="3" text-anchor="end">${String(level).replace('-', '−')}</text>`,
  );
  return { points, backdrop: [decades, levels, models] };
}

function caption(name: string, unit: string): Content {
  return html`<figcaption><b>${name}</b> <span class="muted">dB re 1 ${densityUnit(unit, 'time')}</span></figcaption>`;
}

function figure(curves: Curves, alike: readonly Curves[]): Content {
  const { name, unit, periods, p10, p50, p90 } = curves;
  const levels = levelRange(alike, (one) => [...one.p10, ...one.p90]);
  const { points, backdrop } = frameOf(SIZE, unit, periodRange([curves]), levels);
  return html`<figure>${caption(name, unit)}
<svg viewBox="0 0 ${SIZE.width} ${SIZE.height}" role="img" aria-label="Noise of ${name}">${backdrop}<path class="spread" d="M${[...points(periods, p10), ...points(periods, p90).reverse()].join(' ')}z"/><path class="median" d="M${points(periods, p50).join(' ')}"/></svg></figure>`;
}

/** Those that stand apart most have a colour and a dash of their own, and are named below. */
function fleetFigure({ kind, unit, curves }: FleetPlot): Content {
  const all = curves.map((curve) => ({ ...curve, unit }));
  const { points, backdrop } = frameOf(
    FLEET_SIZE,
    unit,
    periodRange(all),
    levelRange(all, ({ p50 }) => p50),
  );
  const odd = curves.filter(({ apartDb }) => apartDb).sort((a, b) => Math.abs(b.apartDb!) - Math.abs(a.apartDb!));
  const [marked, others] = [odd.slice(0, MAX_MARKED), odd.slice(MAX_MARKED)];
  const line = ({ label, periods, p50 }: FleetCurve, style: string) =>
    html`<path class="${style}" d="M${points(periods, p50).join(' ')}"><title>${label}</title></path>`;
  const apart = ({ label, apartDb = 0 }: FleetCurve) =>
    `${label} ${apartDb > 0 ? '+' : '−'}${Math.abs(Math.round(apartDb))} dB`;
  const keys = marked.map(
    (curve, i) =>
      html`<li><svg viewBox="0 0 20 6" aria-hidden="true"><path class="odd odd-${i}" d="M0 3h20"/></svg>${apart(curve)}</li>`,
  );
  return html`<figure>${caption(kind, unit)}
<svg viewBox="0 0 ${FLEET_SIZE.width} ${FLEET_SIZE.height}" role="img" aria-label="${kind} noise of all stations">${backdrop}${curves.map((curve) => !marked.includes(curve) && line(curve, 'usual'))}${marked.map((curve, i) => line(curve, `odd odd-${i}`))}</svg>
<ul>${keys}${others.length > 0 && html`<li>Also ${listed(others.map(apart))}</li>`}</ul></figure>`;
}

/** Nothing unless two stations have a like sensor. */
export function fleetNoiseSection(entries: readonly { row: CampaignRow; snapshot?: ReportSnapshot }[]): Content {
  const plots = fleetPlots(entries.map(({ row, snapshot }) => ({ row, noise: snapshot?.noise })));
  if (plots.length === 0) return undefined;
  const lacking = entries
    .filter(({ row, snapshot }) => row.senses?.length && !snapshot?.noise)
    .map(({ row }) => stationOf(row));
  const remarks = [
    'Each line is the median of one channel, against the period in seconds. Named are those that stand apart from the rest over an octave or more, with their greatest distance.',
    plots.some(hasModels) && "Dashed in grey: Peterson's low and high noise models.",
    plots.some(({ unit }) => unit === 'counts') &&
      'Counts compare only like sensors: name those in the station sheet for ground units.',
    lacking.length > 0 && `No noise is known of ${listed(lacking, 12)}.`,
  ];
  return html`<section class="plots"><h2>Noise of the fleet</h2><div class="noise fleet">${plots.map(fleetFigure)}</div>
<p class="muted">${remarks.filter(Boolean).join(' ')}</p></section>`;
}

/** A small plot of each channel's percentiles. Those of one unit share their scale. */
export function noiseSection(summaries: readonly NoiseSummary[] = []): Content {
  if (summaries.length === 0) return undefined;
  const all = summaries.map(withPeriods);
  const figures = all.map((one) =>
    figure(
      one,
      all.filter(({ unit }) => unit === one.unit),
    ),
  );
  const windows = listed([...new Set(all.map((one) => one.windows))], 3);
  return html`<section class="plots"><h3>Noise</h3><div class="noise">${figures}</div>
<p class="muted">Against the period in seconds: the median and the range from 10 % to 90 %, of ${windows}.${all.some(hasModels) && " Dashed: Peterson's low and high noise models."}</p></section>`;
}
