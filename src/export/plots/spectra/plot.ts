import { averagedText } from '../../drawing/spectralText';
import { MAX_NAMED_CURVES } from '../lanes/curveNames';
import type { LaneModel } from '../lanes/laneModel';
import { messagePlot, type Plot, type Scene } from '../plot';
import { curveOf, type Estimated } from './curves';
import { drawFigure } from './drawFigure';
import { figureOf } from './figure';

/** The power densities of a lane's channels, from the answers of the analysis `power`. */
export function spectrumPlot(model: LaneModel, answers: readonly Estimated[], scene: Omit<Scene, 'clock'>): Plot {
  const { axis, units, window } = scene;
  const curves = model.plotted.map((member, i) => ({
    ...curveOf({ name: member.channel.label, parts: [{ member }] }, answers, {
      units,
      calibrate: true,
      during: window,
    }),
    ...model.names[i]!,
    number: model.plotted.length > MAX_NAMED_CURVES ? i + 1 : undefined,
  }));
  const figure = figureOf(curves, { shows: 'power', schumann: false, microseism: false }, axis);
  const problems = [...new Set(curves.flatMap((curve) => curve.problems))];
  if (!figure) return messagePlot(problems.join(' ') || 'No spectrum in this window');
  const estimates = curves.flatMap(({ pieces }) => pieces.map(({ estimate }) => estimate));
  // The header names the one curve, and a name on it would hide its peaks.
  if (curves.length === 1) figure.panels[0]!.lines[0]!.name = '';
  return {
    about: [
      'power density',
      estimates.length === 1 && averagedText(estimates[0]!, axis).replace(/, in .*/, ''),
      estimates.some(({ sampled, unscanned }) => sampled || unscanned) && 'sampled',
      ...problems,
    ],
    draw: (pen, box) => drawFigure(pen, figure, box),
  };
}
