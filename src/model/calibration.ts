import type { ResponseEpoch } from './response';
import type { Span } from './time';

/** What is known of the way from the ground to a channel's values. */
export interface Calibration {
  /** One for each epoch that the channel's samples touch, in time order. Mostly there is just one. */
  responses: ResponseEpoch[];
  /** Parts of the instrument whose file is absent: `coil 53880`. */
  missing: string[];
  /** Set unless the format's own files gave it: matched from StationXML or RESP, or chosen by the user. */
  origin?: 'matched' | 'chosen';
  /** What a user should know before trusting the response, or why there is none. A sentence each. */
  notes?: string[];
}

/** The response that holds for most of a span in UTC, if any holds for some of it. Without a span, the first. */
export function responseOf({ calibration }: { calibration?: Calibration }, during?: Span): ResponseEpoch | undefined {
  const overlap = ({ span }: ResponseEpoch) =>
    span && during ? Math.min(span.end, during.end) - Math.max(span.start, during.start) : 0;
  return calibration?.responses.filter((one) => overlap(one) >= 0).sort((a, b) => overlap(b) - overlap(a))[0];
}
