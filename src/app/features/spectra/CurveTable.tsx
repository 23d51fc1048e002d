import { useMemo } from 'react';
import { densityUnit } from '../../../model/spectrum';
import { type Axis, plainLength, rateUnit } from '../../../model/time';
import { plainNumber } from '../../../model/wording';
import type { Band } from '../../../export/drawing/frequencyAxis';
import { frequencyText } from '../../../export/drawing/spectralText';
import { CurveLabel } from '../../plot/lanes/CurveLabel';
import { curveText } from '../../../export/plots/lanes/curveNames';
import { seriesVariable } from '../../widgets/palette';
import type { Curve } from '../../../export/plots/spectra/curves';
import { type Reading, readingAt, strongestSine } from './readings';
import type { FrequencyCursor } from './SpectraPlot';
import { calibrationText } from './wording';

interface Props {
  curves: readonly Curve[];
  band: Band;
  axis: Axis;
  isPower: boolean;
  cursor: FrequencyCursor | undefined;
}

function readingText({ frequency, value, degrees }: Reading, unit: string, axis: Axis): string {
  const what =
    degrees === undefined
      ? `${value.toExponential(3)} ${densityUnit(unit, axis)}`
      : `coherence² ${value.toFixed(3)}${Number.isNaN(degrees) ? '' : `, phase ${degrees.toFixed(1)}°`}`;
  return `${frequencyText(frequency, axis)}: ${what}`;
}

function sineText(curve: Curve, band: Band, axis: Axis): string {
  const sine = strongestSine(curve, band);
  if (sine)
    return `${frequencyText(sine.frequency, axis, 4)}, amplitude ${plainNumber(sine.amplitude, 3)} ${curve.unit}`;
  const { pieces } = curve;
  return pieces.length > 0 && !pieces.some(({ values }) => values.some((value) => value > 0))
    ? 'no power at all'
    : 'none';
}

/** The legend, with what the cursor reads on each curve. */
export function CurveTable({ curves, band, axis, isPower, cursor }: Props) {
  const sines = useMemo(
    () => curves.map((curve) => isPower && sineText(curve, band, axis)),
    [curves, band, axis, isPower],
  );
  const hasCalibration = curves.some(({ calibration }) => calibration);
  return (
    <table className="curve-table" aria-label="Curves">
      <thead>
        <tr>
          <th scope="col">{isPower ? 'Channel' : 'Pair'}</th>
          <th scope="col" className={isPower ? 'at-cursor' : 'at-cursor wide'}>
            Cursor
            {cursor && <span className="muted"> period {plainLength(rateUnit(axis) / cursor.frequency, axis)}</span>}
          </th>
          {isPower && <th scope="col">Strongest line</th>}
          {hasCalibration && <th scope="col">Calibration</th>}
        </tr>
      </thead>
      <tbody>
        {curves.map((curve, i) => {
          const reading = cursor && readingAt(curve, cursor.frequency, isPower ? cursor.reach : 1);
          const { calibration } = curve;
          const isCalibrated = calibration?.missing.length === 0 && calibration.applied.length > 0;
          return (
            <tr key={i}>
              <th scope="row" style={{ color: `var(${seriesVariable(i)})` }}>
                <div title={curveText(curve)}>
                  <CurveLabel of={curve} />
                </div>
              </th>
              <td className={reading ? undefined : 'muted'}>
                {reading
                  ? readingText(reading, curve.unit, axis)
                  : cursor
                    ? 'no value'
                    : isPower && densityUnit(curve.unit, axis)}
              </td>
              {isPower && <td>{curve.pieces.length > 0 && sines[i]}</td>}
              {hasCalibration && (
                <td className={isCalibrated ? 'calibration' : 'calibration lacking'} title={calibrationText(curve)}>
                  {calibrationText(curve)}
                </td>
              )}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
