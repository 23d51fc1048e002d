import { groupBy } from '../../../model/collections';
import type { ChannelEpoch, Inventory } from '../../../model/inventory';
import type { ResponseEpoch } from '../../../model/response';
import { type Codes, channelId } from '../../../model/seed';
import type { Span } from '../../../model/time';
import { listed } from '../../../model/wording';
import { isSameResponse, responsesOver } from './epochs';

/** What is known of a channel that needs a response. */
export interface Wanted {
  label: string;
  rateHz: number;
  /** In UTC. */
  covered?: Span;
  codes?: Codes;
  /** The second and third letter of its SEED code, or of the one that suits it. */
  letters?: string;
}

export function isSameCode(a: string | undefined, b: string | undefined): boolean {
  return a?.toUpperCase() === b?.toUpperCase();
}

export function isSameChannel(a: Codes, b: Codes | undefined): boolean {
  return b !== undefined && isSameCode(channelId(a), channelId(b));
}

/** From the best match to any channel at all. */
const LIKENESSES: ((listed: Codes, wanted: Wanted) => boolean)[] = [
  (listed, { codes }) => isSameChannel(listed, codes),
  (listed, { codes }) => isSameCode(listed.station, codes?.station) && isSameCode(listed.channel, codes?.channel),
  (listed, { codes }) => isSameCode(listed.channel, codes?.channel),
  (listed, { letters }) => isSameCode(listed.channel.slice(1), letters),
  (listed, { letters }) => isSameCode(listed.channel[1], letters?.[0]),
  () => true,
];

/** The epochs that cover the channel's time, or else the nearest one: the user asked for this file. */
function responsesOf(epochs: readonly ChannelEpoch[], { covered, rateHz }: Wanted): ResponseEpoch[] {
  const { responses = [] } = covered ? responsesOver(epochs, covered, rateHz) : {};
  const distance = ({ span }: ChannelEpoch) =>
    covered ? Math.max(span.start - covered.end, covered.start - span.end) : 0;
  const nearest = epochs.filter(({ response }) => response).sort((a, b) => distance(a) - distance(b))[0];
  return responses.length > 0 ? responses : nearest ? [nearest.response!] : [];
}

/** The responses that a file which the user chose has for a channel. It throws where there is none, or no one that is meant. */
export function pickResponses(name: string, { channels, damage }: Inventory, wanted: Wanted): ResponseEpoch[] {
  const [alike = []] = LIKENESSES.map((holds) => channels.filter(({ codes }) => holds(codes, wanted))).filter(
    ({ length }) => length > 0,
  );
  const options = [...groupBy(alike, ({ codes }) => channelId(codes))]
    .map(([id, epochs]) => ({ id, responses: responsesOf(epochs, wanted) }))
    .filter(({ responses }) => responses.length > 0);
  const [first] = options;
  if (!first) {
    const flawed = alike.find(({ flaw }) => flaw);
    const why = flawed ? `Its response for ${channelId(flawed.codes)} cannot be used: ${flawed.flaw}.` : damage;
    throw new Error(`${name}: ${why ?? `It holds no response for ${wanted.label}.`}`);
  }
  if (options.every(({ responses }) => isSameResponse(responses[0]!, first.responses[0]!, wanted.rateHz)))
    return first.responses;
  const ids = options.map(({ id }) => id);
  throw new Error(
    `${name}: Its responses for ${listed(ids, 5)} differ, and nothing tells which is that of ${wanted.label}. Use a file with just that one.`,
  );
}
