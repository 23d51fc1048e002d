import { cornersWithin, HIGH_NOISE_MODEL, LOW_NOISE_MODEL, type NoiseModel } from '../../../model/noiseModels';
import type { Band } from '../../../export/drawing/frequencyAxis';
import type { Palette } from '../../widgets/palette';
import type { Box } from './drawMarks';

/** A model's corners in a band, and its ends there, from the highest frequency down. */
export function modelWithin(model: NoiseModel, { low, high }: Band): { frequency: number; density: number }[] {
  const corners = cornersWithin(model, { low: 1 / high, high: 1 / low });
  return corners.map(({ period, level }) => ({ frequency: 1 / period, density: 10 ** (level / 10) }));
}

/** Peterson's two models, with the range between them shaded. */
export function drawModels(
  context: CanvasRenderingContext2D,
  band: Band,
  box: Box,
  { x, y }: { x: (frequency: number) => number; y: (density: number) => number },
  colours: Palette,
): void {
  const [quiet = [], noisy = []] = [LOW_NOISE_MODEL, HIGH_NOISE_MODEL].map((model) =>
    modelWithin(model, band).map(({ frequency, density }) => [x(frequency), y(density)] as const),
  );
  const trace = (points: typeof quiet) => {
    context.beginPath();
    for (const point of points) context.lineTo(...point);
  };
  context.save();
  context.strokeStyle = context.fillStyle = colours.muted;
  context.globalAlpha = 0.08;
  trace([...quiet, ...noisy.toReversed()]);
  context.fill();
  context.globalAlpha = 1;
  context.lineWidth = 1;
  context.setLineDash([4, 3]);
  for (const points of [quiet, noisy]) {
    trace(points);
    context.stroke();
  }
  context.textAlign = 'right';
  if (quiet.length > 0)
    context.fillText(
      "Dashed: Peterson's low and high noise models",
      box.left + box.width - 4,
      box.top + box.height - 8,
    );
  context.restore();
}
