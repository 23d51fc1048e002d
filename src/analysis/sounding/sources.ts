import type { ChannelSource } from '../../engine/read/channelSource';
import type { Channel } from '../../model/channel';
import { overlapOf } from '../../model/deployment';
import { isOneRate, isSameSetting } from '../../model/rate';
import type { Recording } from '../../model/recording';
import type { Corrections } from '../../model/sounding';
import { type FieldSet, type RemoteSet, remoteSets, soundingSets, whyNoSounding } from '../../model/soundingChannels';
import { ALL_TIME, type Span } from '../../model/time';
import { listed, plainRate } from '../../model/wording';
import type { Recordings } from '../analysis';
import type { Inputs } from './passes';
import { EX, HX } from './rows';
import { type Sensor, sensorsOf } from './sensors';

/** The sine of the angle between two sensors, below which they do not tell north from east. */
const MIN_SPREAD = 0.2;

/** A remote's samples for one piece of the station's must fit in memory. */
const MAX_FASTER = 16;

export interface SoundingSettings {
  station: { recording: string };
  remote?: { recording: string };
  window?: Span;
  corrections?: Corrections;
  quick?: boolean;
}

export interface Rate extends Inputs {
  remote?: ChannelSource[];
}

export interface SoundingSources {
  station: Recording;
  remote?: Recording;
  span: Span;
  rates: Rate[];
}

export function nameOf({ site, name }: Recording): string {
  return site.station ?? name;
}

function requireSpread(station: Recording, sensors: readonly Sensor[]): void {
  for (const first of [EX, HX]) {
    const [a, b] = [sensors[first]!.use, sensors[first + 1]!.use];
    if (Math.abs(Math.sin(((a.azimuth - b.azimuth) * Math.PI) / 180)) < MIN_SPREAD)
      throw new Error(
        `${a.label} and ${b.label} of ${nameOf(station)} have azimuths of ${a.azimuth}° and ${b.azimuth}°, which cannot tell north from east. Check them in the station's metadata.`,
      );
  }
}

/** A remote's channels at the same rate if it has them, or else its continuous ones at the nearest. */
function partnerOf({ rate, bursts }: FieldSet, offered: readonly RemoteSet[]): RemoteSet | undefined {
  const distance = (set: FieldSet) => (isOneRate(set.rate, rate) ? 0 : Math.abs(Math.log(set.rate / rate)));
  return offered
    .filter((set) => distance(set) === 0 || (!set.bursts && !bursts && set.rate <= MAX_FASTER * rate))
    .sort((a, b) => distance(a) - distance(b) || Number(a.bursts) - Number(b.bursts))[0];
}

export function soundingSources(settings: SoundingSettings, recordings: Recordings): SoundingSources {
  const station = recordings.recording(settings.station.recording);
  const remote = settings.remote && recordings.recording(settings.remote.recording);
  const problem = whyNoSounding(station);
  if (problem) throw new Error(problem);
  const span = station.extent.utc && overlapOf(station.extent.utc, settings.window ?? ALL_TIME);
  if (!span) throw new Error(`${nameOf(station)} has no samples in that time.`);
  const sourceOf = ({ id }: Recording, channel: Channel) => {
    const source = recordings.source({ recording: id, channel: channel.id }, 'utc');
    return source.whole
      ? (source.atEachRate(span).find(({ rate }) => isSameSetting(rate, source.rate)) ?? source)
      : source;
  };
  const offered = remote ? remoteSets(remote) : [];
  const rates = soundingSets(station).map((set): Rate => {
    const sensors = sensorsOf(set, settings.corrections ?? {}, span);
    requireSpread(station, sensors);
    const other = partnerOf(set, offered);
    return {
      sensors,
      sources: sensors.map(({ channel }) => sourceOf(station, channel)),
      bursts: set.bursts,
      remote: other && [other.hx, other.hy].map(({ channel }) => sourceOf(remote!, channel)),
    };
  });
  if (remote) {
    const cannot = (why: string) => new Error(`${nameOf(remote)} cannot be the remote reference: ${why}.`);
    const ratesText = (sets: { rate: number }[]) => listed(sets.map(({ rate }) => plainRate(rate)));
    if (remote.id === station.id) throw cannot('it is the station itself');
    if (offered.length === 0) throw cannot('it lacks Hx and Hy');
    if (!remote.extent.utc || !overlapOf(remote.extent.utc, span))
      throw cannot(`it did not record at the same time as ${nameOf(station)}`);
    if (!rates.some((rate) => rate.remote))
      throw cannot(
        `it recorded at ${ratesText(offered)}, and ${nameOf(station)} at ${ratesText(soundingSets(station))}`,
      );
  }
  return { station, remote, span, rates };
}
