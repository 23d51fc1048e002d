import { isSegmentLength, TAPERS } from '../../../model/spectrum';
import { oneOf, positive, record, wrong } from '../../core/layout/layout';
import type { Band } from '../../plot/charts/frequencyAxis';
import { type SpectraSettings, useSpectra } from '../spectra/store';
import type { Settings } from './settings';

/** A narrower band would have no ticks that a double tells apart. */
const NARROWEST_RATIO = 1 + 1e-12;

function flag(value: unknown, what: string): boolean {
  return typeof value === 'boolean' ? value : wrong(what, 'true or false');
}

function bandOf(value: unknown): Band {
  const given = record(value, 'band');
  const [low, high] = [positive(given.low, 'band.low'), positive(given.high, 'band.high')];
  return high / low >= NARROWEST_RATIO ? { low, high } : wrong('band.high', 'above band.low');
}

/** Reads the spectra view's settings whole, or throws. Those left out are as the page starts. */
export function parseSpectra(settings: Settings): Omit<SpectraSettings, 'pair'> {
  const given: Settings = { ...useSpectra.getInitialState(), ...settings };
  const { segment, mains, band } = given;
  const isSound = segment === undefined || (typeof segment === 'number' && isSegmentLength(segment));
  return {
    shows: oneOf(given.shows, 'shows', ['power', 'coherence']),
    segment: isSound ? segment : wrong('segment', 'a power of two'),
    taper: oneOf(given.taper, 'taper', TAPERS),
    joinRates: flag(given.joinRates, 'joinRates'),
    calibrate: flag(given.calibrate, 'calibrate'),
    mains: mains === undefined || mains === 50 || mains === 60 ? mains : wrong('mains', '50 or 60'),
    schumann: flag(given.schumann, 'schumann'),
    microseism: flag(given.microseism, 'microseism'),
    band: band === undefined ? undefined : bandOf(band),
  };
}
