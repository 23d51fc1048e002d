import type { InputFile } from '../../io/inputFile';
import { groupBy } from '../../model/collections';
import type { Piece, ScanResults } from '../format';
import type { DataFile } from './grouping';
import { type Header, type Identity, recordingKey } from './header';
import type { Hints, Notes, Params } from './notes';

/** A data file, with all that is known of it by now. */
export interface Member {
  file: InputFile;
  identity: Identity;
  header?: Header;
  piece: Piece<Params>;
  notes?: Notes;
}

/** The files of one channel and rate, in sequence. */
export interface Series {
  identity: Identity;
  /** The first valid one. */
  header?: Header;
  members: Member[];
  /** Files whose sequence number a fuller one has too, as when a folder was copied twice. */
  duplicates: Member[];
}

/** Headers overrule names as the scan reads them. */
export function arrangeSeries(
  data: readonly (DataFile & { piece: Piece<Params> })[],
  scan: ScanResults<Params, Notes>,
): Series[] {
  const members = data.map(({ file, identity, header: glimpsed, piece }): Member => {
    const notes = scan.notes(piece);
    const header = notes ? notes.header : glimpsed;
    return { file, identity: header ?? identity, header, piece, notes };
  });
  const keyOf = ({ identity }: Member) =>
    `${recordingKey(identity)} ${identity.channel} ${identity.layout === 'native' ? 'native' : identity.rateHz}`;
  return Array.from(groupBy(members, keyOf).values(), (all) => {
    const fullness = ({ notes }: Member) => (notes?.header ? notes.samples : -1);
    all.sort((a, b) => a.identity.sequence - b.identity.sequence || fullness(b) - fullness(a));
    // Until both are read it is not known which to keep.
    const isDuplicate = (member: Member, i: number) =>
      member.notes !== undefined && all[i - 1]?.identity.sequence === member.identity.sequence;
    const kept = all.filter((member, i) => !isDuplicate(member, i));
    doubtZeros(kept, scan);
    insistOnRising(kept, scan);
    const header = kept.find((member) => member.header)?.header;
    return { identity: header ?? all[0]!.identity, header, members: kept, duplicates: all.filter(isDuplicate) };
  });
}

export function withHints(piece: Piece<Params>, hints: Hints): Piece<Params> {
  const params = { ...piece.params, ...hints };
  return { ...piece, params, variant: JSON.stringify(params) };
}

function readAgain(member: Member, hints: Hints, scan: ScanResults<Params, Notes>): void {
  member.piece = withHints(member.piece, hints);
  member.notes = scan.notes(member.piece);
}

/** Only the rest of a series tells whether a file or burst of zeros is erased, or a dead channel's. */
function doubtZeros(members: Member[], scan: ScanResults<Params, Notes>): void {
  if (!members.some(({ notes }) => notes && notes.samples > (notes.zeros ?? 0))) return;
  for (const member of members) if (member.notes?.zeros) readAgain(member, { isLive: true }, scan);
}

/** Frame numbers and stamps must rise from file to file too. A file where they do not is read again, knowing that. */
function insistOnRising(members: Member[], scan: ScanResults<Params, Notes>): void {
  let after: number | undefined;
  for (const member of members) {
    const alone = member.notes;
    if (after !== undefined && alone?.first !== undefined && alone.first <= after) readAgain(member, { after }, scan);
    // A file is compared only with the last one that has data, so that one wild number cannot spoil the rest.
    after = alone && (alone.last ?? after);
  }
}
