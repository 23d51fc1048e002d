import type { ComparedEvent, MeasuredEvent, MeasuredStation, Residual } from '../arrivals';
import { entryOf, sumOf } from '../collections';
import { EARTH_RADIUS_KM } from '../earthModel';
import { DEFAULT_DEPTH_KM, type SeismicEvent } from '../event';
import { median } from '../profile';
import { DISTANT_KM } from '../section';
import { SECOND_US } from '../time';
import { type LinearFit, linearFit, logDensity, type Observation } from './linearFit';

/**
 * The model and the event list are both wrong by unknown amounts. So picks are fitted under several assumptions of how
 * wrong, and each assumption counts by how well it explains the other stations. Where those are few, or all lie on one
 * side, the residual comes out uncertain instead of large.
 */

/** Fewer cannot say which of them is off. */
export const MIN_PICKS = 3;
/** Standard deviations: of the origin time, of the speeds as a share, and of the delay for a km of elevation. */
const DOUBT = { originS: 10, speed: 0.15, perKmHigh: 0.15 };
/** Of the source's place in km, and of a distant wave's slowness across its way in s/km. */
const MISLOCATIONS = [
  { km: 0.7, tilt: 0.001 },
  { km: 4, tilt: 0.003 },
  { km: 15, tilt: 0.01 },
];
/** Of the delay under one station, in seconds. */
const SCATTERS = [0.06, 0.13, 0.3, 0.7];
/** The other model tried nearby is a crust of one speed, without a mantle. */
const CRUST_KM_PER_S = 6;
/** One pick in twenty is wrong, by some seconds. */
const LOG_OUTLIER_DENSITY = Math.log(0.05 / 8);
/** The share of events that fit another assumption than the rest of the cruise. */
const UNLIKE_SHARE = 0.1;
const MAX_OUTLIER_SHARE = 0.34;
const RADIANS = Math.PI / 180;

type Picked = MeasuredStation & Required<Pick<MeasuredStation, 'path' | 'pick'>>;

function assumptionsFor(event: SeismicEvent, stations: readonly Picked[]): Observation[][] {
  const depthKm = event.depthKm ?? DEFAULT_DEPTH_KM;
  const layered = stations.map(({ path: { p } }) => ({ ...p, down: Math.cos(p.takeOff * RADIANS) / CRUST_KM_PER_S }));
  const straight = stations.map(({ path: { km } }) => {
    const length = Math.max(0.1, Math.hypot(km, depthKm));
    const [slowness, down] = [km / length / CRUST_KM_PER_S, depthKm / length / CRUST_KM_PER_S];
    return { seconds: length / CRUST_KM_PER_S, slowness, down };
  });
  const isDistant = stations.every(({ path }) => path.km >= DISTANT_KM);
  const elevation = median(stations.flatMap((station) => station.elevation ?? []));
  const { azimuth } = stations[0]!.path;
  return [layered, isDistant ? layered : straight].flatMap((rays) => {
    const middle = median(rays.map(({ seconds }) => seconds));
    const delays = stations.map(({ pick }, i) => (pick.time - event.time) / SECOND_US - rays[i]!.seconds);
    const usual = median(delays);
    return MISLOCATIONS.flatMap(({ km, tilt }) => {
      const terms = stations.map(({ path, elevation: own }, i) => {
        const { seconds, slowness, down } = rays[i]!;
        const turn = (path.azimuth - azimuth) * RADIANS;
        const widthKm = EARTH_RADIUS_KM * Math.sin(path.km / EARTH_RADIUS_KM);
        return [
          DOUBT.originS,
          DOUBT.speed * (seconds - middle),
          (DOUBT.perKmHigh * (own! - elevation || 0)) / 1000,
          km * slowness * Math.cos(turn),
          (isDistant ? tilt * widthKm : km * slowness) * Math.sin(turn),
          km * down,
        ];
      });
      return SCATTERS.map((scatter) =>
        stations.map(({ pick }, i) => ({
          value: delays[i]! - usual,
          terms: terms[i]!,
          variance: scatter ** 2 + pick.uncertainty ** 2,
        })),
      );
    });
  });
}

function logSum(logs: readonly number[]): number {
  const most = Math.max(...logs);
  return most + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - most), 0));
}

/** Each fit's evidence from all stations but one. */
function evidenceWithout(index: number, fits: readonly LinearFit[], left: ReadonlySet<number>): number[] {
  return fits.map(({ evidence, surprises }) => evidence - (left.has(index) ? 0 : logDensity(surprises[index]!)));
}

