import { runAnalysis } from '../../src/analysis/run';
import { KM_PER_DEGREE } from '../../src/model/earthModel';
import { checkedEvent, visibility } from '../../src/model/event';
import { sectionStations } from '../../src/model/section';
import { travelTimes } from '../../src/model/travelTimes';
import { distanceKm } from '../../src/model/distance';
import { simulateCruise } from '../../src/parsers/kum6d6/cruiseSimulator';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { scanFiles } from './engine';
export { simulateCruise };

const START = Date.UTC(2025, 2, 9, 4) * 1000;
const CENTRE = { latitude: 41, longitude: -32 };
const DISTANCES_KM = { local: [5, 70], regional: [120, 260], distant: [3500, 9000] };
const SECONDS_APART = 110;

function moved({ latitude, longitude }, km, azimuth) {
  const [lat, arc, turn] = [latitude, km / KM_PER_DEGREE, azimuth].map((degrees) => (degrees * Math.PI) / 180);
  const to = Math.asin(Math.sin(lat) * Math.cos(arc) + Math.cos(lat) * Math.sin(arc) * Math.cos(turn));
  const east = Math.atan2(Math.sin(turn) * Math.sin(arc) * Math.cos(lat), Math.cos(arc) - Math.sin(lat) * Math.sin(to));
  const rounded = (degrees) => Number(degrees.toFixed(4));
  return { latitude: rounded((to * 180) / Math.PI), longitude: rounded(longitude + (east * 180) / Math.PI) };
}

/**
 * A plan for `simulateCruise`, which makes its files. Stations lie within 40 km, or on a `line`, under up to `sediment`
 * seconds of delay. `events` are `local`, `regional` or `distant`, `above` magnitudes over what is just seen, and from one
 * place if they `cluster`. `faults` are changes to stations by index: `{ 2: { late: 1 }, 4: { reversed: 'Z' } }`.
 * `listed` are the events as a list gives them, `mislocated` by some km.
 */
export function plannedCruise({
  seed = 1,
  stations: count = 8,
  events: kinds = ['local', 'distant', 'regional'],
  faults = {},
  sediment = 0.3,
  above = 1.3,
  mislocated = 0,
  line = false,
  cluster = false,
  speed,
} = {}) {
  const random = seededRandom(seed);
  const stations = Array.from({ length: count }, (_, i) => ({
    name: `OBS${String(i + 1).padStart(2, '0')}`,
    ...(line
      ? moved(CENTRE, 90 * (i / (count - 1) - 0.5), 20)
      : moved(CENTRE, 40 * Math.sqrt(random()), 360 * random())),
    elevation: -Math.round(2800 + 900 * random()),
    delay: sediment * random(),
    noise: 2 ** (2 * random() - 1),
    ...faults[i],
  }));
  const somewhere = (kind) => {
    const [near, far] = DISTANCES_KM[kind];
    return { ...moved(CENTRE, near + (far - near) * random(), 360 * random()), strike: 180 * random() };
  };
  const anError = () => [mislocated * Math.hypot(gaussian(random), gaussian(random)), 360 * random()];
  const [source, bias] = [somewhere(kinds[0] ?? 'local'), anError()];
  const events = kinds.map((kind, i) => {
    const { strike, ...place } = cluster
      ? { ...source, ...moved(source, 2 * random(), 360 * random()) }
      : somewhere(kind);
    const depthKm = Math.round(6 + 12 * random());
    const travel = travelTimes(depthKm, -3000)('P', distanceKm(place, CENTRE)).seconds;
    const time = START + Math.round(1000 * (65 + SECONDS_APART * i - travel)) * 1000;
    const needed = -visibility({ ...place, depthKm, magnitude: 0 }, [moved(CENTRE, 20, 0)]);
    const event = checkedEvent({ ...place, time, depthKm, magnitude: Number((needed + above).toFixed(1)) });
    // Far away, a fault's lobes are much wider than a network.
    return { ...event, strike: kind === 'distant' ? undefined : strike };
  });
  const listed = events.map(({ strike: _, ...event }) => ({
    ...event,
    ...moved(event, ...(cluster ? bias : anError())),
  }));
  return { start: START, seconds: SECONDS_APART * kinds.length + 20, seed, speed, stations, events, listed };
}

/** Opens a plan's cards without their sheet, so no sensor is known. `stations` have the plan's depths. */
export async function openCruise(plan, options) {
  const cards = simulateCruise(plan).filter(({ path }) => path.endsWith('.6d6'));
  const engine = await scanFiles(cards, options);
  const stations = sectionStations(engine.recordings()).map((station) => ({
    ...station,
    elevation: plan.stations.find(({ name }) => name === station.name).elevation,
  }));
  return { engine, stations };
}

/** What the `arrivals` analysis gives for each event of a plan. */
export async function measureCruise(plan) {
  const { engine, stations } = await openCruise(plan);
  const measured = [];
  for (const event of plan.listed ?? plan.events)
    measured.push(await runAnalysis(engine, 'arrivals', { event, stations }));
  return measured;
}
