import type { Complex, Decimation, Domain, GainAt, Response, Stage, StageFilter } from '../../model/response';
import { element, leaves, type Xml } from './xml';

const ROOT_DOMAINS: Record<Domain, string> = {
  'rad/s': 'LAPLACE (RADIANS/SECOND)',
  Hz: 'LAPLACE (HERTZ)',
  digital: 'DIGITAL (Z-TRANSFORM)',
};
const COEFFICIENT_DOMAINS: Record<Domain, string> = {
  'rad/s': 'ANALOG (RADIANS/SECOND)',
  Hz: 'ANALOG (HERTZ)',
  digital: 'DIGITAL',
};

function unitsXml(input = '', output = ''): Xml {
  return [...element('InputUnits', [leaves({ Name: input })]), ...element('OutputUnits', [leaves({ Name: output })])];
}

function gainXml({ value, hz }: GainAt): Xml {
  return leaves({ Value: value, Frequency: hz });
}

function rootsXml(name: string, roots: readonly Complex[]): Xml {
  return roots.flatMap(([Real, Imaginary], number) => element(name, [leaves({ Real, Imaginary })], { number }));
}

function numbersXml(name: string, values: readonly number[]): Xml {
  return values.flatMap((value) => leaves({ [name]: value }));
}

function filterXml(filter: StageFilter, units: Xml): Xml | undefined {
  if (filter.kind === 'poles')
    return element('PolesZeros', [
      units,
      leaves({
        PzTransferFunctionType: ROOT_DOMAINS[filter.domain],
        NormalizationFactor: filter.a0,
        NormalizationFrequency: filter.a0Hz,
      }),
      rootsXml('Zero', filter.zeros),
      rootsXml('Pole', filter.poles),
    ]);
  if (filter.kind === 'coefficients')
    return element('Coefficients', [
      units,
      leaves({ CfTransferFunctionType: COEFFICIENT_DOMAINS[filter.domain] }),
      numbersXml('Numerator', filter.numerator),
      numbersXml('Denominator', filter.denominator),
    ]);
  if (filter.kind === 'fir')
    return element('FIR', [
      units,
      leaves({ Symmetry: filter.symmetry.toUpperCase() }),
      numbersXml('NumeratorCoefficient', filter.taps),
    ]);
  // No channel has a polynomial, since the readers refuse it.
  if (filter.kind === 'polynomial') return undefined;
  const rows = filter.hz.map((Frequency, i) =>
    element('ResponseListElement', [leaves({ Frequency, Amplitude: filter.gain[i], Phase: filter.degrees[i]! % 360 })]),
  );
  return element('ResponseList', [units, ...rows]);
}

function decimationXml({ inputHz, factor, offset, delayS, correctionS }: Decimation): Xml {
  return leaves({ InputSampleRate: inputHz, Factor: factor, Offset: offset, Delay: delayS, Correction: correctionS });
}

function stageXml({ filter, decimation, gain, input, output }: Stage, index: number): Xml {
  const parts = [
    filter && filterXml(filter, unitsXml(input, output)),
    decimation && element('Decimation', [decimationXml(decimation)]),
    gain && element('StageGain', [gainXml(gain)]),
  ];
  return element('Stage', parts, { number: index + 1 });
}

/** Of a response as `archiveResponse` gives it, in which every stage has its gain and units. */
export function responseXml({ input, output, sensitivity, stages }: Response): Xml {
  const units = unitsXml(input, output === 'volts' ? 'V' : 'count');
  return element('Response', [
    sensitivity && element('InstrumentSensitivity', [gainXml(sensitivity), units]),
    ...stages.map(stageXml),
  ]);
}
