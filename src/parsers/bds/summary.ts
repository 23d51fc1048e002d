import type { Fact } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import type { FactSection } from '../../model/recording';
import { SECOND_US } from '../../model/time';
import { compareNames, counted, hex, listed, plainBytes, plainCount, plainRate } from '../../model/wording';
import { factList } from '../facts';
import { addCounts, type Evidence } from './evidence';
import { type ChannelUse, noCounts } from './notes';

const MAX_VALUES_SHOWN = 4;

/** Samples a second by the packets' own stamps, if any were timed so. */
export function stampedRateHz({ stampedSamples, stampedUs }: ChannelUse): number | undefined {
  return stampedUs > 0 ? (stampedSamples * SECOND_US) / stampedUs : undefined;
}

export function formatText({ definition, format }: ChannelUse): string | undefined {
  return format && (definition.format ? format : `${format} (guessed)`);
}

/** The constants that the specification leaves open, as this file has them. */
export function learntFrom({ profile, dayBase, codes }: Evidence): Fact[] {
  const { blocks, lengthHasHeader, strings, dataPadding, infoType, dataType, checksum } = profile.layout;
  const reason = profile.dayBase === undefined ? 'by a stamp at the turn of a year' : 'by the startTime text';
  return factList({
    Blocks: blocks ? `${counted(blocks.bytes, 'byte')}, magic 0x${hex(blocks.magic, 8)}` : 'none: a bare stream',
    'Packet length': lengthHasHeader ? 'with the header' : 'without the header',
    Strings: `${strings.uncountedNul ? 'an uncounted NUL follows' : 'all bytes counted'}, ${strings.padded ? 'padded to 4' : 'not padded'}`,
    'Padding after sampleFormat': dataPadding !== undefined && counted(dataPadding, 'byte'),
    'Info type': String(infoType),
    'Data type': dataType !== undefined && String(dataType),
    'Other codes': [...codes].sort(compareNames).join(', '),
    '1 January': dayBase === undefined ? 'day 0, assumed' : `day ${dayBase}, ${reason}`,
    Checksum: checksum ?? 'checksum not verified',
  });
}

export function summaryOf(files: Evidence[], uses: ChannelUse[]): FactSection[] {
  const distinct = (values: (string | undefined)[]) =>
    listed([...new Set(values.filter((value) => value !== undefined && value !== ''))] as string[], MAX_VALUES_SHOWN);
  const counts = noCounts();
  for (const file of files) addCounts(counts, file.counts);
  const recording = factList({
    Network: distinct(uses.map(({ definition }) => definition.network)),
    Array: files[0]!.profile.array,
    Stations: distinct(uses.map(({ definition }) => definition.station)),
    Source: distinct(uses.map(({ definition }) => definition.source)),
    Description: distinct(files.map(({ profile }) => profile.description)),
    Format: distinct(files.map(({ profile }) => `${profile.multiplexing ?? 'BDS'} ${profile.version}`)),
    Files: `${plainCount(files.length)}, ${plainBytes(sumOf(files, ({ size }) => size))}`,
    Packets: Object.entries({ ...counts, Data: counts.Data - counts.Log })
      .flatMap(([kind, count]) => (count > 0 ? `${plainCount(count)} ${kind}` : []))
      .join(', '),
  });
  return [
    { title: 'Recording', facts: recording },
    { title: 'Rates', columns: ['Channel', 'Format', 'Nominal', 'By the stamps'], rows: uses.map(rateRow) },
    { title: files.length > 1 ? 'Learnt from the files' : 'Learnt from the file', facts: learntFromAll(files) },
  ];
}

function rateRow(use: ChannelUse): string[] {
  const { id, rateHz } = use.definition;
  const stampedHz = stampedRateHz(use);
  return [id, formatText(use) ?? '', rateHz > 0 ? plainRate(rateHz) : '', stampedHz ? plainRate(stampedHz) : ''];
}

/** Where files disagree, each value is given with how many have it. */
function learntFromAll(files: Evidence[]): Fact[] {
  const byLabel = groupBy(files.flatMap(learntFrom), ({ label }) => label);
  return Array.from(byLabel, ([label, facts]) => {
    const values = [...groupBy(facts, ({ value }) => value)];
    if (values.length === 1) return facts[0]!;
    const shown = values.slice(0, MAX_VALUES_SHOWN).map(([value, all]) => `${value} (${counted(all.length, 'file')})`);
    return { label, value: shown.join('; ') + (values.length > shown.length ? '; …' : '') };
  });
}
