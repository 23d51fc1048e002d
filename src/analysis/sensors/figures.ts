import { median } from '../../model/profile';
import type { Lean, MedianSpectrum, Tone } from '../../model/sensorChecks';
import { medianLevels, type Survey } from './survey';

/** Figures that are no faults in themselves. */

/** A weaker line hides nothing. */
const MIN_TONE_DECIBELS = 10;
/** Strumming comes and goes with the tide. */
const MIN_TONE_SHARE = 0.2;
/** Lines within this factor of the commonest are one tone that wanders. */
const TONE_WANDER = 1.4;
const MIN_EXPLAINED = 0.5;
const MIN_LEAKING_SHARE = 0.3;
/** No seismometer works at more, so a greater leak is something else. */
const MAX_LEAN_DEGREES = 25;
const MIN_WINDOWS = 3;

export function spectraOf({ channels, windows, bands }: Survey): MedianSpectrum[] {
  return channels.map(({ id }, channel) => {
    const { levels, count } = medianLevels(windows, channel);
    return { channel: id, windows: count, hz: count > 0 ? bands.map(({ hz }) => hz) : [], decibels: levels };
  });
}

export function findTones({ channels, windows }: Survey): Tone[] {
  return channels.flatMap(({ id }, channel) => {
    const lines = windows.flatMap(({ channels, span }) => {
      const tone = channels[channel]?.tone;
      return tone && tone.decibels >= MIN_TONE_DECIBELS ? { ...tone, span } : [];
    });
    const near = (hz: number) => lines.filter((line) => Math.max(line.hz / hz, hz / line.hz) <= TONE_WANDER);
    const [same = []] = lines.map(({ hz }) => near(hz)).sort((a, b) => b.length - a.length);
    if (same.length < Math.max(MIN_WINDOWS, MIN_TONE_SHARE * windows.length)) return [];
    const hz = same.map((line) => line.hz);
    return {
      channel: id,
      lowHz: Math.min(...hz),
      highHz: Math.max(...hz),
      decibels: median(same.map(({ decibels }) => decibels)),
      share: same.length / windows.length,
      example: same.reduce((a, b) => (b.decibels > a.decibels ? b : a)).span,
    };
  });
}

/** Chance and earthquakes leak in any direction, so the medians keep only what stays. */
export function findLeans(survey: Survey): Lean[] {
  const { channels, windows } = survey;
  return channels.flatMap(({ id }, vertical) => {
    const all = windows.flatMap((window) => window.channels[vertical]?.leak ?? []);
    const strong = all.filter(({ explained }) => explained >= MIN_EXPLAINED).length;
    if (strong < Math.max(MIN_WINDOWS, MIN_LEAKING_SHARE * windows.length)) return [];
    // The strong windows alone would overstate the angle.
    const leaks = all.sort((a, b) => b.explained - a.explained).slice(0, 2 * strong);
    const [x, y] = [median(leaks.map((leak) => leak.x)), median(leaks.map((leak) => leak.y))];
    const scatter = median(leaks.map((leak) => Math.hypot(leak.x - x, leak.y - y)));
    const degrees = (Math.atan(Math.hypot(x, y)) * 180) / Math.PI;
    if (scatter > Math.hypot(x, y) / 2 || degrees > MAX_LEAN_DEGREES) return [];
    const horizontal = channels[survey.siblingsOf(vertical)[Math.abs(x) >= Math.abs(y) ? 0 : 1]!]!.id;
    return { vertical: id, horizontal, degrees, coherence: median(leaks.map(({ explained }) => explained)) };
  });
}
