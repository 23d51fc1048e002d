import { Encoding } from '../../src/parsers/miniseed/layout';
import { bdsCard } from './bds';
import type { Card, Order } from './card';
import { dirfileCard } from './dirfile';
import { buoyCard } from './gautebuoy';
import { kum6d6Card } from './kum6d6';
import { miniseedCard } from './miniseed';
import { phoenixCard } from './phoenix';

export interface Kind {
  title: string;
  /** Compressed or under a CRC, which lowers its target. */
  packed?: boolean;
  /** Finds its signal channels, where the page does not plot them all by itself. */
  search?: string;
  make: (order: Order) => Card;
}

/** Every kind of card that is measured, by the name that options use. */
export const KINDS = {
  '6d6': { title: '6D6', make: (order) => kum6d6Card(order) },
  native: { title: 'Phoenix native', make: (order) => phoenixCard(order, { layout: 'native', rateHz: 24_000 }) },
  decimated: { title: 'Phoenix decimated', make: (order) => phoenixCard(order, { layout: 'continuous', rateHz: 150 }) },
  buoy: { title: 'buoy DAT', make: buoyCard },
  bds: { title: 'BDS', make: (order) => bdsCard(order) },
  dirfile: { title: 'dirfile RAW', search: 'bolo', make: (order) => dirfileCard(order) },
  int32: {
    title: 'miniSEED Int32',
    search: '*HH?',
    make: (order) => miniseedCard(order, { encoding: Encoding.int32 }),
  },
  steim2: {
    title: 'Steim2',
    search: '*HH?',
    packed: true,
    make: (order) => miniseedCard(order, { encoding: Encoding.steim2 }),
  },
  canadian: { title: 'BDS Canadian', packed: true, make: (order) => bdsCard(order, { compressed: true }) },
  mseed3: {
    title: 'miniSEED 3 (Steim2 and CRC)',
    search: '*HH?',
    packed: true,
    make: (order) => miniseedCard(order, { version: 3, encoding: Encoding.steim2 }),
  },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof KINDS;
