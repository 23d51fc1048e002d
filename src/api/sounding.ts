import { runAnalysis } from '../analysis/run';
import { ediOf } from '../export/edi';
import { deploymentOf } from '../health/examine';
import { utcSpan } from '../model/deployment';
import { type Sounding, statementsOf } from '../model/sounding';
import { moreHoursFor } from '../model/soundingReach';
import type { Recording } from '../model/recording';
import { causeOf, inert } from '../model/wording';
import { behind, pickRecording } from './opened';
import type * as Api from './types.js';

const estimates = new WeakMap<Api.Sounding, [Sounding, Recording]>();

function estimateOf(result: Api.Sounding): [Sounding, Recording] {
  const estimate = estimates.get(result);
  if (!estimate) throw new TypeError('That is no sounding. Pass what "await sounding(card)" gives.');
  return estimate;
}

/** A magnetotelluric station's impedance and tipper by period, as `tracedrop sounding` gives them. */
export async function sounding(card: Api.Card, options: Api.SoundingOptions = {}): Promise<Api.Sounding> {
  const { engine, recordings } = behind(card);
  const recording = pickRecording(recordings, options.recording);
  const remote = options.remote === undefined ? undefined : { recording: pickRecording(recordings, options.remote).id };
  const { start = -Infinity, end = Infinity, corrections } = options;
  const deployed = options.start === undefined && options.end === undefined && deploymentOf(engine, recording);
  const window = deployed ? utcSpan(recording, deployed.span) : { start, end };
  const settings = { station: { recording: recording.id }, remote, window, corrections };
  const estimate = await runAnalysis(engine, 'sounding', settings).catch((error: unknown) => {
    throw new Error(inert(causeOf(error)), { cause: error });
  });
  const result = { ...structuredClone(estimate), notes: statementsOf(estimate) };
  estimates.set(result, [estimate, recording]);
  return result;
}

/** Roughly how many more hours make the curve good to a period in seconds: 0 if it is, Infinity if time will not do it. */
export function moreHours(result: Api.Sounding, period: number): number {
  if (!(period > 0 && Number.isFinite(period))) throw new RangeError('period must be a number of seconds above 0.');
  return moreHoursFor(estimateOf(result)[0], period);
}

/** The text of an EDI file. It throws where the level is unknown. */
export function edi(result: Api.Sounding): string {
  return ediOf(...estimateOf(result));
}
