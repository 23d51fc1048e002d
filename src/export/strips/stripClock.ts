import { RECORD_SIZE } from '../../engine/pool/collector';
import type { TimeBase } from '../../engine/runs/sampleRecord';
import { firstWhere } from '../../engine/runs/search';
import { type Correction, type Knot, knotAt } from '../../model/correction';
import { DAY_US, rateUnit, SECOND_US } from '../../model/time';
import { Row, ROW_SIZE } from './strip';

/** A piece that strays further from the channel's rate runs at one of its own. Jittery stamps stay below this. */
const MAX_STRAY_SAMPLES = 2;
/** A shorter piece of a time field is a jump, not a rate. */
const MIN_SAMPLES_OF_A_RATE = 16;

type LeapKnot = Knot & { leap?: boolean };

/** Where a correction steps back by a second at midnight, that second gets a knot to itself. */
function markLeapSeconds(correction: Correction): readonly LeapKnot[] {
  return correction.flatMap((knot, i): LeapKnot[] => {
    const [before, midnight] = [correction[i - 1], knot.to + SECOND_US];
    const reached = before ? before.to + (knot.from - before.from) * before.scale : NaN;
    if (midnight % DAY_US !== 0 || !(Math.abs(reached - midnight) <= 1)) return [knot];
    return [
      { ...knot, leap: true },
      { from: knot.from + SECOND_US / knot.scale, to: midnight, scale: knot.scale },
    ];
  });
}

/** The number with the fewest digits within this share of a measured one. */
export function simplestNear(value: number, share = 2e-5): number {
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= share * value) return rounded;
  }
  return value;
}

/** Turns a decoder's records into the clock of a strip of `count` samples, for a channel of `rateHz`. */
export function stripClock(records: readonly number[], count: number, base: TimeBase, rateHz: number): Float64Array {
  const { axis } = base;
  const unit = rateUnit(axis);
  const knots = base.clock === 'utc' ? markLeapSeconds(base.correction) : [];
  let clock = new Float64Array((records.length / RECORD_SIZE) * ROW_SIZE);
  let row = 0;

  for (let at = 0; at < records.length; at += RECORD_SIZE) {
    const first = records[at]!;
    const written = records[at + 1]!;
    const rate = records[at + 2]!;
    const firstIndex = records[at + 3]!;
    const origin = written + (base.clock === 'utc' ? records[at + 4]! : 0);
    const endIndex = firstIndex + (records[at + RECORD_SIZE] ?? count) - first;

    for (let index = firstIndex; index < endIndex; row += ROW_SIZE) {
      if (row === clock.length) {
        const full = clock;
        (clock = new Float64Array(2 * row)).set(full);
      }
      const serving = knotAt(knots, origin + (index * unit) / rate);
      const knot = knots[serving];
      const until = serving + 1 < knots.length ? knots[serving + 1]!.from : Infinity;
      const date = Math.floor(knot ? knot.to : origin);
      const offset = knot ? knot.to - date + (origin - knot.from) * knot.scale : origin - date;
      const step = (unit / rate) * (knot ? knot.scale : 1);
      clock[row + Row.first] = first + index - firstIndex;
      clock[row + Row.index] = index;
      clock[row + Row.date] = date;
      clock[row + Row.offset] = offset;
      clock[row + Row.step] = step;
      clock[row + Row.leap] = knot?.leap ? 1 : 0;
      if (axis === 'time') {
        clock[row + Row.rate] = strays(rate, rateHz, endIndex - firstIndex) ? rate : rateHz;
        clock[row + Row.shift] = date - written + offset;
        clock[row + Row.shiftStep] = step - unit / rate;
      } else {
        const samples = (until - knot!.from) * rate;
        const own = until < Infinity && samples >= MIN_SAMPLES_OF_A_RATE && strays(SECOND_US / step, rateHz, samples);
        clock[row + Row.rate] = own ? simplestNear(SECOND_US / step) : rateHz;
      }
      index =
        origin + ((endIndex - 1) * unit) / rate < until
          ? endIndex
          : indexFrom(until, origin, unit, rate, index, endIndex);
    }
  }
  return clock.subarray(0, row);
}

function strays(ownHz: number, rateHz: number, samples: number): boolean {
  return Math.abs(rateHz / ownHz - 1) * samples > MAX_STRAY_SAMPLES;
}

function indexFrom(time: number, origin: number, unit: number, rate: number, index: number, end: number): number {
  return index + firstWhere(1, end - index, (i) => origin + ((index + i) * unit) / rate >= time);
}
