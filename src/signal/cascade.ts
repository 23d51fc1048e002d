import { SKEW_SAMPLES } from './cascadeSizes';
import type { Section } from './filterDesign';
import { kernelsAs, results, scratch } from './kernels/runtime';

const kernels = kernelsAs<{ runSections(sections: number, count: number): void }>();

/** Fewer are not worth copying to the kernel. */
const MIN_STAGED_SAMPLES = 16 * SKEW_SAMPLES;
/** Where the kernel finds number `slot` of section `i`: see cascade.as.ts. */
const slotOf = (i: number, slot: number) => 16 * (i >> 1) + 2 * slot + (i & 1);
/** A state that has died away is set to 0, since arithmetic on subnormal numbers is a hundred times slower. */
const NEGLIGIBLE = 1e-250;

/** `band` and `level` of each section. */
export type CascadeState = Float64Array;

/** The state after an endless input of `value`. */
export function settledOn(sections: readonly Section[], value: number): CascadeState {
  const state = new Float64Array(2 * sections.length);
  for (const [i, { ofLevel }] of sections.entries()) {
    state[2 * i + 1] = value;
    value *= ofLevel;
  }
  return state;
}

/** Filters `values` in place, from first to last, and moves `state` on. */
export function runCascade(sections: readonly Section[], state: CascadeState, values: Float64Array): void {
  const fits = values.length >= MIN_STAGED_SAMPLES && values.length <= scratch.float64.length;
  if (kernels && fits && sections.length > 1) runStaged(sections, state, values);
  else plainRunCascade(sections, state, values);
  for (let at = 0; at < state.length; at++) if (Math.abs(state[at]!) < NEGLIGIBLE) state[at] = 0;
}

export function plainRunCascade(sections: readonly Section[], state: CascadeState, values: Float64Array): void {
  for (const [i, section] of sections.entries()) runSection(section, state, 2 * i, values);
}

function runSection(section: Section, state: CascadeState, at: number, values: Float64Array): void {
  const { keep, couple, follow, ofRest, ofBand, ofLevel } = section;
  let band = state[at]!;
  let level = state[at + 1]!;
  for (let i = 0; i < values.length; i++) {
    const rest = values[i]! - level;
    values[i] = ofRest * rest + (ofBand * band + ofLevel * level);
    level = level + couple * band + follow * rest;
    band = keep * band + couple * rest;
  }
  state[at] = band;
  state[at + 1] = level;
}

/** The kernel runs two or four sections side by side. Their staggered starts and ends are run here. */
function runStaged(sections: readonly Section[], state: CascadeState, values: Float64Array): void {
  const staged = scratch.float64.subarray(0, values.length);
  staged.set(values);
  for (let first = 0; first < sections.length; ) {
    const left = sections.length - first;
    const group = sections.slice(first, first + (left >= 4 ? 4 : Math.min(2, left)));
    const own = state.subarray(2 * first);
    first += group.length;
    if (group.length === 1) {
      runSection(group[0]!, own, 0, staged);
      continue;
    }
    for (const [i, section] of group.entries()) {
      const { keep, couple, follow, ofRest, ofBand, ofLevel } = section;
      runSection(section, own, 2 * i, staged.subarray(0, (group.length - 1 - i) * SKEW_SAMPLES));
      const numbers = [keep, couple, follow, ofRest, ofBand, ofLevel, own[2 * i]!, own[2 * i + 1]!];
      for (const [slot, number] of numbers.entries()) results[slotOf(i, slot)] = number;
    }
    kernels!.runSections(group.length, staged.length);
    for (const [i, section] of group.entries()) {
      own.set([results[slotOf(i, 6)]!, results[slotOf(i, 7)]!], 2 * i);
      runSection(section, own, 2 * i, staged.subarray(staged.length - i * SKEW_SAMPLES));
    }
  }
  values.set(staged);
}
