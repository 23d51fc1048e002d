import type { SampleFile } from './format';
import { FORMATS } from './formats';

/** The samples besides each format's own. Links name them by their ids. */
export const MORE_SAMPLES = [
  {
    id: 'cruise',
    format: 'kum-6d6',
    title: 'A cruise of eight stations',
    make: async () => (await import('./kum6d6/cruiseSample')).makeCruise(),
  },
];

/** A format's own sample has the format's id. */
export function makeSample(id: string): Promise<SampleFile[]> {
  return MORE_SAMPLES.find((one) => one.id === id)?.make() ?? FORMATS.find((one) => one.id === id)!.sample();
}
