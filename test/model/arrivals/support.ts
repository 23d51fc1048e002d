import { compareArrivals } from '../../../src/model/arrivals/compare';
import { placeStations } from '../../../src/model/section';
import { gaussian, seededRandom } from '../../../src/signal/synthetic';
import { plannedCruise } from '../../support/cruise';

/** The picks of a planned cruise, as if measured to 0.05 s, without making its samples. */
export function picksOf(options = {}, { hydrophones = true } = {}) {
  const plan = plannedCruise(options);
  const random = seededRandom(plan.seed);
  const stations = plan.stations.map(({ name, elevation, ...position }) => ({
    recording: name,
    name,
    position,
    elevation,
  }));
  return plan.events.map((event, i) => {
    const truly = new Map(placeStations(event, stations).stations.map(({ name, path }) => [name, path]));
    const measured = placeStations(plan.listed[i], stations).stations.map((station) => {
      const { delay, late = 0, lateAnHour = 0, reversed = '' } = station.position;
      const { km, azimuth, p } = truly.get(station.name);
      const isDistant = km > 1000;
      const travel = plan.speed && !isDistant ? Math.hypot(km, event.depthKm) / plan.speed : p.seconds;
      const hours = ((event.time - plan.start) / 1e6 + travel) / 3600;
      const seconds = travel + delay + late + lateAnHour * hours + 0.05 * gaussian(random);
      const push = isDistant ? 1 : Math.sign(Math.sin(((azimuth - event.strike) * Math.PI) / 90));
      const [z, h] = ['Z', 'H'].map((channel) => (reversed.includes(channel) ? -push : push));
      const by = isDistant ? 'correlation' : 'onset';
      return {
        ...station,
        vertical: 'Z',
        pick: { time: event.time + 1e6 * seconds, uncertainty: 0.05, quality: 'good', by, snr: 40, polarity: z },
        ...(hydrophones && { pressure: 'H', pressurePolarity: h, agreement: z * h }),
      };
    });
    return { event: plan.listed[i], band: { low: 2, high: 15 }, model: '', stations: measured };
  });
}

/** `OBS03 reversed Z` for each finding. */
export function pointedOut(measured, hands) {
  return compareArrivals(measured, hands).findings.map(({ name, kind, channels = [] }) =>
    [name, kind, ...channels].join(' '),
  );
}
