import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainRunCascade, runCascade, settledOn } from '../../../src/signal/cascade';
import { designFilter } from '../../../src/signal/filterDesign';
import { kernelsAs } from '../../../src/signal/kernels/runtime';
import { specs, testSignal } from '../../analysis/filter/support';
import { holds } from '../../support/property';

test('the filter kernel leaves every bit of the samples and the state as its reference does', () => {
  expect(kernelsAs()).toHaveProperty('runSections');
  return holds(fc.tuple(specs, fc.integer({ min: 250, max: 600 })), ([spec, length]) => {
    const { sections } = designFilter(spec, 100, 'level');
    const [fast, plain] = [runCascade, plainRunCascade].map((run) => {
      const [state, values] = [settledOn(sections, 7), Float64Array.from({ length }, (_, n) => testSignal(n))];
      run(sections, state, values);
      return { state, values };
    });
    expect(fast).toEqual(plain);
  });
});
