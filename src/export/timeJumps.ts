import type { ChannelSource } from '../engine/channelSource';
import { leapsAhead } from '../engine/spectra/portions';

/**
 * Where a time field leaps from one value to the next, its correction spreads the samples between over the whole leap.
 * Here they keep their pace, and so the leap is a gap.
 */
export function withJumpsAsGaps(source: ChannelSource): ChannelSource {
  const { axis, correction } = source.base;
  if (axis !== 'frames') return source;
  const paced = correction.map((knot, i) =>
    leapsAhead(knot, correction) && correction[i + 1]!.from - knot.from <= 1
      ? { ...knot, scale: correction.at(-1)!.scale }
      : knot,
  );
  return { ...source, base: { ...source.base, correction: paced } };
}
