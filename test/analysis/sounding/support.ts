import { runAnalysis } from '../../../src/analysis/run';
import { wrapDegrees } from '../../../src/model/responseTable';
import { scanFiles } from '../../support/engine';
import { impedanceOf } from '../../support/magnetotellurics';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Gives a way to run the analysis on an engine's stations, by their names. */
export function sounder(engine) {
  const refOf = (name) => ({ recording: engine.recordings().find(({ site }) => site.station === name).id });
  return ({ station = 'MT01', remote, ...settings } = {}, watch = {}) =>
    runAnalysis(engine, 'sounding', { station: refOf(station), remote: remote && refOf(remote), ...settings }, watch);
}

export async function soundingOf(files, settings) {
  return sounder(await scanFiles(files))(settings);
}

export function truthOf(earth) {
  return (element, period) => {
    const [real, imaginary] = impedanceOf(earth, 1 / period)[element];
    return { rho: 0.2 * period * (real ** 2 + imaginary ** 2), phase: (Math.atan2(imaginary, real) * 180) / Math.PI };
  };
}

/** The median misfits of the worse of xy and yx between two periods: in per cent of resistivity, and in degrees. */
export function misfitOf(curve, truthAt, [from, to] = [0, Infinity]) {
  const misfits = ['xy', 'yx'].map((element) =>
    curve.periods.flatMap((period, i) => {
      if (period < from || period > to) return [];
      const { rho, phase } = truthAt(element, period);
      return { rho: 100 * (curve[element].rho[i] / rho - 1), phase: wrapDegrees(curve[element].phase[i] - phase) };
    }),
  );
  const worst = (key) => Math.max(...misfits.map((some) => median(some.map((one) => Math.abs(one[key])))));
  return { rho: worst('rho'), phase: worst('phase') };
}
