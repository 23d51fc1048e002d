import type { Fact } from '../model/channel';
import type { Site } from '../model/recording';

/** Label and value lines, without those whose value is absent or blank. */
export function factList(values: Record<string, string | false | 0 | undefined>): Fact[] {
  return Object.entries(values).flatMap(([label, value]) => (value ? { label, value } : []));
}

/** `43.69602° N, 79.39377° W`. */
export function positionText({ latitude, longitude }: Site): string | undefined {
  if (latitude === undefined || longitude === undefined) return undefined;
  const part = (degrees: number, sides: string) => `${Math.abs(degrees).toFixed(5)}° ${sides[degrees < 0 ? 1 : 0]}`;
  return `${part(latitude, 'NS')}, ${part(longitude, 'EW')}`;
}
