import type { Contents } from '../../model/visit';
import { compareText } from '../../model/wording';
import type { RecordingDraft } from '../../parsers/format';
import type { Scan } from '../scan/scan';

/** Bounds the list of tracks, which is stored with each campaign row. */
const MAX_TRACKS = 200;
/** The roles that count as sample files. Unread files are `samples`, and reading must not lower the count. */
const SAMPLE_ROLES = ['samples', 'empty', 'duplicate', 'unsupported'];

export function contentsOf({ channels, files }: RecordingDraft, scan: Scan): Contents {
  // Fields that are counted in frames may be derived, and those are read only once they are plotted.
  const counted = channels.filter(({ role, main }) => (scan.format.axis === 'frames' ? main : role === 'signal'));
  const tracks = [...new Set(counted.map(({ track }) => track))].sort(compareText).slice(0, MAX_TRACKS);
  const countOf = (roles: string[]) => files.filter(({ role }) => roles.includes(role)).length;
  return {
    tracks: tracks.map((track) => [track, scan.timeline(track).stats.samples]),
    sampleFiles: countOf(SAMPLE_ROLES),
    metadataFiles: countOf(['metadata']),
  };
}
