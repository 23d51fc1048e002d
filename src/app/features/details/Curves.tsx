import type { Curve } from '../../../model/document';
import { seriesVariable } from '../../widgets/palette';
import { Chart, lineOf } from '../../plot/charts/Chart';

const MAX_CURVES = 40;

export function Curves({ curves }: { curves: Curve[] }) {
  return curves.slice(0, MAX_CURVES).map((curve, i) => (
    <figure key={i} className="curve">
      <figcaption>
        <strong>{curve.title}</strong>
        {curve.series.length > 1 &&
          curve.series.map(({ label }, j) => (
            <span key={j} style={{ color: `var(${seriesVariable(j)})` }}>
              {lineOf(j).sample} {label}
            </span>
          ))}
      </figcaption>
      <Chart curve={curve} />
    </figure>
  ));
}
