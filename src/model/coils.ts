import { over, scaled, times, turn } from './complex';
import type { Complex } from './response';

export interface NominalCoil {
  type: string;
  voltsPerNt: number;
  cornerHz: number;
}

/** Fitted to real calibration files, which they match to about 1 % up to 1 kHz. */
const NOMINAL_COILS: NominalCoil[] = [
  { type: 'MTC-155', voltsPerNt: 0.0278, cornerHz: 0.069 },
  { type: 'MTC-185U', voltsPerNt: 0.0256, cornerHz: 0.105 },
];
const DELAY_S = 24e-6;

export function nominalCoil(type: string | undefined): NominalCoil | undefined {
  const plain = (name: string) => name.toUpperCase().replace(/[^A-Z\d]/g, '');
  return NOMINAL_COILS.find((coil) => plain(coil.type) === plain(type ?? ''));
}

/** Volts for each nT, with exp(+iωt). */
export function coilResponse({ voltsPerNt, cornerHz }: NominalCoil, hz: number): Complex {
  const highPass = over([0, hz / cornerHz], [1, hz / cornerHz]);
  return scaled(times(highPass, turn(-2 * Math.PI * hz * DELAY_S)), voltsPerNt);
}
