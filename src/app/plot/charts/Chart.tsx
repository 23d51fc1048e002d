import { useLayoutEffect, useRef } from 'react';
import uPlot from 'uplot';
import type { Curve } from '../../../model/document';
import { plainNumber } from '../../../model/wording';
import { themeOf, useSettings } from '../../core/base/settings';
import { palette } from '../../widgets/palette';
import { multiplesWithin } from '../../../model/steps';
import { useSize } from '../../widgets/useSize';

const DECADE_LABEL_PX = 60;
const FIRST_LINES = [
  { dash: [], sample: '──' },
  { dash: [6, 3], sample: '╌╌' },
  { dash: [2, 2], sample: '┈┈' },
];

/** No two series of a chart have the same dashes: after the first few, each has one more dot. */
export function lineOf(index: number): { dash: number[]; sample: string } {
  const dots = '·'.repeat(Math.max(0, index + 1 - FIRST_LINES.length));
  return FIRST_LINES[index] ?? { dash: [8, 3, ...Array.from(dots).flatMap(() => [2, 3])], sample: `─${dots}` };
}

function axis(label: string, size: number): uPlot.Axis {
  const { muted, grid, font } = palette();
  const lines = { stroke: grid, width: 1 };
  return {
    label,
    size,
    labelSize: 16,
    font: `11px ${font}`,
    labelFont: `11px ${font}`,
    stroke: muted,
    grid: lines,
    ticks: { ...lines, size: 4 },
    values: (_, splits) => splits.map((value: number | null) => (value === null ? '' : plainNumber(value, 8))),
  };
}

/** A line for each power of ten, and as many labels as fit. */
function decades(widthPx: number): uPlot.Axis {
  return {
    splits: (_, __, min, max) =>
      multiplesWithin(Math.log10(min), Math.log10(max), 1).map((power) => Number(`1e${power}`)),
    filter: (_, splits) =>
      splits.map((value) =>
        Math.round(Math.log10(value)) % Math.ceil((splits.length * DECADE_LABEL_PX) / widthPx) ? null : value,
      ),
  };
}

/** Curves as lines, or with `dots` as a cloud of points whose x need not rise. */
export function Chart({ curve, dots = false }: { curve: Curve; dots?: boolean }) {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const theme = useSettings(themeOf);
  useLayoutEffect(() => {
    const series = curve.series.filter(({ x }) => x.length > 0);
    if (width === 0 || series.length === 0) return undefined;
    const padded: uPlot.Range.Function = (_, min, max) => uPlot.rangeNum(min, max, 0.05, true);
    const options: uPlot.Options = {
      mode: 2,
      width,
      height,
      legend: { show: false },
      cursor: { show: false },
      scales: { x: curve.logX ? { time: false, distr: 3 } : { time: false, range: padded }, y: { range: padded } },
      axes: [{ ...axis(curve.xLabel, 24), space: 80, ...(curve.logX && decades(width)) }, axis(curve.yLabel, 64)],
      series: [
        {},
        ...series.map((_, i): uPlot.Series => {
          const colour = palette().series[i % palette().series.length];
          return {
            facets: [
              { scale: 'x', auto: true },
              { scale: 'y', auto: true },
            ],
            stroke: colour,
            fill: colour,
            width: 1.5,
            dash: lineOf(i).dash,
            paths: (plot) => pathsOf(plot, series[i]!, dots),
          };
        }),
      ],
    };
    // uPlot's types know only series that share one x.
    const data = [null, ...series.map(({ x, y }) => [x, y])] as unknown as uPlot.AlignedData;
    const plot = new uPlot(options, data, element.current!);
    return () => plot.destroy();
  }, [curve, dots, width, height, theme]);
  return (
    <div
      ref={element}
      className="chart"
      role="img"
      aria-label={`${curve.title}: ${curve.yLabel} against ${curve.xLabel}`}
    />
  );
}

function pathsOf(plot: uPlot, { x, y }: Curve['series'][number], dots: boolean): uPlot.Series.Paths {
  const path = new Path2D();
  const size = (x.length > 2000 ? 1.5 : 3) * uPlot.pxRatio;
  for (let i = 0; i < x.length; i++) {
    const at = [plot.valToPos(x[i]!, 'x', true), plot.valToPos(y[i]!, 'y', true)] as const;
    if (dots) path.rect(at[0] - size / 2, at[1] - size / 2, size, size);
    else path.lineTo(...at);
  }
  return dots ? { fill: path, stroke: null } : { stroke: path, fill: null };
}
