import { responseOf } from '../../model/calibration';
import type { Channel } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { findChannel, type Recording } from '../../model/recording';
import { gainAndPhase, sensitivityOf } from '../../model/responseCurve';
import { channelId, CODE_LENGTHS, type Codes } from '../../model/seed';
import { listed } from '../../model/wording';
import type { SeedHints } from '../../parsers/format';
import type { CodeChoices } from '../request';

/** The network of data that belongs to none. */
export const NO_NETWORK = 'XX';
export const UNKNOWN_SENSOR = 'Y';
/** The lowest rate of each band, and its letter for broadband and for short-period sensors. */
const BANDS = [
  [5000, 'J'],
  [1000, 'FG'],
  [250, 'CD'],
  [80, 'HE'],
  [10, 'BS'],
  [1.5, 'M'],
  [0.3, 'L'],
  [0.03, 'V'],
  [0, 'U'],
] as const;

/** A broadband sensor's corner lies at this frequency or below. */
const BROADBAND_HZ = 0.1;

/** The band letters of a rate: for a broadband sensor, and then any for one of short period. */
export function bandsOf(rateHz: number): string {
  return BANDS.find(([least]) => rateHz >= least)![1];
}

/** Only a response can tell. */
function isShortPeriod(channel: Channel): boolean {
  const response = responseOf(channel);
  const sensitivity = response && sensitivityOf(response);
  return !!sensitivity && gainAndPhase(response, [BROADBAND_HZ]).gain[0]! < Math.abs(sensitivity.value) * Math.SQRT1_2;
}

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

function leastLength(part: keyof Codes): number {
  return part === 'station' || part === 'channel' ? 1 : 0;
}

export function isValidCode(part: keyof Codes, code: string): boolean {
  return new RegExp(`^[A-Za-z\\d]{${leastLength(part)},${CODE_LENGTHS[part]}}$`).test(code);
}

export function checkCode(part: keyof Codes, code: string): void {
  if (!isValidCode(part, code))
    throw new Error(
      `A ${part} code is ${leastLength(part) ? '1 to' : 'at most'} ${CODE_LENGTHS[part]} letters or digits, which "${code}" is not.`,
    );
}

/** The codes to try for a channel, best first. The station sheet goes before the channel's own. */
function* candidates(recording: Recording, channel: Channel, rateHz: number, hints: SeedHints): Generator<Codes> {
  const { site, siteInFiles = site, name } = recording;
  // An equation is of its first input's station, but must not pass for one of the sensors.
  const { computed } = channel;
  const own = hints.codes?.(findChannel(recording, computed?.inputs[0]?.channel ?? channel.id) ?? channel);
  const codeOf = (part: 'network' | 'station') =>
    (site[part] === siteInFiles[part] ? own?.[part] : undefined) ?? site[part];
  const first = {
    network: shorten(codeOf('network') ?? NO_NETWORK, CODE_LENGTHS.network),
    station: shorten(codeOf('station') ?? name.replace(/_\d{4}-.*/, ''), CODE_LENGTHS.station) || 'STA',
    location: shorten(own?.location ?? '', CODE_LENGTHS.location),
  };
  const code = tidy((computed ? '' : own?.channel) ?? '').slice(0, CODE_LENGTHS.channel);
  for (let n = 0; code && n < 36 ** 2; n++) yield { ...first, channel: code, ...(n > 0 && { location: digits(n, 2) }) };

  const sensor = !computed && hints.sensor?.(channel);
  const bands = bandsOf(rateHz).split('');
  if (sensor && /^[HD]/.test(sensor) && isShortPeriod(channel)) bands.reverse();
  if (sensor) for (const band of bands) yield { ...first, channel: band + sensor };
  for (let n = 1; sensor && n < 36; n++) yield { ...first, location: digits(n, 2), channel: bands[0] + sensor };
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
  const network = suggested.network === NO_NETWORK ? '' : suggested.network;
  return { ...suggested, network, channel: tidy(id).slice(0, CODE_LENGTHS.channel) || suggested.channel };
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
