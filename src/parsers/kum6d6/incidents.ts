import { METADATA_BYTES } from './frames';
import type { Handover } from './notes';

/** Of each kind, only the first so many are kept singly. The rest are counted. */
export const MAX_INCIDENTS = 500;

export const INCIDENT_KINDS = ['loss', 'reboot', 'glitch', 'damage', 'log', 'seismometer'] as const;
export type IncidentKind = (typeof INCIDENT_KINDS)[number];

export const ERASED_BLOCK = 'an erased block';

export interface Incident {
  offset: number;
  length: number;
  /** From the start of the recording; NaN where no timestamp tells. */
  fromUs: number;
  toUs: number;
  /** Samples lost, bytes skipped, or the microseconds by which a timestamp is wrong. */
  amount: number;
  detail?: string;
}

export interface Tally {
  count: number;
  amount: number;
  first: Incident[];
}

export type Tallies = Record<IncidentKind, Tally>;

export function emptyTallies(): Tallies {
  const empty = () => ({ count: 0, amount: 0, first: [] });
  return { loss: empty(), reboot: empty(), glitch: empty(), damage: empty(), log: empty(), seismometer: empty() };
}

export function count(tally: Tally, incident: Incident): void {
  tally.count += 1;
  tally.amount += incident.amount;
  if (tally.first.length < MAX_INCIDENTS) tally.first.push(incident);
}

export function addTallies(sum: Tallies, more: Tallies): void {
  for (const kind of INCIDENT_KINDS) {
    const tally = sum[kind];
    tally.count += more[kind].count;
    tally.amount += more[kind].amount;
    tally.first.push(...more[kind].first.slice(0, MAX_INCIDENTS - tally.first.length));
  }
}

/** Counts damage once the search behind it has come to a timestamp or to the end, and gives where that leaves the frames. */
export function closeDamage(tallies: Tallies, damage: Incident, found: Handover): Handover {
  const cause = found.kind === 'ending' ? found.cause : undefined;
  if (damage.detail === ERASED_BLOCK && (cause === 'address' || cause === 'file'))
    return { kind: 'ending', cause: 'blank', position: damage.offset };
  const length = (found.kind === 'anchor' ? found.position - METADATA_BYTES : found.position) - damage.offset;
  // A frame that was half written when the power failed runs into whatever the card held before.
  if (cause !== 'foreign' || length >= damage.length)
    count(tallies.damage, { ...damage, length, amount: length, toUs: found.kind === 'anchor' ? found.timeUs : NaN });
  return found;
}
