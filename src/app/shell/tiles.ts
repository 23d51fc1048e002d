import type { LaneSlots } from '../plot/lanes/slots';

/** What draws each kind of tile. */
export const TILE_VIEWS: LaneSlots['tiles'] = {};
