import type { InputFile } from '../../io/inputFile';
import { contentHash } from '../contentId';
import type { Piece, PlanRequest } from '../format';
import { splitRange } from '../pieces';
import type { ChannelState } from './channelTable';
import type { DayBase } from './layout';
import type { Notes, Params } from './notes';
import { positionOf } from './stream';
import type { Profile } from './survey';
import { dayBaseByClues } from './time';

export interface BdsFile {
  file: InputFile;
  size: number;
  profile: Profile;
}

export interface PlannedFile extends BdsFile {
  pieces: Piece<Params>[];
  /** Whether it has grown while it was followed. */
  grows?: boolean;
  /** Absent if nothing in the file decides it. 0 is used then. */
  dayBase?: DayBase;
}

type Results = Pick<PlanRequest<Params, Notes>, 'notes' | 'grows'>;

const hashes = new WeakMap<object, string>();

function hashOf(value: object): string {
  if (!hashes.has(value)) hashes.set(value, contentHash(JSON.stringify(value)));
  return hashes.get(value)!;
}

/** Plans a file with the day base that its opening suggests, and again if its later stamps prove that wrong. */
export function planFile(source: BdsFile, partBytes: number, results: Results): PlannedFile {
  const { profile } = source;
  const grows = results.grows(source.file);
  const assumed = profile.dayBase ?? dayBaseByClues(profile.dayClues) ?? 0;
  const { pieces, dayClues } = chainPieces(source, assumed, partBytes, results);
  const dayBase = profile.dayBase ?? dayBaseByClues(profile.dayClues | dayClues);
  if (dayBase === undefined || dayBase === assumed) return { ...source, grows, pieces, dayBase };
  return { ...source, grows, pieces: chainPieces(source, dayBase, partBytes, results).pieces, dayBase };
}

/** Plans those pieces again that took a channel's lowest values for fill values, once another shows that it clips. */
export function withClipping(files: PlannedFile[], results: Results): PlannedFile[] {
  const usesOf = (piece: Piece<Params>) => [...(results.notes(piece)?.uses.values() ?? [])];
  const clippers = files.flatMap(({ pieces }) => pieces.flatMap(usesOf).filter(({ clips }) => clips));
  if (clippers.length === 0) return files;
  const ids = new Set(clippers.map(({ definition }) => definition.id));
  const revise = (piece: Piece<Params>) => {
    const clipping = usesOf(piece).flatMap(({ definition: { id }, fills }) => (fills && ids.has(id) ? id : []));
    if (clipping.length === 0) return piece;
    return { ...piece, params: { ...piece.params, clipping }, variant: `${piece.variant} ${clipping.join()}` };
  };
  return files.map((file) => ({ ...file, pieces: file.pieces.map(revise) }));
}

/**
 * All pieces are first scanned at once, each from the first packet that it finds and with the file's first channels.
 * That stands if the piece before ended there and with those channels. If not, it is planned again with what is known.
 */
function chainPieces({ file, size, profile }: BdsFile, dayBase: DayBase, partBytes: number, results: Results) {
  const { layout, span } = profile;
  const ranges = splitRange(0, positionOf(layout.blocks, size), partBytes, results.grows(file));
  const pieceOf = (from: number, to: number, inStep: boolean, channels: ChannelState): Piece<Params> => ({
    files: [file],
    from,
    to,
    params: { layout, dayBase, channels, inStep },
    variant: `${hashOf(layout)} ${hashOf(channels)} ${dayBase} ${inStep}`,
    span: ranges.length === 1 ? span : undefined,
  });

  const pieces: Piece<Params>[] = [];
  let dayClues = 0;
  let { channels } = profile;
  let entry: Notes['exit'] | undefined;
  for (const { from, to } of ranges) {
    if (entry && entry.position >= to) continue;
    const trial = pieceOf(from, to, from === 0, profile.channels);
    const tried = results.notes(trial);
    const beganRight = !entry || !tried || (entry.inStep ? tried.began : from) === entry.position;
    const stands = beganRight && hashOf(channels) === hashOf(profile.channels);
    const piece = stands ? trial : pieceOf(entry?.position ?? from, to, entry?.inStep ?? false, channels);
    pieces.push(piece);

    const notes = results.notes(piece);
    dayClues |= notes?.dayClues ?? 0;
    // A piece's first result predicts where the next one starts, so all repairs can run at once.
    const guide = notes ?? tried;
    entry = guide?.exit;
    channels = guide?.channels ?? channels;
  }
  return { pieces, dayClues };
}
