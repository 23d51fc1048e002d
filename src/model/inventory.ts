import type { Response } from './response';
import type { Codes } from './seed';
import type { Span } from './time';
import type { Position } from './vitals';

export const MAX_RESPONSE_FILE_BYTES = 50_000_000;

/** Where something stood during an epoch. The span is in UTC, and infinite at an open end. */
interface Epoch {
  span: Span;
  position?: Position;
  /** Negative on the seafloor. */
  elevationM?: number;
}

export interface StationEpoch extends Epoch, Pick<Codes, 'network' | 'station'> {
  siteName?: string;
}

/** Degrees clockwise from north, and down from the horizontal. */
export interface Orientation {
  azimuth?: number;
  dip?: number;
}

export interface ChannelEpoch extends Epoch, Orientation {
  codes: Codes;
  depthM?: number;
  rateHz?: number;
  sensor?: string;
  loggerSerial?: string;
  response?: Response;
  /** Why the response that the file gives cannot be used: `stage 2 has a gain of 0`. */
  flaw?: string;
}

/** What a StationXML or RESP file holds. */
export interface Inventory {
  stations: StationEpoch[];
  channels: ChannelEpoch[];
  /** A sentence on damage to the file. What is listed was read in spite of it. */
  damage?: string;
}
