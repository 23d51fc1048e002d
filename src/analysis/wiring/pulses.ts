import { spread } from '../../model/collections';
import { median } from '../../model/profile';
import { lengthOf } from '../../model/time';
import { PULSES } from '../../model/wiring';
import { findBursts } from '../../signal/bursts';
import { runCascade, settledOn } from '../../signal/cascade';
import { designFilter } from '../../signal/filterDesign';
import { type Chain, chainsOf, intervalsOf, isRegular, spanOf } from '../sensors/chains';

/** Fences tick about once a second. Faster pulses come from rectifiers, and belong to the hum. */
const PERIOD_SECONDS = { least: 0.3, most: 15 };
const MAX_BURSTS = 300;
const SUGGESTING_BURSTS = 5;
/** Of the window. Lightning breaks a chain now and then. */
const MIN_COVERED = 0.3;

export interface Pulses {
  periodS: number;
  /** Their height over the usual peaks between them. */
  ratio: number;
}

/** Regular pulses in one channel's window. The lines at `humHz` hide weak ones, and notches make strong ones ring. */
export function pulsesOf(values: Float64Array, rateHz: number, humHz: readonly number[]): Pulses | undefined {
  if (rateHz < PULSES.minRateHz) return undefined;
  const sections = humHz.flatMap((notch) => designFilter({ notch }, rateHz, 'level').sections);
  const quiet = values.slice();
  runCascade(sections, settledOn(sections, quiet[0]!), quiet);
  return strongestIn(quiet, rateHz) ?? (sections.length > 0 ? strongestIn(values, rateHz) : undefined);
}

function strongestIn(values: Float64Array, rateHz: number): Pulses | undefined {
  const all = findBursts(values, rateHz).map((burst) => ({ ...burst, channel: 0 }));
  const found = [...new Set(all.map(({ band }) => band))].flatMap((band) => {
    const strongest = all.filter((burst) => burst.band === band).sort((a, b) => b.size - a.size);
    const bursts = strongest.slice(0, MAX_BURSTS).sort((a, b) => a.at - b.at);
    const chain = longestChain(bursts, rateHz);
    if (!chain || !isRegular(chain, bursts) || lengthOf(spanOf(chain)) < MIN_COVERED * values.length) return [];
    return { periodS: median(intervalsOf(chain)) / rateHz, ratio: median(chain.map(({ ratio }) => ratio)) };
  });
  return found.filter(({ periodS }) => periodS >= PERIOD_SECONDS.least).sort((a, b) => b.ratio - a.ratio)[0];
}

function longestChain(bursts: Chain, rateHz: number): Chain | undefined {
  return spread([...bursts.keys()], SUGGESTING_BURSTS)
    .flatMap((i) => bursts.slice(i + 1, i + 5).map(({ at }) => at - bursts[i]!.at))
    .filter((period) => period <= PERIOD_SECONDS.most * rateHz)
    .flatMap((period) => chainsOf(bursts, period))
    .sort((a, b) => b.length - a.length)[0];
}
