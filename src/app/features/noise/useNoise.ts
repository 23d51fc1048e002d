import { useEffect, useMemo } from 'react';
import { responseText } from '../../../model/calibration';
import { type Noise, QUICK_SAMPLES } from '../../../model/noise';
import { usePictureWaitsFor } from '../../core/analysis/computing';
import { type Running, useAnalysis } from '../../core/analysis/useAnalysis';
import { deployedSpan, useDeployments } from '../../core/campaign/deployed';
import { refKey } from '../../core/library/store';
import { setInUse } from '../../core/view/focus';
import { useView } from '../../core/view/store';
import { useNoiseSettings } from './store';
import type { Subject } from './subjects';

/** A recording that is followed is worked through again once it has grown by this factor. */
const GROWTH = 1.02;

export interface Outcome extends Subject {
  noise?: Noise;
  problem?: string;
}

/** A scan changes a channel all the time, but windows that were read ahead of it stay true until it ends. */
function revisionOf({ recording, channel }: Subject): string | number {
  if (recording.state !== 'exact') return `${recording.state} ${recording.extent.utc !== undefined}`;
  return Math.floor(Math.log(channel.stats.samples) / Math.log(GROWTH));
}

function answersByKey({ answers }: Pick<Running<'noise'>, 'answers'>) {
  return new Map(answers.map((answer) => [refKey(answer.settings.channel), answer]));
}

/** First a sample of every channel's windows, so that none waits for another's year, and then all of them. */
export function useNoise(subjects: readonly Subject[]) {
  const { calibrate, whole } = useNoiseSettings();
  const clock = useView((view) => view.clock);
  const deployments = useDeployments((state) => state.byId);
  const each = subjects.map(({ ref, recording, channel }) => ({
    channel: ref,
    clock,
    window: whole ? undefined : deployedSpan(recording, clock, deployments),
    calibrate,
    shorten: true,
    mayFetch: true,
    // The analysis finds the response itself. Naming it here makes another sensor a new question.
    response: responseText(channel),
  }));
  const revision = subjects.map(revisionOf).join();
  const sampled = each.map((settings) => ({ ...settings, maxSamples: QUICK_SAMPLES }));
  const quick = useAnalysis('noise', sampled, { revision });
  const isSampleDone = !quick.stale && quick.answers.every(({ finished, unscanned }) => finished && !unscanned);
  const rest = isSampleDone ? each.filter((_, i) => quick.answers[i]?.result?.sampledFrom !== undefined) : [];
  const full = useAnalysis('noise', rest, { revision });
  const work = quick.state === 'done' && rest.length > 0 ? full : quick;
  usePictureWaitsFor(work);

  useEffect(
    () =>
      setInUse(
        'noise',
        subjects.map(({ ref }) => ref),
      ),
    [subjects],
  );
  useEffect(() => () => setInUse('noise', []), []);

  const fullAnswers = full.stale ? undefined : full.answers;
  const outcomes = useMemo(() => {
    const [first, later] = [quick.answers, fullAnswers ?? []].map((answers) => answersByKey({ answers }));
    return subjects.map((subject): Outcome => {
      const [sample, all] = [first!.get(subject.key), later!.get(subject.key)];
      const isBetter = (all?.result?.windows ?? 0) >= (sample?.result?.windows ?? Infinity);
      return { ...subject, noise: isBetter ? all!.result : sample?.result, problem: sample?.problem ?? all?.problem };
    });
  }, [subjects, quick.answers, fullAnswers]);
  const isWorking = quick.stale || work.stale || work.state === 'working';
  return { outcomes, work, isWorking, stale: quick.stale };
}
