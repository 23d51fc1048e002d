import type { Pairs } from '../../analysis/pairs/pairs';
import { applyScale, unitText } from '../../model/channel';
import { withStation } from '../../model/stationNames';
import { counted } from '../../model/wording';
import { Extremes } from '../../signal/extremes';
import { seriesColour } from '../drawing/palette';
import { drawAxes } from './axes';
import type { LaneModel } from './lanes/laneModel';
import { withMargin } from './lanes/laneRanges';
import { messagePlot, type Plot } from './plot';

/** More points than this are drawn smaller. */
const MANY_POINTS = 2000;

/** The lane's second channel against its first. */
export function cloudPlot({ plotted, names }: LaneModel, pairs: Pairs): Plot {
  const [across, up] = [pairs.x, pairs.y].map((stored, i) => {
    const { channel, scale } = plotted[i]!;
    const values = stored.map((value) => applyScale(scale, value));
    const extremes = new Extremes();
    extremes.includeSamples(values, 0, values.length);
    const name = withStation(names[i]!.station, channel.label);
    return { name, values, label: scale.unit ? `${name} (${unitText(scale)})` : name, ...withMargin(extremes) };
  });
  const title = `${up!.name} against ${across!.name}`;
  if (pairs.count === 0) return { ...messagePlot('No finite values at the same time in this window'), title };
  return {
    title,
    about: [counted(pairs.count, 'pair')],
    draw(pen, lane) {
      const { x, y } = drawAxes(pen, lane, across!, up!);
      const { length } = pairs.x;
      const size = length > MANY_POINTS ? 1.5 : 2.5;
      const dots = new Float32Array(4 * length).fill(size);
      for (let i = 0; i < length; i++) {
        dots[4 * i] = x(across!.values[i]!) - size / 2;
        dots[4 * i + 1] = y(up!.values[i]!) - size / 2;
      }
      pen.fillBoxes(seriesColour(pen.colours, 0), dots);
    },
  };
}
