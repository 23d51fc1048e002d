import { useEffect, useState, useSyncExternalStore } from 'react';
import type { ChannelRef } from '../../../model/channel';
import type { EstimateRequest } from '../../../workers/spectraService';
import type { Recording } from '../../../model/recording';
import { dataRevisionOf, findChannel, findRecording, useLibrary } from '../../core/library/store';
import { useView } from '../../core/view/store';
import { type Estimates, Estimator } from './estimator';

export interface Estimating extends Estimates {
  /** Whether the answers are to an earlier question. */
  stale: boolean;
  cancel: () => void;
  restart: () => void;
}

export function channelsOf(request: EstimateRequest) {
  return request.kind === 'cross' ? [request.channel, request.reference] : [request.channel];
}

/** A recording's revision also changes when another channel is plotted, which must not start a year's work again. */
function contentOf(ref: ChannelRef, recordings: Recording[]): string {
  const recording = findRecording(ref.recording, recordings);
  const { samples, min, max, latest, span } = findChannel(recording, ref.channel)?.stats ?? {};
  return [samples, min, max, latest, JSON.stringify([span, recording?.correction.at(-1)])].join();
}

/** Keeps estimates of the window in view up to date. */
export function useEstimates(requests: EstimateRequest[]): Estimating {
  const [estimator] = useState(() => new Estimator());
  const chosen = useView((view) => view.window);
  const refs = requests.flatMap(channelsOf);
  const revision = useLibrary(({ recordings }) => refs.map((ref) => contentOf(ref, recordings)).join());
  const scanStep = useLibrary((library) => refs.map(({ recording }) => dataRevisionOf(library, recording)).join());
  // A window that moves with the data is still the one that the user chose.
  const intent = JSON.stringify([chosen, requests.map((request) => ({ ...request, window: undefined }))]);
  useEffect(
    () => estimator.want({ intent, revision, scanStep, requests }),
    [estimator, intent, revision, scanStep, requests],
  );
  useEffect(() => () => estimator.close(), [estimator]);
  const estimates = useSyncExternalStore(estimator.subscribe, estimator.estimates);
  return { ...estimates, stale: estimates.intent !== intent, cancel: estimator.cancel, restart: estimator.restart };
}
