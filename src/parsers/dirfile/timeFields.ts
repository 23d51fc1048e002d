import type { Disk } from '../../io/disk';
import { isSummarised } from '../../io/inputFile';
import { mapConcurrently } from '../../model/collections';
import { isHosted } from '../isHosted';
import type { FieldChannel } from './channels';
import { doublesOf } from './evaluate/block';
import { StoreReader } from './evaluate/storeReader';
import type { Planner } from './planner';
import { numbersIn, SAMPLE_TYPES, type SampleType } from './sampleTypes';
import { isUnixTime, TIME_NAMES } from './timeNotes';

const UNIX_UNITS = /\b(ctime|unix|posix|epoch|utc|time_t)|since 1970/i;
const TIME_UNITS = /^(s|([mnuµμ]|milli|micro|nano)?sec(ond)?s?|[mnuµμ]s)$/i;
const FRACTIONS: readonly [units: RegExp, perSecond: number][] = [
  [/\b(ms\b|msec|milli)/i, 1e3],
  [/(\bu|µ|μ)(s\b|sec)|\bmicro/i, 1e6],
  [/\b(ns\b|nsec|nano)/i, 1e9],
];
const TIME_WORDS = /time|stamp|utc|clock|epoch|unix|date|sec/i;
/** These can rise through the same numbers as Unix time, and mean something else. */
const OTHER_COUNTS = /gps|tai|frame|count|index|seq|tick/i;
/** Finest first. Narrower types cannot hold Unix seconds. */
const TIME_TYPES: readonly (SampleType | undefined)[] = ['FLOAT64', 'INT64', 'UINT64', 'UINT32', 'INT32'];
const MAX_DERIVED_GUESSES = 3;
/** Hosts limit the requests in a minute. */
const MAX_SAMPLED_FIELDS = { local: 64, hosted: 4 };
const SAMPLED_BYTES = 64;

export function unitsPerSecond({ info }: FieldChannel): number {
  return FRACTIONS.find(([units]) => units.test(info.scales.stored.unit))?.[1] ?? 1;
}

/** The channels whose names or units say that they tell the time, best first. */
export function statedTimeIds(channels: Iterable<FieldChannel>): string[] {
  const rankOf = ({ id, scales, labelsOnly }: FieldChannel['info']) => {
    const name = id.slice(id.lastIndexOf('.') + 1);
    const place = name.startsWith('ctime') ? TIME_NAMES.length : TIME_NAMES.indexOf(name);
    if (labelsOnly || id.includes('/')) return NaN;
    if (place >= 0) return place + (name === id ? 0 : TIME_NAMES.length + 1);
    return UNIX_UNITS.test(scales.stored.unit) && !/gps/i.test(scales.stored.unit) ? 2 * TIME_NAMES.length + 2 : NaN;
  };
  return Array.from(channels, ({ info }) => ({ id: info.id, rank: rankOf(info) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ id }) => id);
}

function hintsAtTime({ info }: FieldChannel): boolean {
  return TIME_UNITS.test(info.scales.stored.unit) || TIME_WORDS.test(`${info.id} ${info.quantity ?? ''}`);
}

/** Other channels that may tell the time, best first: derived ones that hint at it, and RAW ones that hold a date. */
export async function guessTimeIds(planner: Planner, disk: Disk): Promise<string[]> {
  const { byId, timeIds } = planner.channels;
  const open = [...byId.values()].filter(({ info, code, field }) => {
    const { unit } = info.scales.stored;
    const isOther = OTHER_COUNTS.test(info.id) || (unit !== '' && !TIME_UNITS.test(unit));
    return (
      code === field.entry.code && !field.expression.complex && !info.states && !isOther && !timeIds.includes(info.id)
    );
  });
  const derived = open.filter((channel) => channel.field.depth > 0 && hintsAtTime(channel));
  const typeRank = ({ field }: FieldChannel) => TIME_TYPES.indexOf(field.entry.sampleType);
  const raws = open
    .filter((channel) => typeRank(channel) >= 0)
    .sort((a, b) => Number(hintsAtTime(b)) - Number(hintsAtTime(a)) || typeRank(a) - typeRank(b));
  const fileOf = ({ field }: FieldChannel) => planner.recipe(field).files[0]!;
  // With published summaries the usual number is sampled, since they fit only their publisher's plan.
  const isCostly = raws
    .slice(0, 1)
    .map(fileOf)
    .some((file) => isHosted(file) && !isSummarised(file.ref));
  const sampled = raws.slice(0, MAX_SAMPLED_FIELDS[isCostly ? 'hosted' : 'local']);
  await planner.measures.take(sampled.map(fileOf));
  // A file that cannot be read is reported by the scan.
  const dated = await mapConcurrently(sampled, (channel) => holdsDate(channel, planner, disk).catch(() => false));
  return [...derived.slice(0, MAX_DERIVED_GUESSES), ...sampled.filter((_, i) => dated[i])].map(({ info }) => info.id);
}

/** By its first samples, and those in its middle where they are quick to reach: a clock may be set late. */
async function holdsDate(channel: FieldChannel, planner: Planner, disk: Disk): Promise<boolean> {
  const { files, stores, streamed } = planner.recipe(channel.field);
  const [store, measure] = [stores[0]!, planner.measures.of(files[0]!.id)];
  if (!measure) return false;
  const reader = new StoreReader(files, { measures: new Map([[store.fileId, measure]]) }, disk);
  const middle = streamed ? 0 : Math.floor(measure.size / 2 / SAMPLED_BYTES) * SAMPLED_BYTES;
  for (const position of new Set([0, middle])) {
    const bytes = await reader.read(store, position, SAMPLED_BYTES);
    const whole = bytes.subarray(0, bytes.length - (bytes.length % SAMPLE_TYPES[store.type].bytes));
    const values = doublesOf({ re: numbersIn(whole, store.type, store.order) });
    if (values.some((value) => isUnixTime(value / unitsPerSecond(channel)))) return true;
  }
  return false;
}
