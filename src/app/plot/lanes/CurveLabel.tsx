import { StationText } from '../../core/view/Station';
import type { CurveName } from '../../../export/plots/lanes/curveNames';

export function CurveLabel({ of: { number, station, label } }: { of: CurveName }) {
  return (
    <>
      {number && `${number}: `}
      <StationText name={station} />
      {label}
    </>
  );
}
