import type { Section } from './filterDesign';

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
  let i = 0;
  for (; i + 1 < sections.length; i += 2) runTwo(sections[i]!, sections[i + 1]!, state, 2 * i, values);
  if (i < sections.length) runOne(sections[i]!, state, 2 * i, values);
  for (let at = 0; at < state.length; at++) if (Math.abs(state[at]!) < NEGLIGIBLE) state[at] = 0;
}

function runOne(section: Section, state: CascadeState, at: number, values: Float64Array): void {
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

/** Each sample waits for the one before, and in that wait the processor can work on a second section. */
function runTwo(one: Section, two: Section, state: CascadeState, at: number, values: Float64Array): void {
  const { keep, couple, follow, ofRest, ofBand, ofLevel } = one;
  const { keep: keep2, couple: couple2, follow: follow2, ofRest: ofRest2, ofBand: ofBand2, ofLevel: ofLevel2 } = two;
  let band = state[at]!;
  let level = state[at + 1]!;
  let band2 = state[at + 2]!;
  let level2 = state[at + 3]!;
  for (let i = 0; i < values.length; i++) {
    const rest = values[i]! - level;
    const rest2 = ofRest * rest + (ofBand * band + ofLevel * level) - level2;
    values[i] = ofRest2 * rest2 + (ofBand2 * band2 + ofLevel2 * level2);
    level = level + couple * band + follow * rest;
    band = keep * band + couple * rest;
    level2 = level2 + couple2 * band2 + follow2 * rest2;
    band2 = keep2 * band2 + couple2 * rest2;
  }
  state.set([band, level, band2, level2], at);
}
