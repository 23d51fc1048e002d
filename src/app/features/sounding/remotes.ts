import { distanceKm } from '../../../model/distance';
import type { Recording } from '../../../model/recording';
import { remoteSets } from '../../../model/soundingChannels';
import { HOUR_US, plainDuration } from '../../../model/time';
import { isSameVisit, overlapUs, type Visit } from '../../../model/visit';
import type { Position } from '../../../model/vitals';
import { plainNumber } from '../../../model/wording';

export interface Candidate {
  recording: Recording;
  /** `42 km away · 5.9 h of overlap` */
  about: string;
}

function visitOf({ id, extent }: Recording): Visit {
  return { id, span: extent.utc };
}

/** The open recordings with coils that ran at the same time, the longest overlap first. A copy of the station is none. */
export function remotesFor(
  station: Recording,
  open: readonly Recording[],
  positionOf: (id: string) => Position | undefined,
): Candidate[] {
  const [span, here] = [station.extent.utc, positionOf(station.id)];
  return open
    .filter((other) => !isSameVisit(visitOf(station), visitOf(other)) && remoteSets(other).length > 0)
    .map((recording) => ({
      recording,
      overlap: span && recording.extent.utc ? overlapUs(span, recording.extent.utc) : 0,
    }))
    .filter(({ overlap }) => overlap > 0)
    .sort((a, b) => b.overlap - a.overlap)
    .map(({ recording, overlap }) => {
      const there = positionOf(recording.id);
      const distance =
        here && there ? `${plainNumber(Number(distanceKm(here, there).toFixed(2)), 3)} km away` : 'distance unknown';
      const time = overlap < HOUR_US ? plainDuration(overlap) : `${plainNumber(overlap / HOUR_US, 2)} h`;
      return { recording, about: `${distance} · ${time} of overlap` };
    });
}
