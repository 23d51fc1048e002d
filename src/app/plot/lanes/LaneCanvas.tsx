import { useEffectEvent, useLayoutEffect, useRef } from 'react';
import { LanePlot, type Picture } from './lanePlot';

export function LaneCanvas({ picture, width, height }: { picture: Picture; width: number; height: number }) {
  const element = useRef<HTMLDivElement>(null);
  const plot = useRef<LanePlot>(undefined);
  const create = useEffectEvent(() => new LanePlot(element.current!, { width, height }, picture));
  // uPlot takes its series and padding when it is made.
  const shape = `${picture.model.plotted.length} ${picture.model.states}`;
  useLayoutEffect(() => {
    const made = (plot.current = create());
    return () => made.destroy();
  }, [shape]);
  useLayoutEffect(() => plot.current?.show(picture, { width, height }), [picture, width, height]);
  return <div ref={element} className="lane-canvas" />;
}