/** Leaves out the least believable pick, again and again, and keeps the step that explains most. */
function robustFits(assumptions: readonly Observation[][], distrusted: readonly number[]) {
  const indices = [...assumptions[0]!.keys()];
  const fewest = Math.max(MIN_PICKS, Math.ceil((1 - MAX_OUTLIER_SHARE) * indices.length));
  const steps: { left: Set<number>; fits: LinearFit[]; score: number }[] = [];
  for (let left = new Set(distrusted); ; ) {
    const fits = assumptions.map((all) => linearFit(all, (i) => !left.has(i)));
    steps.push({ left, fits, score: logSum(fits.map(({ evidence }) => evidence)) + left.size * LOG_OUTLIER_DENSITY });
    const best = steps.reduce((a, b) => (b.score > a.score ? b : a));
    // Outliers hide each other, so a few steps that gain nothing are tried.
    if (indices.length - left.size <= fewest || left.size - best.left.size >= 3) return best;
    const gains = indices.map((i) => (left.has(i) ? -Infinity : logSum(evidenceWithout(i, fits, left))));
    left = new Set([...left, gains.indexOf(Math.max(...gains))]);
  }
}

/** The logarithms of weights that add up to 1. */
function normalised(logs: readonly number[]): number[] {
  const total = logSum(logs);
  return logs.map((log) => log - total);
}

/** By recording: how each assumption predicts its pick, and how well that explains the other stations. */
function fitEvent({ event, stations: all }: MeasuredEvent, distrusted: ReadonlySet<string>) {
  const stations = all.filter((station): station is Picked => Boolean(station.path && station.pick));
  const without = [...stations.keys()].filter((i) => distrusted.has(stations[i]!.recording));
  if (stations.length < MIN_PICKS || stations.length - without.length < MIN_PICKS - 1) return undefined;
  const { fits, left } = robustFits(assumptionsFor(event, stations), without);
  return new Map(
    stations.map(({ recording }, i) => {
      const logs = normalised(evidenceWithout(i, fits, left));
      const told = logs.map((log) => Math.log((1 - UNLIKE_SHARE) * Math.exp(log) + UNLIKE_SHARE / logs.length));
      return [recording, { logs, told, surprises: fits.map(({ surprises }) => surprises[i]!) }];
    }),
  );
}

/** The page compares again whenever an event comes in or a pick is moved, and the other events' fits stay the same. */
const keptFits = new WeakMap<MeasuredEvent, Map<string, ReturnType<typeof fitEvent>>>();
const MAX_KEPT_FITS = 12;

function keptFit(event: MeasuredEvent, distrusted: ReadonlySet<string>) {
  const kept = entryOf(keptFits, event, () => new Map());
  if (kept.size > MAX_KEPT_FITS) kept.clear();
  return entryOf(kept, JSON.stringify([...distrusted].sort()), () => fitEvent(event, distrusted));
}

/** Gives each pick its residual against what the other stations lead one to expect. `distrusted` ones have no say in that. */
export function withResiduals(events: readonly MeasuredEvent[], distrusted: ReadonlySet<string>): ComparedEvent[] {
  const fitted = events.map((event) => keptFit(event, distrusted));
  const totals = new Map<string, number[]>();
  for (const [recording, { told }] of fitted.flatMap((one) => [...(one ?? [])]))
    totals.set(
      recording,
      told.map((log, k) => log + (totals.get(recording)?.[k] ?? 0)),
    );
  const residualOf = (index: number, recording: string): Residual | undefined => {
    const own = fitted[index]?.get(recording);
    if (!own) return undefined;
    // What fits the other events is likely to fit this one, which helps most where stations are few.
    const usual = normalised(totals.get(recording)!.map((total, k) => total - own.told[k]!));
    const logs = normalised(
      own.logs.map((log, k) => log + Math.log((1 - UNLIKE_SHARE) * Math.exp(usual[k]!) + UNLIKE_SHARE / usual.length)),
    );
    const mixed = own.surprises.map(({ residual, variance }, k) => ({
      residual,
      variance,
      weight: Math.exp(logs[k]!),
    }));
    const seconds = sumOf(mixed, ({ weight, residual }) => weight * residual);
    const spread = sumOf(mixed, ({ weight, residual, variance }) => weight * (variance + (residual - seconds) ** 2));
    return { seconds, uncertainty: Math.sqrt(spread) };
  };
  return events.map((event, i) => ({
    ...event,
    stations: event.stations.map((station) => ({ ...station, residual: residualOf(i, station.recording) })),
  }));
}
