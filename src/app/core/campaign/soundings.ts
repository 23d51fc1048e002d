import { create } from 'zustand';
import type { SettingsOf } from '../../../analysis/table';
import { deployedSettings, hasSounding, isCostly, soundingSummary } from '../../../health/soundingSummary';
import { responseText } from '../../../model/calibration';
import type { CampaignRow } from '../../../model/campaign';
import type { Recording } from '../../../model/recording';
import type { SoundingSummary } from '../../../model/reportSnapshot';
import { correctionsText, type Sounding } from '../../../model/sounding';
import { remoteSets } from '../../../model/soundingChannels';
import type { Span } from '../../../model/time';
import { isSameVisit } from '../../../model/visit';
import { causeOf } from '../../../model/wording';
import { analyse } from '../analysis/runner';
import { useFollow } from '../follow/store';
import { findRecording, useLibrary } from '../library/store';
import { usePanel } from '../routing/panel';
import { useDeployments } from './deployed';
import { useCampaign } from './entries';
import { useVerdicts } from './verdicts';

/** Each station's sounding of its deployed window, for the Summary, the overview and reports. It is made in idle time. */

export type SoundingRequest = SettingsOf<'sounding'>;

export interface KnownSounding {
  /** The settings and the data that it was made from, as texts. */
  asked: string;
  revision: string;
  sounding?: Sounding;
  problem?: string;
  /** The station that was chosen as its remote, and was not open. */
  absentRemote?: string;
}

interface Soundings {
  byId: ReadonlyMap<string, KnownSounding>;
  /** The recordings that the user wants read whole, whatever that costs. */
  readsAll: ReadonlySet<string>;
  /** While the Sounding view works, the pool is left to it. */
  viewIsBusy: boolean;
}

export const useSoundings = create<Soundings>(() => ({ byId: new Map(), readsAll: new Set(), viewIsBusy: false }));

export function readAll(ids: readonly string[]): void {
  useSoundings.setState(({ readsAll }) => ({ readsAll: new Set([...readsAll, ...ids]) }));
}

export function stopReadingAll(id: string): void {
  useSoundings.setState(({ readsAll }) => ({ readsAll: new Set([...readsAll].filter((one) => one !== id)) }));
}

export function setViewBusy(viewIsBusy: boolean): void {
  useSoundings.setState({ viewIsBusy });
}

/** Large recordings on a web host. Consent to a scan or to the checks is none to fetching all of it once more. */
const hosted = new Set<string>();

/** What shapes a station's curve. */
export type Choices = Pick<CampaignRow, 'remote' | 'corrections'>;

export function ownChoices(id: string): Choices {
  return useCampaign.getState().open.get(id)?.row ?? {};
}

/** The open recording that was chosen as a station's remote. */
export function remoteOf(id: string, { remote: chosen } = ownChoices(id)): Recording | undefined {
  const isChosen = (one: Recording) => chosen && isSameVisit(chosen, { id: one.id, span: one.extent.utc });
  return useLibrary.getState().recordings.find((one) => one.id !== id && isChosen(one) && remoteSets(one).length > 0);
}

export function absentRemoteOf(id: string, choices = ownChoices(id)): string | undefined {
  return remoteOf(id, choices) ? undefined : choices.remote?.station;
}

export function absentRemoteText(station: string): string {
  return `Its remote reference, ${station}, is not open. Drop that card too.`;
}

/** With all that the user chose for the station. Without a `window` in UTC, it is for the deployed one. */
export function requestOf(recording: Recording, window?: Span, choices = ownChoices(recording.id)): SoundingRequest {
  const { id } = recording;
  const deployed = deployedSettings(recording, useDeployments.getState().byId.get(id));
  const [remote, corrections = {}] = [remoteOf(id, choices), choices.corrections];
  return {
    ...deployed,
    ...(window && { window }),
    quick:
      !useSoundings.getState().readsAll.has(id) &&
      ([recording, remote].some((one) => one && hosted.has(one.id)) || isCostly(recording, window ?? deployed.window)),
    remote: remote && { recording: remote.id },
    corrections: correctionsText(corrections) ? corrections : undefined,
  };
}

function revisionOf({ station, remote }: SoundingRequest): string {
  const contents = [station, remote].map((ref) => {
    const recording = ref && findRecording(ref.recording);
    const channels = recording?.channels.filter(({ role }) => role === 'signal');
    return [
      recording?.state,
      recording?.vitals?.fields,
      channels?.map((one) => [one.stats.samples, responseText(one)]),
    ];
  });
  return JSON.stringify([contents, absentRemoteOf(station.recording)]);
}

