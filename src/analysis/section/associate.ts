import { sumOf } from '../../model/collections';
import type { Path } from '../../model/section';
import type { Onset } from './onsets';

/** A station's onsets, for each of its channels. */
export interface Candidates {
  path?: Path;
  channels: Onset[][];
}

/** What the model's times may be multiplied by. */
const SLOPES = [1, 0.9, 1.1, 0.8, 1.2, 1.3, 1.45];
/** An onset this near the trend is taken for the P wave. */
const NEAR_S = 2.5;
/** A wave this far above the noise has seldom had a P before it that was missed. */
const STRONG_SNR = 15;
/** An onset far from the trend needs this much, on an event that this many stations see as clearly. */
const STRAY = { snr: 10, stations: 3 };
/** Nearer to P than this, S is not told from a late clock by its time. */
const DISTINCT_S = 2;

export const snrOf = ({ peak, noise }: Onset) => peak / noise;

/** The earlier onset in whose coda this one lies, if any. */
function parentOf(onset: Onset, all: readonly Onset[]): Onset | undefined {
  return all.find(({ seconds, noise }) => seconds < onset.seconds && onset.noise > 2 * noise);
}

/** How much an onset, so long after P, looks like the S wave of a station that missed P: 0 to 1. */
function likeS(afterP: number, { p, s }: Path, slope: number): number {
  if (!s) return 0;
  const expected = slope * (s.seconds - p.seconds);
  return Math.exp(-0.5 * ((afterP - expected) / (0.2 + 0.15 * expected)) ** 2);
}

/** The line through the model's times on which most stations have an onset. */
function trendOf(stations: readonly (Candidates & { path: Path })[]) {
  const middle = sumOf(stations, ({ path }) => path.p.seconds) / stations.length;
  const doubt = 3 + 0.15 * Math.min(middle, 60);
  const votes = stations.map(({ path, channels }) => ({
    path,
    onsets: channels.flatMap((all) => all.map((onset) => ({ onset, weight: parentOf(onset, all) ? 0.3 : 1 }))),
  }));
  let best = { score: -Infinity, slope: 1, offset: 0 };
  for (const slope of SLOPES) {
    const modelled = (seconds: number) => middle + slope * (seconds - middle);
    const offsets = votes.flatMap(({ path, onsets }) =>
      onsets.map(({ onset }) => onset.seconds - modelled(path.p.seconds)),
    );
    for (const offset of new Set([0, ...offsets].map((seconds) => Math.round(2 * seconds) / 2))) {
      let score = -0.5 * ((offset / doubt) ** 2 + ((slope - 1) / 0.25) ** 2);
      for (const { path, onsets } of votes) {
        let vote = 0;
        for (const { onset, weight } of onsets) {
          const afterP = onset.seconds - modelled(path.p.seconds) - offset;
          const asS = snrOf(onset) < STRONG_SNR ? 0.9 * likeS(afterP, path, slope) : 0;
          vote = Math.max(vote, weight * Math.exp(-0.5 * afterP ** 2), weight * asS);
        }
        score += vote;
      }
      if (score > best.score) best = { score, slope, offset };
    }
  }
  return { ...best, at: ({ p }: Path) => middle + best.slope * (p.seconds - middle) + best.offset };
}

/** The first onset that is not dwarfed by a later one, or the one in whose coda that lies. */
function firstOf(some: readonly Onset[], all: readonly Onset[]): Onset | undefined {
  const largest = Math.max(...some.map(({ peak }) => peak));
  const first = some.find(({ peak }) => peak >= largest / 30);
  const parent = first && parentOf(first, all);
  return parent && parent.peak >= first.peak / 10 ? parent : first;
}

/**
 * Which onset of each channel is the event's first arrival. A burst, a shot or a later wave is told from it by the other
 * stations. `stations` are those with data.
 */
export function firstArrivals(stations: readonly Candidates[]): (Onset | undefined)[][] {
  const placed = stations.flatMap(({ path, channels }) => (path ? { path, channels } : []));
  const trend = trendOf(placed);
  const near = (path: Path, all: Onset[]) => all.filter(({ seconds }) => Math.abs(seconds - trend.at(path)) <= NEAR_S);
  const isClear = (onset: Onset) => snrOf(onset) >= STRAY.snr;
  const onTrend = placed.map(({ path, channels }) => near(path, channels.flat()));
  const isAlone = onTrend.filter((all) => all.length > 0).length < Math.min(2, placed.length);
  const takesStrays = onTrend.filter((all) => all.some(isClear)).length >= Math.min(STRAY.stations, placed.length - 1);

  return stations.map(({ path, channels }) => {
    const chosen = channels.map((all) => {
      if (!path) return firstOf(all.filter(isClear), all);
      const onset = firstOf(near(path, all), all) ?? (takesStrays ? firstOf(all.filter(isClear), all) : undefined);
      if (!onset) return undefined;
      if (isAlone && !(isClear(onset) && Math.abs(onset.seconds - path.p.seconds) <= NEAR_S)) return undefined;
      const afterP = onset.seconds - trend.at(path);
      const hasOwnS = all.some(({ seconds }) => likeS(seconds - onset.seconds, path, trend.slope) > 0.5);
      const mayBeS = !hasOwnS && afterP > (snrOf(onset) < STRONG_SNR ? 0.5 : DISTINCT_S);
      return mayBeS && likeS(afterP, path, trend.slope) > 0.05 ? undefined : onset;
    });
    // Channels of one station share a clock, so where they disagree one has found something else.
    const apart = ({ seconds }: Onset) => (path ? Math.abs(seconds - trend.at(path)) : seconds);
    const [lead] = chosen.flatMap((onset) => onset ?? []).sort((a, b) => apart(a) - apart(b));
    const agrees = (onset: Onset) =>
      Math.abs(onset.seconds - lead!.seconds) <= 0.3 + 3 * Math.hypot(onset.uncertainty, lead!.uncertainty);
    return chosen.map((onset) => (onset && agrees(onset) ? onset : undefined));
  });
}
