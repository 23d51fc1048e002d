import type { Recording } from './recording';
import { type Sync, syncText } from './station';
import type { Clock } from './time';

/** The skew that the user typed, if times on this clock rest on it. */
export function typedSkewOf({ syncs }: Recording, clock: Clock): Sync | undefined {
  return clock === 'utc' && syncs?.[1].typed ? syncs[1] : undefined;
}

/** For whatever is exported with such times. */
export function typedSkewText(recording: Recording, clock: Clock): string | undefined {
  const skew = typedSkewOf(recording, clock);
  return skew && `Times are corrected by a typed skew of ${syncText(skew)}.`;
}
