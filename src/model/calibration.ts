import type { ResponseEpoch } from './response';
import { sensitivityText, unitOf } from './responseCurve';
import type { Span } from './time';
import { listed } from './wording';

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

/** `station.xml: 5.96e8 counts per m/s at 1 Hz`. Undefined for a channel without a response. */
export function responseText({ calibration }: { calibration?: Calibration }): string | undefined {
  const [first, ...later] = calibration?.responses ?? [];
  if (!first) return undefined;
  const names = listed([...new Set([first, ...later].flatMap(({ of }) => of))]);
  const what = later.length > 0 ? `${later.length + 1} epochs` : (sensitivityText(first) ?? unitOf(first));
  return what ? `${names}: ${what}` : names;
}
