import { useEffect } from 'react';
import type { Recording } from '../../../model/recording';
import type { Sounding } from '../../../model/sounding';
import type { Span } from '../../../model/time';
import { usePictureWaitsFor } from '../../core/analysis/computing';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import {
  isKnown,
  lastFor,
  offerSounding,
  requestOf,
  setViewBusy,
  useSoundingBasis,
} from '../../core/campaign/soundings';
import { useFollow } from '../../core/follow/store';
import { shownChoices } from './linked';

export interface Curve {
  recording: Recording;
  sounding?: Sounding;
  problem?: string;
  /** Whether it answers an earlier choice. */
  stale: boolean;
  /** Whether only a sample of the window was asked for. */
  quick: boolean;
}

/** The stations' soundings, in a window of UTC or else in their deployed ones. What idle time has made is not made again. */
export function useCurves(stations: readonly Recording[], window: Span | undefined) {
  useSoundingBasis();
  const isFollowing = useFollow(({ state }) => state === 'following');
  const requests = stations.map((station) => requestOf(station, window, shownChoices(station.id)));
  const due = requests.filter((request) => !isKnown(request));
  const work = useAnalysis('sounding', due, { inView: true });
  usePictureWaitsFor(work);
  const { answers, stale, state } = work;
  const isBusy = due.length > 0 && (stale || state === 'working');
  useEffect(() => {
    if (state === 'done' && !stale && !isFollowing)
      for (const { settings, result, unscanned } of answers)
        if (result && !unscanned && (settings.quick || !result.sampled)) offerSounding(settings, result);
    // What the user has cancelled must not go on out of sight.
    setViewBusy(isBusy || state === 'cancelled');
  }, [answers, state, stale, isFollowing, isBusy]);
  useEffect(() => () => setViewBusy(false), []);

  const curves = requests.map((request, i): Curve => {
    const own = { recording: stations[i]!, quick: Boolean(request.quick) };
    const answer =
      due.includes(request) && answers.find(({ settings }) => settings.station.recording === own.recording.id);
    if (answer && (answer.result || !stale)) return { ...own, sounding: answer.result, problem: answer.problem, stale };
    const { sounding, problem } = lastFor(request) ?? {};
    return { ...own, sounding, problem, stale: false };
  });
  return { curves, work, isBusy };
}
