import type { Polarity } from '../../model/arrivals';
import { sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Band } from '../../model/section';
import { snrOf } from './associate';
import { dot, firstMotion, type Onset, resampled } from './onsets';

/** An onset timed by its likeness to those of other stations. */
export interface Aligned {
  seconds: number;
  uncertainty: number;
  polarity?: Polarity;
}

/** In periods of the band's lower corner: what is compared around an onset, and how far it may be moved. */
const [BEFORE, AFTER, REACH] = [0.8, 2.2, 1];
const MIN_CORRELATION = 0.75;
/** A ringing wave matches nearly as well upside down, half a cycle on. The better match must win by this much. */
const MIN_MARGIN = 0.06;
const MIN_STATIONS = 3;

interface Match {
  seconds: number;
  correlation: number;
  sign: Polarity;
  margin: number;
}

/** The values around a time, with an energy of 1. */
function shapeAt({ waveform }: Onset, seconds: number, { low }: Band): Float64Array {
  const start = seconds - BEFORE / low;
  const count = Math.round((BEFORE + AFTER) / low / waveform.step);
  const { values } = resampled(waveform, { start, end: start + count * waveform.step }, waveform.step);
  const size = Math.sqrt(dot(values, values));
  return values.map((value) => value / size);
}

function matchOf(onset: Onset, pattern: Float64Array, band: Band): Match {
  const { start, step, values } = onset.waveform;
  const reach = Math.round(REACH / band.low / step);
  const first = Math.round((onset.seconds - BEFORE / band.low - start) / step) - reach;
  const energy = dot(pattern, pattern);
  const correlations = Array.from({ length: 2 * reach + 1 }, (_, lag) => {
    const part = values.subarray(first + lag, first + lag + pattern.length);
    return dot(pattern, part) / Math.sqrt(energy * dot(part, part));
  });
  const [upright, turned] = [Math.max(...correlations), -Math.min(...correlations)];
  const sign = turned > upright + MIN_MARGIN ? -1 : 1;
  const correlation = sign > 0 ? upright : turned;
  const lag = correlations.indexOf(sign * correlation);
  const [a, b, c] = [correlations[lag - 1]!, correlations[lag]!, correlations[lag + 1]!];
  const seconds = start + (first + lag + ((a - c) / (2 * (a - 2 * b + c)) || 0)) * step + BEFORE / band.low;
  return { seconds, correlation, sign, margin: Math.abs(upright - turned) };
}

/**
 * A distant event has the same shape on all like sensors. Each is matched with the sum of the others, which times an
 * emergent wave far better than its onset does, and tells whether it is upside down. One that is unlike them is left out.
 */
export function alignOnsets(onsets: readonly Onset[], band: Band): Map<Onset, Aligned> {
  const clearest = onsets.toSorted((a, b) => snrOf(b) - snrOf(a));
  const alike = (patternFor: (onset: Onset) => Float64Array) =>
    clearest
      .map((onset) => ({ onset, ...matchOf(onset, patternFor(onset), band) }))
      .filter(({ correlation }) => correlation >= MIN_CORRELATION);
  const tries = clearest.slice(0, 3).map((one) => {
    const shape = shapeAt(one, one.seconds, band);
    return alike(() => shape);
  });
  const rough = tries.sort((a, b) => b.length - a.length)[0] ?? [];
  if (rough.length < MIN_STATIONS) return new Map();
  const shapes = new Map(
    rough.map(({ onset, seconds, sign }) => [onset, shapeAt(onset, seconds, band).map((value) => sign * value)]),
  );
  const all = [...shapes.values()];
  const stack = all[0]!.map((_, i) => sumOf(all, (shape) => shape[i]!));
  const matches = alike((onset) => stack.map((value, i) => value - (shapes.get(onset)?.[i] ?? 0)));

  // The clearest onsets say where the common shape begins.
  const best = matches.slice(0, Math.ceil(matches.length / 3));
  const lead = median(best.map(({ onset, seconds }) => onset.seconds - seconds));
  const up = firstMotion(stack, 0) ?? (stack.find((value) => Math.abs(value) > Math.max(...stack) / 4)! > 0 ? 1 : -1);
  return new Map(
    matches.map(({ onset, seconds, correlation, sign, margin }) => {
      const isSure = margin >= MIN_MARGIN;
      const uncertainty = (isSure ? 0.05 + 0.3 * Math.sqrt(1 - Math.min(1, correlation) ** 2) : 0.6) / band.high;
      return [onset, { seconds: seconds + lead, uncertainty, polarity: isSure ? (sign === up ? 1 : -1) : undefined }];
    }),
  );
}

const FREQUENCIES = 24;
/** Later, the sea surface's echo sets the two against each other. In periods of the band's lower corner. */
const DIRECT_WAVE = 1.2;

/** The frequencies at which `likeness` wants the sensors' phases. */
export function frequenciesIn({ low, high }: Band): number[] {
  return Array.from({ length: FREQUENCIES }, (_, i) => low + ((high - low) * (i + 0.5)) / FREQUENCIES);
}

/** The correlation, without a shift, of two channels' first cycles, once `a` has lost its lead of some degrees. */
export function likeness(a: Onset, b: Onset, band: Band, leads: readonly number[]): number {
  const seconds = Math.min(a.seconds, b.seconds);
  const span = { start: seconds - 0.2 / band.low, end: seconds + DIRECT_WAVE / band.low };
  const { step } = a.waveform;
  const [first, second] = [a, b].map(({ waveform }) => resampled(waveform, span, step).values);
  const transform = (values: Float64Array, hz: number, degrees: number) => {
    let [real, imaginary] = [0, 0];
    for (const [i, value] of values.entries()) {
      const angle = 2 * Math.PI * (hz * i * step + degrees / 360);
      const tapered = value * Math.min(1, (4 * (values.length - i)) / values.length);
      real += tapered * Math.cos(angle);
      imaginary -= tapered * Math.sin(angle);
    }
    return [real, imaginary];
  };
  const x = Float64Array.from(frequenciesIn(band).flatMap((hz, k) => transform(first!, hz, leads[k]!)));
  const y = Float64Array.from(frequenciesIn(band).flatMap((hz) => transform(second!, hz, 0)));
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}
