import { RESULTS, SAMPLES } from './kernels/memory.as';
import { SKEW_SAMPLES } from './cascadeSizes';

const SKEW: usize = 8 * SKEW_SAMPLES;
/** In RESULTS, each pair of sections has eight vectors: a `Section`'s six numbers, then `band` and `level`. */
const PAIR: usize = 128;

/** One step of two sections, of which the second works `SKEW` behind the first. It gives their `rest`. */
function filterPair(pair: usize, at: usize, band: v128, level: v128): v128 {
  const rest = f64x2.sub(v128.load64_lane(at - SKEW, v128.load64_zero(at), 1), level);
  const fromState = f64x2.add(f64x2.mul(v128.load(pair, 64), band), f64x2.mul(v128.load(pair, 80), level));
  const output = f64x2.add(f64x2.mul(v128.load(pair, 48), rest), fromState);
  v128.store64_lane(at, output, 0);
  v128.store64_lane(at - SKEW, output, 1);
  return rest;
}

function nextBand(pair: usize, band: v128, rest: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load(pair), band), f64x2.mul(v128.load(pair, 16), rest));
}

function nextLevel(pair: usize, band: v128, level: v128, rest: v128): v128 {
  return f64x2.add(f64x2.add(level, f64x2.mul(v128.load(pair, 16), band)), f64x2.mul(v128.load(pair, 32), rest));
}

/** Runs two or four sections in place on SAMPLES, until the first of them has reached sample `count`. */
export function runSections(sections: i32, count: i32): void {
  let band = v128.load(RESULTS, 96);
  let level = v128.load(RESULTS, 112);
  let band2 = v128.load(RESULTS + PAIR, 96);
  let level2 = v128.load(RESULTS + PAIR, 112);
  for (let at = SAMPLES + (sections - 1) * SKEW, end = SAMPLES + 8 * count; at < end; at += 8) {
    const rest = filterPair(RESULTS, at, band, level);
    level = nextLevel(RESULTS, band, level, rest);
    band = nextBand(RESULTS, band, rest);
    if (sections === 2) continue;
    const rest2 = filterPair(RESULTS + PAIR, at - 2 * SKEW, band2, level2);
    level2 = nextLevel(RESULTS + PAIR, band2, level2, rest2);
    band2 = nextBand(RESULTS + PAIR, band2, rest2);
  }
  v128.store(RESULTS, band, 96);
  v128.store(RESULTS, level, 112);
  v128.store(RESULTS + PAIR, band2, 96);
  v128.store(RESULTS + PAIR, level2, 112);
}
