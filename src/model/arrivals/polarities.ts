import type { ComparedEvent, ComparedStation, Polarity, StationFinding } from '../arrivals';
import { sumOf } from '../collections';
import { DISTANT_KM, type Path } from '../section';
import { counted } from '../wording';
import { findingOn, shareOf, type Sighting, sightingsOf, turnBetween } from './sightings';

/**
 * An earthquake pushes in some directions and pulls in others, so a station may rightly differ from its neighbours. An
 * event's vote weighs by how unlikely that is: its whole shape is upside down, it is surrounded, all others agree, or it
 * lies at the edge of those that do.
 */
const WEIGHT = { shape: 3, surrounded: 1.5, unanimous: 1, edge: 0.4 };
/** So many stations that all move one way make it unlikely that just one lies in another lobe. */
const UNANIMOUS = 4;
/** The weight that neighbours need alone, that they need where the hydrophone sides with the vertical, and to pick one of two. */
const NEEDED = { alone: 3, both: 5, which: 1 };
/** A reversed sensor is reversed every time, so votes for it count this many times. */
const BENEFIT = 4;
/** Neighbours are those whose rays left the source within this many degrees of a station's. */
const NEIGHBOURS = { degrees: 60, fewest: 2, most: 6 };
/** One event is enough for a hydrophone to contradict its vertical, if the wave is this far above the noise. */
const CLEAR_SNR = 12;
const RADIANS = Math.PI / 180;

type PolarityOf = (station: ComparedStation) => Polarity | undefined;
const VERTICAL: PolarityOf = ({ pick }) => pick?.polarity;
const PRESSURE: PolarityOf = ({ pressurePolarity }) => pressurePolarity;

function degreesBetween(a: Path, b: Path): number {
  const [first, second] = [a.p.takeOff * RADIANS, b.p.takeOff * RADIANS];
  const across = Math.sin(first) * Math.sin(second) * Math.cos((a.azimuth - b.azimuth) * RADIANS);
  return Math.acos(Math.min(1, Math.cos(first) * Math.cos(second) + across)) / RADIANS;
}

/** Above 0 if a channel goes with its neighbours, below 0 if against them, and 0 if they cannot tell. */
function voteOn({ of, station }: Sighting, polarityOf: PolarityOf, suspects: ReadonlySet<string>): number {
  const [{ path }, own] = [station, polarityOf(station)];
  if (!path || !own) return 0;
  const others = of.stations.flatMap((other) => {
    const polarity = polarityOf(other);
    if (other === station || !other.path || !polarity || suspects.has(other.recording)) return [];
    return { polarity, degrees: degreesBetween(path, other.path), turn: turnBetween(path.azimuth, other.path.azimuth) };
  });
  const isDistant = path.km >= DISTANT_KM;
  const near = others.filter(({ degrees }) => degrees <= NEIGHBOURS.degrees).sort((a, b) => a.degrees - b.degrees);
  const asked = near.length < NEIGHBOURS.fewest ? others : near.slice(0, isDistant ? undefined : NEIGHBOURS.most);
  const sum = sumOf(asked, ({ polarity }) => polarity);
  if (asked.length < NEIGHBOURS.fewest || Math.abs(sum) < (isDistant ? 0.5 : 1) * asked.length) return 0;
  const isSurrounded =
    near.length >= NEIGHBOURS.fewest && [1, -1].every((side) => asked.some(({ turn }) => side * turn > 0));
  const isShape = station.pick?.by === 'correlation' && asked.length > NEIGHBOURS.fewest;
  const isUnanimous = others.length >= UNANIMOUS && others.every(({ polarity }) => polarity * sum > 0);
  const kind = isShape ? 'shape' : isDistant || isSurrounded ? 'surrounded' : isUnanimous ? 'unanimous' : 'edge';
  return own * Math.sign(sum) * WEIGHT[kind];
}

