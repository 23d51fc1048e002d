import type { CampaignRow } from '../model/campaign';
import { choiceName, type SensorChoice } from '../model/sensorChoice';
import { contentHash } from '../parsers/contentId';

type Row = Pick<CampaignRow, 'formatTitle' | 'sensors'>;

/** Rows are compared at every key stroke, and a response is long. */
const hashes = new WeakMap<object, string>();

/** `ground motion: trillium-compact-120`. A file's name is followed by a hash of what was read from it. */
export function choiceText(choice: SensorChoice): string {
  const { channel, kind, responses, forAllAt } = choice;
  if (responses && !hashes.has(responses)) hashes.set(responses, contentHash(JSON.stringify(responses, sortedKeys)));
  const hash = responses ? ` (${hashes.get(responses)!.slice(0, 6)})` : '';
  return `${channel ?? kind}: ${choiceName(choice)}${hash}${forAllAt === undefined ? '' : ', on every card'}`;
}

/** Loading a row may put its keys in another order. */
export function sortedKeys(_: string, value: unknown): unknown {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** What holds for a row: its own choices, and then those for every card of its format, the latest first. */
export function choicesInForce(row: Row, campaign: readonly Row[]): SensorChoice[] {
  const forAll = [row, ...campaign.filter(({ formatTitle }) => formatTitle === row.formatTitle)]
    .flatMap(({ sensors = [] }) => sensors.filter(({ forAllAt }) => forAllAt !== undefined))
    .sort((a, b) => b.forAllAt! - a.forAllAt!);
  const own = row.sensors?.filter(({ forAllAt }) => forAllAt === undefined) ?? [];
  return [...own, ...forAll.filter((choice) => forAll.find(({ kind }) => kind === choice.kind) === choice)];
}
