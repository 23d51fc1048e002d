import { stagesText } from '../../../analysis/spectra/calibrate';
import { groupBy } from '../../../model/collections';
import { type Axis } from '../../../model/time';
import { listed, plainNumber, plainRate } from '../../../model/wording';
import { withStation } from '../../../model/stationNames';
import { averagedText } from '../../../export/drawing/spectralText';
import type { Curve } from '../../../export/plots/spectra/curves';

/** A sentence for each group of curves that averaged alike. */
export function averagedLines(curves: readonly Curve[], axis: Axis): string[] {
  const all = curves.flatMap((curve) =>
    curve.pieces.map(({ estimate }) => {
      const rate = axis === 'time' ? plainRate(estimate.rate) : `${plainNumber(estimate.rate)}/frame`;
      return { name: withStation(curve.station, curve.label), text: `at ${rate}: ${averagedText(estimate, axis)}` };
    }),
  );
  return Array.from(
    groupBy(all, ({ text }) => text),
    ([text, alike]) => {
      const names = alike.map(({ name }) => name);
      return `${names.length > 2 && names.length === curves.length ? 'All' : listed(names, 5)} ${text}`;
    },
  );
}

/** Empty where the format knows no calibration. */
export function calibrationText({ calibration }: Curve): string {
  return calibration ? stagesText(calibration) : '';
}
