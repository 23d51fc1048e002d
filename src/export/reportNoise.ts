import { hasModels, levelRange, periodRange } from '../model/noise';
import { cornersWithin, HIGH_NOISE_MODEL, LOW_NOISE_MODEL } from '../model/noiseModels';
import type { NoiseSummary } from '../model/reportSnapshot';
import { densityUnit } from '../model/spectrum';
import { multiplesWithin, roundStep } from '../model/steps';
import { listed, plainNumber } from '../model/wording';
import { type Content, html } from './html';

const SIZE = { width: 176, height: 132 };
const BOX = { left: 26, top: 5, width: 146, height: 113 };
const LEVEL_LINES = 7;
const MAX_DECADE_LABELS = 5;

interface Curves extends NoiseSummary {
  periods: number[];
}

function withPeriods(summary: NoiseSummary): Curves {
  const { shortest, longest, p50 } = summary;
  return { ...summary, periods: p50.map((_, i) => shortest * (longest / shortest) ** (i / (p50.length - 1))) };
}

function figure(curves: Curves, alike: readonly Curves[]): Content {
  const band = periodRange([curves]);
  const { low, high } = levelRange(alike, ({ p10, p90 }) => [...p10, ...p90]);
  const x = (period: number) =>
    (BOX.left + (BOX.width * Math.log(period / band.low)) / Math.log(band.high / band.low)).toFixed(1);
  const y = (level: number) => (BOX.top + (BOX.height * (high - level)) / (high - low)).toFixed(1);
  const points = (levels: number[]) => curves.periods.map((period, i) => `${x(period)} ${y(levels[i] ?? low)}`);
  const models = (hasModels(curves) ? [LOW_NOISE_MODEL, HIGH_NOISE_MODEL] : []).map((model) => {
    const corners = cornersWithin(model, band).map(({ period, level }) => `${x(period)} ${y(level)}`);
    return corners.length > 0 && html`<path class="model" d="M${corners.join(' ')}"/>`;
  });
  const [first, last] = [Math.log10(band.low), Math.log10(band.high)];
  const decades = multiplesWithin(first, last, Math.ceil(Math.abs(last - first) / MAX_DECADE_LABELS)).map((power) => {
    const at = x(10 ** power);
    return html`<path class="grid" d="M${at} ${BOX.top}v${BOX.height}"/><text x="${at}" y="${SIZE.height - 3}" text-anchor="middle">${plainNumber(10 ** power)}</text>`;
  });
  const levels = multiplesWithin(low, high, roundStep((high - low) / LEVEL_LINES)).map(
    (level) =>
      html`<path class="grid" d="M${BOX.left} ${y(level)}h${BOX.width}"/><text x="${BOX.left - 2}" y="${y(level)}" dy="3" text-anchor="end">${String(level).replace('-', '−')}</text>`,
  );
  return html`<figure><figcaption><b>${curves.name}</b> <span class="muted">dB re 1 ${densityUnit(curves.unit, 'time')}</span></figcaption>
<svg viewBox="0 0 ${SIZE.width} ${SIZE.height}" role="img" aria-label="Noise of ${curves.name}">${decades}${levels}${models}<path class="spread" d="M${[...points(curves.p10), ...points(curves.p90).reverse()].join(' ')}z"/><path class="median" d="M${points(curves.p50).join(' ')}"/></svg></figure>`;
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
