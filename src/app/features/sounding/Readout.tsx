import type { Element, SoundingCurve } from '../../../model/sounding';
import { periodText } from '../../../model/soundingText';
import { plainNumber, plainRate } from '../../../model/wording';
import { elementsOf, type Named, shownPhase } from './figure';
import type { SoundingSettings } from './store';

/** Stations at other rates have other periods. One within this factor counts as the same. */
const NEAR = 1.2;

const fixed = (value: number, digits: number) => value.toFixed(digits).replace('-', '−');

interface Props {
  lead: Named;
  others: readonly Named[];
  settings: SoundingSettings;
  index: number;
}

/** The values at one period. */
export function Readout({ lead: { sounding }, others, settings, index }: Props) {
  const { periods, rates, good, coherence, single, tipper } = sounding;
  const period = periods[index]!;
  const rowsOf = (curve: SoundingCurve, whose: string, elements: Element[] = ['xy', 'yx']) => {
    const i = curve.periods.findIndex((one) => one > period / NEAR && one < period * NEAR);
    return (i < 0 ? [] : elements).map((element) => {
      const { rho, rhoError, phase, phaseError } = curve[element];
      return (
        <tr key={`${whose} ${element}`}>
          <th scope="row">{`${whose} ${element}`}</th>
          <td>{rho[i]! >= 0 ? `${plainNumber(rho[i]!, 3)} ± ${plainNumber(rhoError[i]!, 2)} Ω·m` : 'level unknown'}</td>
          <td>
            {Number.isNaN(phase[i])
              ? 'phase not safe'
              : `${fixed(shownPhase(phase[i]!, element, settings), 1)} ± ${fixed(phaseError[i]!, phaseError[i]! < 0.1 ? 2 : 1)}°`}
          </td>
        </tr>
      );
    });
  };
  return (
    <>
      <p>
        <strong>{periodText(period, 3)}</strong> · {plainNumber(1 / period, 3)} Hz · {good[index] ? 'good' : 'poor'}
      </p>
      <table>
        <tbody>
          {rowsOf(sounding, '', elementsOf(settings))}
          {single && rowsOf(single, 'Alone')}
          {others.flatMap((other) => rowsOf(other.sounding, other.name))}
          {(settings.tipper && tipper ? (['x', 'y'] as const) : []).map((axis) => (
            <tr key={axis}>
              <th scope="row">T{axis}</th>
              <td>{fixed(tipper![axis].real[index]!, 3)} real</td>
              <td>{fixed(tipper![axis].imaginary[index]!, 3)} imaginary</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="muted">
        Coherence² Ex {fixed(coherence.ex[index]!, 2)}, Ey {fixed(coherence.ey[index]!, 2)} · sampled at{' '}
        {plainRate(rates[index]!)}
      </p>
    </>
  );
}
