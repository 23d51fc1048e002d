import { plainTime } from '../../model/time';
import { plainCount, plainRate } from '../../model/wording';
import { skewText } from './clock';
import type { FieldKey, Header } from './header';

/** Each field's name and value for people, in the order of the file. */
export const HEADER_TEXT: Record<FieldKey, { name: string; show(header: Header): string }> = {
  version: { name: 'Version', show: ({ version }) => String(version) },
  timeUs: { name: 'Time', show: ({ timeUs }) => plainTime(timeUs) },
  syncTag: { name: 'Sync type', show: ({ syncTag }) => syncTag || 'none' },
  syncTimeUs: { name: 'Sync time', show: ({ syncTimeUs }) => (syncTimeUs ? plainTime(syncTimeUs) : 'none') },
  skewUs: { name: 'Skew', show: ({ skewUs }) => skewText(skewUs) },
  address: { name: 'Address', show: ({ address }) => `block ${plainCount(address)}` },
  rateHz: { name: 'Rate', show: ({ rateHz }) => plainRate(rateHz) },
  written: { name: 'Samples written', show: ({ written }) => plainCount(written) },
  lost: { name: 'Samples lost', show: ({ lost }) => plainCount(lost) },
  channels: { name: 'Channels', show: ({ names }) => String(names.length) },
  gains: { name: 'Gains', show: ({ gains }) => gains.map((gain) => gain.toFixed(1)).join(', ') },
  bitDepth: { name: 'Bit depth', show: ({ bitDepth }) => String(bitDepth) },
  recorderId: { name: 'Logger serial', show: ({ recorderId }) => recorderId },
  clockId: { name: 'Clock serial', show: ({ clockId }) => clockId },
  latitude: { name: 'Latitude', show: ({ latitude }) => latitude },
  longitude: { name: 'Longitude', show: ({ longitude }) => longitude },
  names: { name: 'Names', show: ({ names }) => names.join(', ') },
  comment: { name: 'Comment', show: ({ comment }) => comment },
};
