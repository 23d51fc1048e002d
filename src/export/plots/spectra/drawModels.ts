import { cornersWithin, HIGH_NOISE_MODEL, LOW_NOISE_MODEL, type NoiseModel } from '../../../model/noiseModels';
import type { Band } from '../../drawing/frequencyAxis';
import { type Box, pathThrough, type Pen } from '../../drawing/pen';

/** A model's corners in a band, and its ends there, from the highest frequency down. */
export function modelWithin(model: NoiseModel, { low, high }: Band): { frequency: number; density: number }[] {
  const corners = cornersWithin(model, { low: 1 / high, high: 1 / low });
  return corners.map(({ period, level }) => ({ frequency: 1 / period, density: 10 ** (level / 10) }));
}

/** Peterson's two models, with the range between them shaded. */
export function drawModels(
  pen: Pen,
  band: Band,
  box: Box,
  { x, y }: { x: (frequency: number) => number; y: (density: number) => number },
): void {
  const [quiet = [], noisy = []] = [LOW_NOISE_MODEL, HIGH_NOISE_MODEL].map((model) =>
    modelWithin(model, band).map(({ frequency, density }) => [x(frequency), y(density)] as const),
  );
  const { muted } = pen.colours;
  pen.fillPath(muted, pathThrough(pen, [...quiet, ...noisy.toReversed()]), 0.08);
  for (const points of [quiet, noisy]) pen.strokePath(muted, pathThrough(pen, points), { dash: [4, 3] });
  const caption = "Dashed: Peterson's low and high noise models";
  if (quiet.length > 0)
    pen.write(caption, box.left + box.width - 4, box.top + box.height - 8, { align: 'right', room: box.width - 8 });
}
