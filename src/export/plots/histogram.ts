import { sumOf } from '../../model/collections';
import { multiplesWithin } from '../../model/steps';
import { counted, plainCount } from '../../model/wording';
import { seriesColour } from '../drawing/palette';
import { pathThrough } from '../drawing/pen';
import { drawAxes, type ValueAxis } from './axes';
import { curveTags } from './lanes/curveNames';
import type { LaneModel } from './lanes/laneModel';
import { messagePlot, type Plot } from './plot';

/** The foot of a logarithmic axis, as a power of ten, so that a count of one shows. */
const LOG_FOOT = -0.3;
/** A bin that holds anything is at least this high, so that no outlier vanishes. */
const MIN_BAR_PX = 1.5;
const DECADE_LABEL_PX = 18;

/** Bin `i` lies between the edges `i` and `i + 1`, in the units that are shown. */
interface Counted {
  edges: ArrayLike<number>;
  each: readonly { counts: ArrayLike<number>; below: number; above: number; notFinite: number; total: number }[];
}

function logAxis(most: number): ValueAxis {
  const max = Math.log10(most) + 0.2;
  const ticks = (lengthPx: number) => {
    const values = multiplesWithin(0, max, Math.ceil(((max - LOG_FOOT) * DECADE_LABEL_PX) / lengthPx));
    const labelOf = (power: number) => `${10 ** (power % 3)}${['', 'k', 'M', 'G', 'T'][Math.floor(power / 3)]}`;
    return { values, labels: values.map(labelOf) };
  };
  return { label: 'Samples', min: LOG_FOOT, max, ticks };
}

/** An outline for each of the lane's plotted channels. */
export function histogramPlot({ lane, unit, names }: LaneModel, { edges, each }: Counted): Plot {
  const series = each.map(({ counts }) => Array.from(counts));
  const most = Math.max(0, ...series.flat());
  const outside = sumOf(each, ({ below, above }) => below + above);
  const notFinite = sumOf(each, (one) => one.notFinite);
  const about = [
    counted(
      sumOf(each, ({ total }) => total),
      'sample',
    ),
    outside > 0 && `${plainCount(outside)} off the axis`,
    notFinite > 0 && `${plainCount(notFinite)} not finite`,
  ];
  if (most === 0) return { ...messagePlot('No finite values in this window'), about };
  const isLog = lane.tile?.log;
  const across = { label: unit || 'Value', min: edges[0]!, max: edges[edges.length - 1]! };
  const up = isLog ? logAxis(most) : { label: 'Samples', min: 0, max: Math.max(2, 1.06 * most) };
  return {
    about,
    draw(pen, whole) {
      const { box, x, y } = drawAxes(pen, whole, across, up);
      const foot = box.top + box.height;
      const topOf = (count: number) =>
        count > 0 ? Math.min(foot - MIN_BAR_PX, y(isLog ? Math.log10(count) : count)) : foot;
      for (const [i, counts] of series.entries()) {
        const steps = counts.flatMap((count, bin) =>
          [bin, bin + 1].map((edge) => [x(edges[edge]!), topOf(count)] as const),
        );
        const outline = pathThrough(pen, [[box.left, foot], ...steps, [box.left + box.width, foot]]);
        pen.fillPath(seriesColour(pen.colours, i), outline, series.length > 1 ? 0.15 : 0.35);
        pen.strokePath(seriesColour(pen.colours, i), outline);
      }
      for (const [i, tag] of series.length > 1 ? curveTags(names).slice(0, series.length).entries() : []) {
        const peak = Math.max(...series[i]!);
        const half = pen.textWidth(tag, { bold: true }) / 2;
        const at = Math.max(
          box.left + half,
          Math.min(box.left + box.width - half, x(edges[series[i]!.indexOf(peak)]!)),
        );
        const lettering = { bold: true, halo: true, align: 'center', colour: seriesColour(pen.colours, i) } as const;
        if (peak > 0) pen.write(tag, at, Math.min(foot - 7, topOf(peak) + 6 + 12 * i), lettering);
      }
    },
  };
}
