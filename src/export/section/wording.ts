import type { ComparedStation } from '../../model/arrivals';
import { KM_PER_DEGREE } from '../../model/earthModel';
import { DEFAULT_DEPTH_KM, type SeismicEvent } from '../../model/event';
import type { Reduction, SectionComponent } from '../../model/section';
import { plainTime } from '../../model/time';
import { listed, plainNumber } from '../../model/wording';
import { isOnHydrophone, peaksByUnit, type SectionFigure } from './figure';

/** From here on, distances are given in degrees. */
export const FAR_KM = 1500;

export const COMPONENT_TITLES: Record<SectionComponent, string> = {
  vertical: 'Vertical',
  first: 'Horizontal 1 (N, X)',
  second: 'Horizontal 2 (E, Y)',
  pressure: 'Pressure',
};

export const POLARITY_NAMES = { 1: 'up', [-1]: 'down' };

const withMinus = (text: string) => text.replace('-', '−');

export function magnitudeText({ magnitude }: SeismicEvent): string {
  return magnitude === undefined ? '' : `M ${withMinus(magnitude.toFixed(1))}`;
}

/** `M 3.9 Reykjanes Ridge` */
export function eventName(event: SeismicEvent): string {
  return [magnitudeText(event), event.place].filter(Boolean).join(' ') || 'Event';
}

function epicentreText({ latitude, longitude }: SeismicEvent): string {
  const angle = (degrees: number, sides: string) => `${Math.abs(degrees).toFixed(3)}° ${sides[Number(degrees < 0)]}`;
  return `${angle(latitude, 'NS')} ${angle(longitude, 'EW')}`;
}

/** Its time, epicentre and depth. */
export function originText(event: SeismicEvent): string {
  const { time, depthKm } = event;
  const depth =
    depthKm === undefined ? `depth taken as ${DEFAULT_DEPTH_KM} km` : `${withMinus(plainNumber(depthKm, 3))} km deep`;
  return `${plainTime(Math.round(time / 1000) * 1000)} UTC · ${epicentreText(event)} · ${depth}`;
}

export function distanceText(km: number): string {
  return km < FAR_KM ? `${km.toFixed(km < 100 ? 1 : 0)} km` : `${(km / KM_PER_DEGREE).toFixed(1)}°`;
}

/** `+0.12` */
export function signed(value: number, digits = 2): string {
  const size = Math.abs(value).toFixed(digits);
  return Number(size) === 0 ? size : `${value < 0 ? '−' : '+'}${size}`;
}

/** `good`, `poor, on the hydrophone`, `by hand`; or why there is no pick. */
export function pickText(station: ComparedStation): string {
  const { pick, problem = 'none' } = station;
  if (!pick) return problem;
  return pick.by === 'hand' ? 'by hand' : `${pick.quality}${isOnHydrophone(station) ? ', on the hydrophone' : ''}`;
}

export function timeAxisTitle(reduction: Reduction): string {
  if (reduction === 'P') return 'Time after the expected P (s)';
  return reduction ? `Time after the origin − distance / ${reduction} km/s (s)` : 'Time after the origin (s)';
}

function scaleText({ section, look }: SectionFigure): string {
  const gain = look.gain === 1 ? '' : `, times ${plainNumber(look.gain, 2)}${look.gain > 2 ? ' and clipped' : ''}`;
  if (look.scale === 'each') return `each trace to its own scale${gain}`;
  const peaks = [...peaksByUnit(section)].map(([unit, peak]) => `${plainNumber(peak, 2)} ${unit ?? 'counts'}`);
  return `one scale for ${peaks.length > 1 ? 'each unit' : 'all'}${peaks.length > 0 ? ` (peak ${listed(peaks, 3)})` : ''}${gain}`;
}

/** The sentences under a section: what is drawn, the model, and what is missing. */
export function captionOf(figure: SectionFigure): string[] {
  const { component, band, model, traces } = figure.section;
  const unplaced = traces.filter(({ path }) => !path).map(({ name }) => name);
  const skewed = traces.flatMap(({ name, recording }) => (figure.skewed?.includes(recording) ? name : []));
  const isPlaced = unplaced.length < traces.length;
  return [
    `${COMPONENT_TITLES[component]}, ${plainNumber(band.low, 3)} to ${plainNumber(band.high, 3)} Hz, ${scaleText(figure)}.`,
    isPlaced ? model : 'No station has a position, so they stand in order of name, and no arrival can be expected.',
    isPlaced && unplaced.length > 0 && `Without a position, and last: ${listed(unplaced, 6)}.`,
    skewed.length > 0 && `A typed skew corrects the times of ${listed(skewed, 6)}.`,
  ].filter((sentence) => typeof sentence === 'string');
}