/** What was last made for these settings, perhaps of less data than there is now. */
export function lastFor(request: SoundingRequest): KnownSounding | undefined {
  const known = useSoundings.getState().byId.get(request.station.recording);
  return known?.asked === JSON.stringify(request) ? known : undefined;
}

export function isKnown(request: SoundingRequest): boolean {
  return lastFor(request)?.revision === revisionOf(request);
}

function basisOf(request: SoundingRequest): KnownSounding {
  return {
    asked: JSON.stringify(request),
    revision: revisionOf(request),
    absentRemote: absentRemoteOf(request.station.recording),
  };
}

function put(id: string, known: KnownSounding): void {
  useSoundings.setState(({ byId }) => ({ byId: new Map(byId).set(id, known) }));
}

/** Takes a finished sounding from the view, if it is the one of the deployed window. */
export function offerSounding(request: SoundingRequest, sounding: Sounding): void {
  const recording = findRecording(request.station.recording);
  if (recording && JSON.stringify(request) === JSON.stringify(requestOf(recording)) && !isKnown(request))
    put(recording.id, { ...basisOf(request), sounding });
}

async function compute(request: SoundingRequest, signal?: AbortSignal): Promise<void> {
  const basis = basisOf(request);
  const outcome = await analyse('sounding', request, { signal }).then(
    (sounding) => ({ sounding }),
    (error: unknown) => ({ problem: causeOf(error) }),
  );
  if (!signal?.aborted) put(request.station.recording, { ...basis, ...outcome });
}

function mayRead({ id }: Recording): boolean {
  return !useVerdicts.getState().judged.get(id)?.examination.awaitsConsent || useSoundings.getState().readsAll.has(id);
}

/** What a report draws of a station, if its sounding is known. */
export function summaryOf(id: string): SoundingSummary | undefined {
  const { sounding, absentRemote } = useSoundings.getState().byId.get(id) ?? {};
  return (
    sounding && soundingSummary(sounding, absentRemote ? [`Its remote reference, ${absentRemote}, was not open.`] : [])
  );
}

/** For a report, which does not wait for idle time. */
export async function summaryNow(recording: Recording): Promise<SoundingSummary | undefined> {
  if (!hasSounding(recording) || recording.state !== 'exact') return undefined;
  const request = requestOf(recording);
  if (!isKnown(request) && mayRead(recording)) await compute(request);
  return summaryOf(recording.id);
}

let running: { key: string; abort: AbortController } | undefined;

/** The station in the panel comes first. Nothing is due until all scans and verdicts are over. */
function nextRequest(): SoundingRequest | undefined {
  const { recordings, status, opening } = useLibrary.getState();
  const { judged } = useVerdicts.getState();
  if (opening || !status.settled || useSoundings.getState().viewIsBusy) return undefined;
  if (useFollow.getState().state === 'following') return undefined;
  const isJudged = ({ id }: Recording) => {
    const examination = judged.get(id)?.examination;
    return examination?.profiles && (!examination.pending || examination.awaitsConsent);
  };
  const isInPanel = ({ id }: Recording) => Number(id === usePanel.getState().recording);
  return recordings
    .filter((one) => one.state === 'exact' && isJudged(one) && mayRead(one) && hasSounding(one))
    .sort((a, b) => isInPanel(b) - isInPanel(a))
    .map((one) => requestOf(one))
    .find((request) => !isKnown(request));
}

function advance(): void {
  const { byId } = useSoundings.getState();
  const open = [...byId].filter(([id]) => findRecording(id));
  if (open.length < byId.size) return useSoundings.setState({ byId: new Map(open) });
  const request = nextRequest();
  const key = request && JSON.stringify(basisOf(request));
  if (key === running?.key) return;
  running?.abort.abort();
  running = key === undefined ? undefined : { key, abort: new AbortController() };
  if (request) void compute(request, running!.abort.signal);
}

export function keepSoundings(): void {
  useVerdicts.subscribe(({ judged }) => {
    for (const id of hosted) if (!judged.has(id)) hosted.delete(id);
    for (const [id, { examination }] of judged) if (examination.awaitsConsent) hosted.add(id);
  });
  for (const store of [useLibrary, useVerdicts, useCampaign, useFollow, usePanel, useSoundings])
    store.subscribe(advance);
}

/** Draws a component again when anything changes that a request depends on. */
export function useSoundingBasis(): Soundings {
  useLibrary((library) => library.recordings);
  useCampaign((campaign) => campaign.open);
  useDeployments();
  return useSoundings();
}
