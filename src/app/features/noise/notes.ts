import { responseOf } from '../../../model/calibration';
import { groupBy } from '../../../model/collections';
import { hasModels } from '../../../model/noise';
import { counted, listed } from '../../../model/wording';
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

/** How to read the plots, and then what holds for which channels. */
export function notesOf(outcomes: readonly Outcome[], settings: NoiseSettings, omitted: number): string[] {
  const said = outcomes.flatMap((outcome) => sentencesOf(outcome, settings).map((text) => ({ text, outcome })));
  const notes = Array.from(
    groupBy(said, ({ text }) => text),
    ([text, group]) => {
      const names = group.map(({ outcome }) => titleOf(outcome));
      return group.length >= noisesOf(outcomes).length && group[0]!.outcome.noise
        ? text
        : `${listed(names, 4)}: ${text}`;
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
