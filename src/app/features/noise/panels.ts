import type { ChannelRef } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { ownSpan } from '../../../model/deployment';
import { decibelRange, levelRange, type Noise, windowsText } from '../../../model/noise';
import { densityUnit } from '../../../model/spectrum';
import { type Span, unite } from '../../../model/time';
import { counted, listed } from '../../../model/wording';
import { sameRef } from '../../core/library/store';
import { showPlace, showTracesOf } from '../../core/places/places';
import { showView } from '../../core/routing/currentView';
import { TRACES } from '../../core/routing/views';
import { stationLabel, stationName, withStation } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { densityPlot } from './densityPlot';
import type { Panel, Plot } from './plot';
import { stationsPlot } from './stationsPlot';
import type { Subject } from './subjects';
import { timePlot } from './timePlot';
import type { Outcome } from './useNoise';

/** Horizontals that are not oriented are compared with those that are. */
const DIRECTIONS: Record<string, string> = { N: '1', E: '2' };

function unitText({ unit, axis }: Noise): string {
  return `dB re 1 ${densityUnit(unit, axis)}`;
}

/** `BHZ` of `IU.ANMO.00.BHZ`. */
function codeOf({ channel }: Subject): string {
  return channel.id.replace(/@.*/, '').split('.').at(-1)!;
}

export function titleOf({ ref, channel }: Subject): string {
  return withStation(stationLabel(ref.recording), channel.label);
}

function showWindow({ recording, channel }: Subject, { start, end }: Span): void {
  const span = useView.getState().clock === 'utc' ? ownSpan(recording, { start, end }) : { start, end };
  showView(TRACES);
  showPlace(recording, { span }, 'either', [channel.id]);
}

/** A panel for each channel. Those of one unit share their scale, but a hydrophone's counts are its own. */
function channelPanels(
  outcomes: readonly Outcome[],
  marked: ChannelRef | undefined,
  plotOf: (noise: Noise, alike: Noise[], open: (span: Span) => void) => Plot,
): Panel[] {
  const scaleOf = (outcome: Outcome) => `${outcome.noise?.unit} ${componentOf(outcome) === 'pressure'}`;
  const byScale = groupBy(outcomes, scaleOf);
  return outcomes.map((outcome) => {
    const { key, ref, noise, problem } = outcome;
    return {
      key,
      title: titleOf(outcome),
      about: noise ? `${unitText(noise)} · ${windowsText(noise)}` : '',
      marked: marked && sameRef(marked, ref),
      plot: noise && plotOf(noise, noisesOf(byScale.get(scaleOf(outcome))!), (span) => showWindow(outcome, span)),
      problem,
    };
  });
}

export function noisesOf(outcomes: readonly Outcome[]): Noise[] {
  return outcomes.flatMap(({ noise }) => noise ?? []);
}

export function spanOf(outcomes: readonly Outcome[]): Span | undefined {
  return noisesOf(outcomes).reduce<Span | undefined>((all, { span }) => unite(all, span), undefined);
}

export function densityPanels(outcomes: readonly Outcome[], marked?: ChannelRef): Panel[] {
  const extremes = ({ histogram: { lowDb, levels } }: Noise) => [lowDb, lowDb + levels];
  return channelPanels(outcomes, marked, (noise, alike, open) => densityPlot(noise, levelRange(alike, extremes), open));
}

export function timePanels(outcomes: readonly Outcome[], relative: boolean, marked?: ChannelRef): Panel[] {
  const span = spanOf(outcomes)!;
  return channelPanels(outcomes, marked, (noise, alike, open) => {
    const decibels = relative ? undefined : decibelRange(alike.flatMap(({ p10, p90 }) => [...p10, ...p90]));
    return timePlot(noise, { span, decibels }, open);
  });
}

function componentOf(subject: Subject): string {
  const sensor = subject.recording.vitals?.sensors.find(({ channel }) => channel === subject.channel.id);
  const last = codeOf(subject).at(-1)!.toUpperCase();
  if (sensor?.sensing?.type === 'hydrophone') return 'pressure';
  if (sensor?.sensing?.type === 'unknown') return codeOf(subject);
  // An accelerometer's counts are not a seismometer's.
  return `${sensor?.sensing?.type === 'lowGain' ? 'low gain ' : ''}${DIRECTIONS[last] ?? last}`;
}

/** A panel for each component and unit, with every station's median. */
export function stationPanels(outcomes: readonly Outcome[], marked?: ChannelRef): Panel[] {
  const stations = [...new Set(outcomes.map(({ ref }) => ref.recording))];
  const known = outcomes.filter(({ noise }) => noise);
  // Panels of one component stand side by side, whatever their units.
  const groups = [...groupBy(known, componentOf).values()].flatMap((all) => [
    ...groupBy(all, ({ noise }) => noise!.unit).values(),
  ]);
  return groups.map((group) => {
    const byStation = groupBy(group, ({ ref }) => ref.recording);
    const curves = group.map(({ ref, channel, noise }) => ({
      name: [stationName(ref.recording), byStation.get(ref.recording)!.length > 1 ? channel.label : []]
        .flat()
        .join(' '),
      noise: noise!,
      colour: stations.indexOf(ref.recording),
      marked: marked !== undefined && sameRef(marked, ref),
      open: () => showTracesOf(ref.recording),
    }));
    const { noise } = group[0]!;
    return {
      key: `${componentOf(group[0]!)} ${noise!.unit}`,
      title: listed([...new Set(group.map(codeOf))], 3),
      about: `${unitText(noise!)} · ${counted(byStation.size, 'station')}`,
      marked: curves.some((curve) => curve.marked),
      plot: stationsPlot(curves),
    };
  });
}
