import { groupBy } from '../../model/collections';
import { SECOND_US } from '../../model/time';
import type { Piece, ScanResults } from '../format';
import { channelId, stationName } from './codes';
import { type Leap, uniteLeaps } from './leapSeconds';
import type { Hindsight, Notes, Params, StreamNotes } from './notes';
import { type FilePlan, gatherFile } from './pieces';

/**
 * One record can tell how others must be read: it flags a leap second, or shows that a channel's lowest values are
 * clipping and no fill values. The pieces that this concerns are planned again, with what is now known.
 */
export function withHindsight(plans: FilePlan[], results: ScanResults<Params, Notes>): FilePlan[] {
  const streamsOf = (piece: Piece<Params>) => results.notes(piece)?.streams ?? [];
  const telling = plans.flatMap(({ pieces }) => pieces.flatMap(streamsOf).filter(({ leaps, clips }) => leaps ?? clips));
  if (telling.length === 0) return plans;
  const clipping = new Set(telling.filter(({ clips }) => clips).map(({ codes }) => channelId(codes)));
  const leapsByStation = new Map(
    Array.from(
      groupBy(telling, ({ codes }) => stationName(codes)),
      ([name, streams]) => [name, uniteLeaps(streams.flatMap(({ leaps = [] }) => leaps))],
    ),
  );

  return plans.map((plan) => {
    const inFile = new Map(gatherFile(plan, results).streams.map((stream) => [channelId(stream.codes), stream]));
    const hindsightOn = ({ codes, traits, tallies }: StreamNotes): Hindsight[] => {
      const id = channelId(codes);
      const leaps = (leapsByStation.get(stationName(codes)) ?? [])
        .filter(({ midnightUs }) => traits.timeUs.max >= midnightUs - SECOND_US)
        .map((leap) => ({ ...leap, holderAt: holderIn(inFile.get(id), leap) }));
      const clips = clipping.has(id) && tallies.fill !== undefined;
      return leaps.length > 0 || clips ? [{ id, leaps, clips }] : [];
    };
    const pieces = plan.pieces.map((piece) => {
      const hindsight = streamsOf(piece).flatMap(hindsightOn);
      if (hindsight.length === 0) return piece;
      return { ...piece, params: { ...piece.params, hindsight }, variant: piece.variant + JSON.stringify(hindsight) };
    });
    return { ...plan, pieces };
  });
}

function holderIn(inFile: StreamNotes | undefined, { midnightUs }: Leap): number | undefined {
  const flagged = inFile?.leaps?.find((leap) => leap.midnightUs === midnightUs);
  return flagged?.holderAt ?? (inFile && inFile.traits.timeUs.min >= midnightUs - SECOND_US ? -1 : undefined);
}
