/** What names a channel in the SEED formats. */
export interface Codes {
  network: string;
  station: string;
  location: string;
  channel: string;
}

/** The most characters of each in miniSEED 2. */
export const CODE_LENGTHS: Record<keyof Codes, number> = { network: 2, station: 5, location: 2, channel: 3 };

export const QUALITIES = ['D', 'R', 'Q', 'M'] as const;
export type Quality = (typeof QUALITIES)[number];

export function channelId({ network, station, location, channel }: Codes): string {
  return `${network}.${station}.${location}.${channel}`;
}

/** The reverse of `channelId`. */
export function codesIn(id: string): Codes | undefined {
  const [network = '', station = '', location = '', channel, ...more] = id.split('.');
  return channel === undefined || more.length > 0 ? undefined : { network, station, location, channel };
}
