import type { Engine } from '../engine/engine';
import type { Listing } from '../io/inputFile';
import { parseSkew, parseText } from '../io/typed/stationValues';
import { recordingsCalled, type Skipped } from '../model/recording';
import { skewMisfit, type Sync } from '../model/station';
import { listed } from '../model/wording';
import { listsAmong, StationSheet } from '../workers/nodeStations';
import { type Call, type Flag, UsageError } from './arguments';
import { complain } from './terminal';

export const STATION_FLAGS: Record<string, Flag> = {
  stations: { value: 'FILE', help: 'the station sheet, as CSV or StationXML: codes, positions, sensors and skews' },
  skew: {
    value: 'SKEW@TIME',
    help: 'for a 6D6 without its second sync: UTC minus its clock, and when that was measured, as 77.3ms@2025-06-04T06:40',
  },
  cruise: { value: 'NAME', help: "the cruise's name" },
};

export interface StationOptions {
  /** Whether a station list in the path serves where the flag names none. It does by default. */
  findsList?: boolean;
  /** Set by a command that itself tells how the sheets were read. */
  quiet?: boolean;
}

/** What a call says about stations. Hand it to `withScanned`. */
export interface StationFlags {
  /** The sheets that were used so far. */
  sheets: StationSheet[];
  /** Reads the sheet, so that a slip costs no scan. */
  prepare(): Promise<unknown>;
  /** Gives the skipped files that remain, without the lists, and the event lists that were among them. */
  apply(engine: Engine, listing: Listing): Promise<{ skipped: Skipped[]; eventLists: string[] }>;
}

function skewOf({ flags, paths }: Call): Sync | undefined {
  if (!flags.has('skew')) return undefined;
  if (paths.length > 1)
    throw new UsageError('--skew is for one card. For several, give the station sheet a skew column.');
  const { value, problem } = parseSkew(flags.get('skew')!);
  if (!value) throw new UsageError(`--skew "${flags.get('skew')}" cannot be read. ${problem}`);
  return value;
}

function giveSkew(engine: Engine, wanted: string | undefined, skew: Sync): void {
  const named = recordingsCalled(engine.recordings(), wanted);
  const [only, other] = named.filter(({ loneSync }) => loneSync);
  // Whoever picks the recording says better what is wrong with its name.
  if (named.length === 0) return;
  if (!only)
    throw new UsageError(
      `--skew is for a 6D6 that has only its first synchronisation, and not for ${listed(
        named.map(({ name }) => name),
        4,
      )}.`,
    );
  if (other)
    throw new UsageError(
      `--skew is for one card, but ${only.name} and ${other.name} both lack a second synchronisation. Name one, or give the station sheet a skew column.`,
    );
  const misfit = skewMisfit(only.loneSync!, skew);
  if (misfit) throw new UsageError(`--skew does not fit ${only.name}. ${misfit}`);
  engine.stations.set(only.id, { ...only.sheet, skew });
}

export function stationFlags(call: Call, { findsList = true, quiet = false }: StationOptions = {}): StationFlags {
  const { flags } = call;
  const [path, skew] = [flags.get('stations'), skewOf(call)];
  const { value: cruise, problem } = parseText(flags.get('cruise') ?? '');
  if (problem) throw new UsageError(`--cruise is too long. ${problem}`);
  if (path === '') throw new UsageError('--stations needs a name.');
  const sheets: StationSheet[] = [];
  let given: Promise<StationSheet> | undefined;
  const prepare = async () => (path === undefined ? undefined : (given ??= StationSheet.read(path)));

  return {
    sheets,
    prepare,
    async apply(engine, listing) {
      const { stationLists, eventLists, without } = listsAmong(engine.skipped(), listing);
      const found = findsList && !path && stationLists.length === 1 ? stationLists[0] : undefined;
      // One that was only found and cannot be read stays among the skipped files.
      const sheet = (await prepare()) ?? (found ? await StationSheet.read(found).catch(() => undefined) : undefined);
      await sheet?.applyTo(engine);
      for (const one of cruise ? engine.recordings() : []) engine.stations.set(one.id, { ...one.sheet, cruise });
      if (skew) giveSkew(engine, flags.get('recording'), skew);
      if (sheet && !sheets.includes(sheet)) {
        sheets.push(sheet);
        const [summary = '', ...notes] = sheet.outcome();
        if (!quiet && (found || notes.length > 0))
          complain(
            summary,
            notes.map((note) => `  ${note}`),
          );
      }
      return { skipped: without([...eventLists, ...(sheet?.paths ?? [])]), eventLists };
    },
  };
}
