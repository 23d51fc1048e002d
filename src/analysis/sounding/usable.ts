import { sumOf } from '../../model/collections';
import type { UsableCell } from '../../model/sounding';
import type { Span } from '../../model/time';
import { bandsOf, type StageRows } from './curve';
import { spanOf } from './passes';
import { residualOf, robustFit } from './regression';
import { crossOf, EX, EY, HX, KEPT, OFFERED } from './rows';

const MAX_CELLS = 96;
/** A stage with fewer rows is too coarse in time, unless no other has more. */
const ENOUGH_ROWS = 48;
const MIN_EXPLAINED = 0.5;

function overlap(a: Span, b: Span): number {
  return Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));
}

/** For each row, how much of each dipole's power the fit explains, in the mean over the stage's bands. */
function judged(stage: StageRows) {
  const bands = bandsOf(stage);
  const [ex, ey] = [EX, EY].map((output) => {
    const explained = new Float64Array(stage.rows.length);
    for (const band of bands) {
      const { channels, at } = band;
      const residual = residualOf(channels, output, robustFit(band, output, HX).z);
      for (const [i, { sums }] of stage.rows.entries()) {
        const share = 1 - residual(sums, at) / crossOf(sums, channels, output, output, at)[0];
        if (share > 0) explained[i]! += share / bands.length;
      }
    }
    return explained;
  });
  const rows = stage.rows.map(({ start, end, sums }, i) => {
    const kept = sumOf(bands, ({ at }) => sums[at + KEPT]! / sums[at + OFFERED]!) / bands.length;
    return { start, end, ex: ex![i]!, ey: ey![i]!, usable: Math.min(ex![i]!, ey![i]!) >= MIN_EXPLAINED ? kept : 0 };
  });
  return { pass: stage.pass, rows, score: sumOf(rows, (row) => row.ex + row.ey) / rows.length };
}

/** Judges time by the stage in which the station is most coherent, so that the natural dead bands do not count. */
export function usableCells(stages: readonly StageRows[], span: Span, finished: boolean): UsableCell[] {
  const continuous = stages.filter(({ pass }) => !pass.bursts);
  const rivals = continuous.length > 0 ? continuous : stages;
  const enough = Math.min(ENOUGH_ROWS, Math.max(1, ...rivals.map(({ rows }) => rows.length)));
  const [best] = rivals
    .filter(({ rows }) => rows.length >= enough)
    .map(judged)
    .sort((a, b) => b.score - a.score);
  if (!best) return [];
  const { pass, rows } = best;
  const blocks = pass.sampled || pass.bursts ? undefined : pass.blocks.map(spanOf);
  const count = Math.min(MAX_CELLS, Math.ceil(rows.length / 2));
  const edge = (i: number) => span.start + ((span.end - span.start) * i) / count;
  return Array.from({ length: count }, (_, i) => {
    const cell = { start: edge(i), end: edge(i + 1) };
    const within = rows.filter((row) => overlap(row, cell) > 0);
    const seen = sumOf(within, (row) => overlap(row, cell));
    const mean = (key: 'ex' | 'ey' | 'usable') => sumOf(within, (row) => row[key] * overlap(row, cell)) / seen;
    const recorded = blocks ? Math.min(1, sumOf(blocks, (one) => overlap(one, cell)) / (cell.end - cell.start)) : 1;
    const unseen = recorded === 0 || (blocks && finished) ? 0 : NaN;
    return { ...cell, usable: seen > 0 ? recorded * mean('usable') : unseen, ex: mean('ex'), ey: mean('ey') };
  });
}