function tally(all: readonly Sighting[], polarityOf: PolarityOf, suspects: ReadonlySet<string>) {
  const votes = new Map(all.map((one) => [one, voteOn(one, polarityOf, suspects)]));
  const against = all.filter((one) => votes.get(one)! < 0);
  const along = all.filter((one) => votes.get(one)! > 0);
  const weigh = (some: Sighting[]) => sumOf(some, (one) => Math.abs(votes.get(one)!) * shareOf(one, some));
  return { against, for: weigh(along), weight: against.length >= BENEFIT * along.length ? weigh(against) : 0 };
}

/** The events on which a station's vertical and hydrophone are at odds, if those are enough. */
function atOdds(all: readonly Sighting[], usual: Polarity): Sighting[] {
  const against = all.filter(({ station }) => station.agreement === -usual);
  const along = all.filter(({ station }) => station.agreement === usual);
  const isEnough = against.length > 1 || against.some(({ station }) => (station.pick?.snr ?? Infinity) >= CLEAR_SNR);
  return isEnough && against.length >= BENEFIT * along.length ? against : [];
}

function judge(all: Sighting[], usual: Polarity, suspects: ReadonlySet<string>): StationFinding[] {
  const { name } = all[0]!.station;
  const sides = (['vertical', 'pressure'] as const).map((component) => ({
    channel: all.find(({ station }) => station[component])?.station[component] ?? component,
    partner: component === 'vertical' ? 'hydrophone' : 'vertical',
    ...tally(all, component === 'vertical' ? VERTICAL : PRESSURE, suspects),
  }));
  const reversed = (sightings: Sighting[], channels: string[] | undefined, text: string): StationFinding[] => [
    { ...findingOn(sightings), kind: 'reversed', channels, text },
  ];
  const events = (some: Sighting[]) => counted(some.length, 'event');
  const [z, h] = sides as [(typeof sides)[0], (typeof sides)[0]];
  const odd = atOdds(all, usual);
  if (odd.length > 0) {
    const lean = z.weight - z.for - (h.weight - h.for);
    if (Math.abs(lean) < NEEDED.which) {
      const text = `${name}: ${z.channel} and ${h.channel} move against each other on ${events(odd)}, so one is reversed. Its neighbours do not tell which.`;
      return reversed(odd, undefined, text);
    }
    const { channel, partner } = lean > 0 ? z : h;
    const text = `${name}: ${channel} ${Math.abs(lean) < NEEDED.alone ? 'seems' : 'is'} reversed. It moves against its own ${partner} on ${events(odd)}, and the neighbours side with the ${partner}.`;
    return reversed(odd, [channel], text);
  }
  const isPaired = all.some(({ station }) => station.agreement === usual);
  const found = sides.filter(({ weight }) => weight >= (isPaired ? NEEDED.both : NEEDED.alone));
  // Sensors that move together are reversed together or not at all.
  if (found.length === 0 || (isPaired && sides.some((side) => side.for > side.weight))) return [];
  const channels = (isPaired ? sides : found).map(({ channel }) => channel);
  const { against } = found[0]!;
  const [subject, moves] =
    channels.length > 1 ? [`${channels.join(' and ')} are`, 'They move'] : [`${channels[0]} is`, 'It moves'];
  return reversed(
    against,
    channels,
    `${name}: ${subject} reversed. ${moves} against the neighbours on ${events(against)}.`,
  );
}

/** The stations with a reversed vertical or hydrophone, and a note where that holds for most. */
export function reversals(events: readonly ComparedEvent[]): { findings: StationFinding[]; notes: string[] } {
  const stations = sightingsOf(events);
  const count = (sign: Polarity) => stations.filter((all) => atOdds(all, sign).length > 0).length;
  const usual = count(1) >= Math.max(3, 2 * count(-1)) ? -1 : 1;
  const judgeAll = (suspects: ReadonlySet<string>) => stations.flatMap((all) => judge(all, usual, suspects));
  // A reversed station spoils the votes on its neighbours, so they are taken again without it.
  const findings = judgeAll(new Set(judgeAll(new Set()).map(({ recording }) => recording)));
  const note =
    `On ${counted(count(1), 'station')} the hydrophone falls as the ground rises. That is taken for the way these ` +
    'instruments are wired: their metadata should say so.';
  return { findings, notes: usual < 0 ? [note] : [] };
}
