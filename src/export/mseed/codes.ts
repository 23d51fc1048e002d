import type { Channel } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { findChannel, type Recording } from '../../model/recording';
import { channelId, CODE_LENGTHS, type Codes } from '../../model/seed';
import { listed } from '../../model/wording';
import type { SeedHints } from '../../parsers/format';
import type { CodeChoices } from '../request';

/** The network of data that belongs to none. */
export const NO_NETWORK = 'XX';
const UNKNOWN_SENSOR = 'Y';
/** The lowest rate of each band, and its letter for broadband and for short-period sensors. */
const BANDS = [
  [1000, 'FG'],
  [250, 'CD'],
  [80, 'HE'],
  [10, 'BS'],
  [1.5, 'M'],
  [0.3, 'L'],
  [0.03, 'V'],
  [0, 'U'],
] as const;

function tidy(text: string): string {
  return text.replace(/[^a-z\d]/gi, '').toUpperCase();
}

/** `Site 12` gives `SIT12`: the number at the end is what tells stations apart. */
function shorten(text: string, most: number): string {
  const [, head = '', number = ''] = /^(.*?)(\d*)$/.exec(tidy(text)) ?? [];
  return head.slice(0, Math.max(0, most - number.length)) + number.slice(-most);
}

function digits(number: number, length: number): string {
  return number.toString(36).toUpperCase().padStart(length, '0');
}

export function checkCode(part: keyof Codes, code: string): void {
  const least = part === 'station' || part === 'channel' ? 1 : 0;
  const most = CODE_LENGTHS[part];
  if (!new RegExp(`^[A-Za-z\\d]{${least},${most}}$`).test(code))
    throw new Error(
      `A ${part} code is ${least ? '1 to' : 'at most'} ${most} letters or digits, which "${code}" is not.`,
    );
}

/** The codes to try for a channel, best first. */
function* candidates(recording: Recording, channel: Channel, rateHz: number, hints: SeedHints): Generator<Codes> {
  const { site, name } = recording;
  // An equation is of its first input's station, but must not pass for one of the sensors.
  const { computed } = channel;
  const own = hints.codes?.(findChannel(recording, computed?.inputs[0]?.channel ?? channel.id) ?? channel);
  const first = {
    network: own ? shorten(own.network, CODE_LENGTHS.network) : NO_NETWORK,
    station: shorten(own?.station ?? site.station ?? name.replace(/_\d{4}-.*/, ''), CODE_LENGTHS.station) || 'STA',
    location: shorten(own?.location ?? '', CODE_LENGTHS.location),
  };
  const code = tidy((computed ? '' : own?.channel) ?? '').slice(0, CODE_LENGTHS.channel);
  for (let n = 0; code && n < 36 ** 2; n++) yield { ...first, channel: code, ...(n > 0 && { location: digits(n, 2) }) };

  const [, bands] = BANDS.find(([least]) => rateHz >= least)!;
  const sensor = !computed && hints.sensor?.(channel);
  if (sensor) for (const band of bands) yield { ...first, channel: band + sensor };
  for (let n = 1; n < 36; n++) yield { ...first, channel: bands[0] + UNKNOWN_SENSOR + digits(n, 1) };
}

/** Valid and distinct codes for all these channels. Those whose own codes fit keep them. */
export function suggestCodes(
  recording: Recording,
  channels: readonly { channel: Channel; rateHz: number }[],
  hints: SeedHints,
): Map<string, Codes> {
  const chosen = new Map<string, Codes>();
  const taken = new Set<string>();
  const take = ({ id }: Channel, codes: Codes) => {
    if (taken.has(channelId(codes))) return false;
    taken.add(channelId(codes));
    chosen.set(id, codes);
    return true;
  };
  const tries = channels.map(({ channel, rateHz }) => {
    const [best] = candidates(recording, channel, rateHz, hints);
    return { channel, rateHz, best: best! };
  });
  for (const { channel, best } of tries) if (channelId(best) === channel.id) take(channel, best);
  let serial = 0;
  for (const { channel, rateHz, best } of tries) {
    for (const codes of candidates(recording, channel, rateHz, hints))
      if (chosen.has(channel.id) || take(channel, codes)) break;
    while (!chosen.has(channel.id)) take(channel, { ...best, channel: digits(++serial, CODE_LENGTHS.channel) });
  }
  return chosen;
}

/** What the maker's converter would call a channel: its name in the header, cut to fit. */
export function converterCodes({ id }: Channel, suggested: Codes): Codes {
  return { ...suggested, network: '', channel: tidy(id).slice(0, CODE_LENGTHS.channel) || suggested.channel };
}

/** A record cannot say that it was filtered, so each location gets a code for that: F0 for the first, F1 for the next. */
export function filteredLocation(location: string, all: Iterable<Codes>): string {
  const locations = [...new Set(Array.from(all, (codes) => codes.location))].sort();
  const marks = Array.from({ length: 36 }, (_, n) => `F${digits(n, 1)}`).filter((mark) => !locations.includes(mark));
  return marks[locations.indexOf(location) % marks.length]!;
}

/** Puts the user's choices over the defaults, and refuses two channels with one code. */
export function applyChoices(ids: readonly string[], defaults: readonly Codes[], choices: CodeChoices): Codes[] {
  const given = choices.channels?.length ?? ids.length;
  if (given !== ids.length)
    throw new Error(`There must be one channel code for each of ${listed(ids, 12)}: ${ids.length}, not ${given}.`);
  const all = defaults.map((codes, i) => {
    const choose = (part: keyof Codes, choice: string | undefined) => {
      if (choice !== undefined) checkCode(part, choice);
      return choice?.toUpperCase() ?? codes[part];
    };
    return {
      network: choose('network', choices.network),
      station: choose('station', choices.station),
      location: choose('location', choices.location),
      channel: choose('channel', choices.channels?.[i]),
    };
  });
  for (const [code, same] of groupBy(ids.keys(), (i) => channelId(all[i]!)))
    if (same.length > 1)
      throw new Error(
        `${listed(same.map((i) => ids[i]!))} would have the same code, ${code}. Give each channel a code of its own.`,
      );
  return all;
}
