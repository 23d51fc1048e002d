import { type ComponentProps, useLayoutEffect, useRef } from 'react';
import type { Plot } from '../../../export/plots/plot';
import { themeOf, useSettings } from '../../core/base/settings';
import { sizedPen } from '../../widgets/sizedPen';
import { offerPlot } from './offeredPlots';

interface Props extends ComponentProps<'canvas'> {
  laneKey: number;
  /** It is drawn again whenever it is another object. */
  plot: Plot | undefined;
  width: number;
  height: number;
}

/** A lane below its header. Pictures of the page show the same plot. */
export function PlotCanvas({ laneKey, plot, width, height, ...rest }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useSettings(themeOf);
  useLayoutEffect(() => {
    const pen = sizedPen(canvas.current!, { width, height });
    if (width > 0 && height > 0) plot?.draw(pen, { left: 0, top: 0, width, height });
  }, [plot, width, height, theme]);
  useLayoutEffect(() => offerPlot(laneKey, plot), [laneKey, plot]);
  return <canvas ref={canvas} className="lane-canvas" style={{ width, height }} {...rest} />;
}
