import { responseOf } from '../../../model/calibration';
import { groupBy } from '../../../model/collections';
import { hasModels } from '../../../model/noise';
import { counted, listed } from '../../../model/wording';
import { stationLabel } from '../../core/view/Station';
import { noisesOf, titleOf } from './panels';
import type { NoiseSettings } from './store';
import type { Outcome } from './useNoise';

const MAX_NOTES = 8;

function legendOf({ shows, relative }: NoiseSettings, outcomes: readonly Outcome[]): string {
  const models = noisesOf(outcomes).some(hasModels) ? " Dashed: Peterson's low and high noise models." : '';
  if (shows === 'time')
    return `Colour: ${relative ? "the distance from each period's median" : 'the level'}. Blank: no window.`;
  if (shows === 'stations')
    return `Medians. One that stands apart is bold, with its greatest distance from the others.${models}`;
  return `Colour: the share of windows. Line: median. Dotted: 10 % and 90 %.${models}`;
}

function sentencesOf({ noise, channel, problem }: Outcome, { shows, calibrate }: NoiseSettings): string[] {
  if (!noise) return problem && shows === 'stations' ? [problem] : [];
  if (!calibrate) return noise.notes;
  const by = responseOf(channel, noise.span)
    ? `Calibrated for ${listed(noise.responses)}.`
    : 'No response, so in counts.';
  return [by, ...(channel.calibration?.notes ?? []), ...noise.notes];
}

/** Components or stations, where `some` has all channels of those. */
function namesOf(some: readonly Outcome[], all: readonly Outcome[]): string {
  const ways = [({ channel }: Outcome) => channel.label, ({ ref }: Outcome) => stationLabel(ref.recording) ?? ''];
  for (const nameOf of ways) {
    const names = new Set(some.map(nameOf));
    if (!names.has('') && all.every((one) => some.includes(one) || !names.has(nameOf(one))))
      return listed([...names], 4);
  }
  return listed(some.map(titleOf), 4);
}

/** How to read the plots, and then what holds for which channels. */
export function notesOf(outcomes: readonly Outcome[], settings: NoiseSettings, omitted: number): string[] {
  const said = outcomes.flatMap((outcome) => sentencesOf(outcome, settings).map((text) => ({ text, outcome })));
  const notes = Array.from(
    groupBy(said, ({ text }) => text),
    ([text, group]) => {
      const names = namesOf(
        group.map(({ outcome }) => outcome),
        outcomes,
      );
      return group.length >= noisesOf(outcomes).length && group[0]!.outcome.noise ? text : `${names}: ${text}`;
    },
  );
  return [
    legendOf(settings, outcomes),
    ...notes.slice(0, MAX_NOTES),
    ...(notes.length > MAX_NOTES
      ? [`${counted(notes.length - MAX_NOTES, 'more note')}, shown with each station.`]
      : []),
    ...(omitted > 0 ? [`Not shown: ${counted(omitted, 'more channel')}.`] : []),
  ];
}
