import { swapHalves, swapNeighbours } from './kernels/lanes.as';
import { RESULTS } from './kernels/memory.as';

/** Floats keep `kept` where `next` is NaN. */
function lower<T>(kept: v128, next: v128): v128 {
  if (isFloat<T>()) return v128.pmin<T>(kept, next);
  else return v128.min<T>(kept, next);
}

function higher<T>(kept: v128, next: v128): v128 {
  if (isFloat<T>()) return v128.pmax<T>(kept, next);
  else return v128.max<T>(kept, next);
}

function oneByOne<T>(from: usize, to: usize, result: usize): void {
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let at = from; at < to; at += sizeof<T>()) {
    const value = <f64>load<T>(at);
    if (value < low && value !== -Infinity) low = value;
    if (value > high && value !== Infinity) high = value;
  }
  store<f64>(result, low);
  store<f64>(result, high, 8);
}

/** Of 0 and −0, the one that comes first counts. */
function firstZero<T>(from: usize): f64 {
  let at = from;
  while (load<T>(at) !== 0) at += sizeof<T>();
  return <f64>load<T>(at);
}

/** Takes at least two vectors. The last ones overlap those before, which changes no extreme. */
function byVectors<T>(from: usize, to: usize, result: usize): void {
  let lows = v128.load(to - 16);
  let highs = lows;
  if (isFloat<T>()) {
    lows = lower<T>(v128.splat<T>(<T>Infinity), lows);
    highs = higher<T>(v128.splat<T>(<T>-Infinity), highs);
  }
  let otherLows = lower<T>(lows, v128.load(to - 32));
  let otherHighs = higher<T>(highs, v128.load(to - 32));
  for (let at = from; at < to - 32; at += 32) {
    const one = v128.load(at);
    const other = v128.load(at, 16);
    lows = lower<T>(lows, one);
    highs = higher<T>(highs, one);
    otherLows = lower<T>(otherLows, other);
    otherHighs = higher<T>(otherHighs, other);
  }
  lows = lower<T>(lows, otherLows);
  highs = higher<T>(highs, otherHighs);
  lows = lower<T>(lows, swapHalves(lows));
  highs = higher<T>(highs, swapHalves(highs));
  if (sizeof<T>() === 4) {
    lows = lower<T>(lows, swapNeighbours(lows));
    highs = higher<T>(highs, swapNeighbours(highs));
  }
  const low = <f64>v128.extract_lane<T>(lows, 0);
  const high = <f64>v128.extract_lane<T>(highs, 0);
  store<f64>(result, isFloat<T>() && low === 0 ? firstZero<T>(from) : low);
  store<f64>(result, isFloat<T>() && high === 0 ? firstZero<T>(from) : high, 8);
  if (isFloat<T>() && (low === -Infinity || high === Infinity)) oneByOne<T>(from, to, result);
}

/** Leaves the exact extremes, as the same type, at `result`. */
function exactly<T>(from: usize, to: usize, result: usize): void {
  let low = load<T>(from);
  let high = low;
  for (let at = from; at < to; at += 8) {
    low = min<T>(low, load<T>(at));
    high = max<T>(high, load<T>(at));
  }
  store<T>(result, low);
  store<T>(result, high, 8);
}

function ofBins<T>(address: usize, count: i32, firstBinSamples: i32, binSamples: i32): void {
  let from = address;
  let left = count;
  for (let length = firstBinSamples, result = RESULTS; left > 0; length = binSamples, result += 16) {
    const to = from + min(length, left) * sizeof<T>();
    if (isInteger<T>() && sizeof<T>() === 8) {
      exactly<T>(from, to, result);
      store<f64>(result, <f64>load<T>(result));
      store<f64>(result, <f64>load<T>(result, 8), 8);
    } else if (to - from < 32) oneByOne<T>(from, to, result);
    else byVectors<T>(from, to, result);
    from = to;
    left -= length;
  }
}

export function binsInt32(address: usize, count: i32, firstBinSamples: i32, binSamples: i32): void {
  ofBins<i32>(address, count, firstBinSamples, binSamples);
}

export function binsFloat32(address: usize, count: i32, firstBinSamples: i32, binSamples: i32): void {
  ofBins<f32>(address, count, firstBinSamples, binSamples);
}

export function binsFloat64(address: usize, count: i32, firstBinSamples: i32, binSamples: i32): void {
  ofBins<f64>(address, count, firstBinSamples, binSamples);
}

export function binsInt64(address: usize, count: i32, firstBinSamples: i32, binSamples: i32): void {
  ofBins<i64>(address, count, firstBinSamples, binSamples);
}

export function binsUint64(address: usize, count: i32, firstBinSamples: i32, binSamples: i32): void {
  ofBins<u64>(address, count, firstBinSamples, binSamples);
}

export function exactExtremes(address: usize, count: i32, signed: bool): void {
  if (signed) exactly<i64>(address, address + 8 * count, RESULTS);
  else exactly<u64>(address, address + 8 * count, RESULTS);
}
