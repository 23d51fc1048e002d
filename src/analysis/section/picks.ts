import type { ArrivalPick, MeasuredStation, Polarity } from '../../model/arrivals';
import { groupBy, sumOf } from '../../model/collections';
import type { SeismicEvent } from '../../model/event';
import type { Response } from '../../model/response';
import { type Band, DISTANT_KM, type PlacedStation } from '../../model/section';
import { builtInSensor } from '../../model/sensors';
import { SECOND_US } from '../../model/time';
import { firstArrivals, snrOf } from './associate';
import { type Aligned, alignOnsets, frequenciesIn, likeness } from './correlate';
import type { Onset } from './onsets';
import { leadsOf } from './sensors';

/** What was read of a channel. */
export interface Heard {
  channel: string;
  /** For each band that was tried. */
  onsets: Onset[][];
  response?: Response;
  /** Known to be no geophone, even without a response. */
  isBroadband: boolean;
}

export interface HeardStation {
  station: PlacedStation;
  vertical?: Heard;
  pressure?: Heard;
  /** Why neither was read. */
  problem?: string;
}

const COMPONENTS = ['vertical', 'pressure'] as const;
/** Another band than the first must score this much more. */
const BETTER_BAND = 1.2;
/** The largest uncertainty of a good pick and a fair one, in seconds. */
const QUALITY = { good: 0.1, fair: 0.25 };
/** The likeness of vertical and hydrophone that tells by itself, and that which only bears out their first motions. */
const LIKENESS = { alone: 0.7, supporting: 0.4 };

/** A sensor without a response may be a geophone, whose signal at 1 Hz is nearly upside down. */
function possibleLeads({ response, isBroadband }: Heard, band: Band): number[][] {
  const hz = frequenciesIn(band);
  if (response) return [leadsOf(response, hz)];
  const flat = hz.map(() => 0);
  return isBroadband ? [flat] : [flat, leadsOf(builtInSensor('geophone-4.5')!.response, hz)];
}

/** Sensors of one kind turn a wave into the same shape. */
function kindOf(heard: Heard, band: Band): number | undefined {
  const [leads, other] = possibleLeads(heard, band);
  return other ? undefined : (Math.round(leads![leads!.length >> 2]! / 90) + 8) % 4;
}

function agreementOf({ vertical, pressure }: HeardStation, z: Onset, h: Onset, band: Band): Polarity | undefined {
  const own = possibleLeads(pressure!, band)[0]!;
  const [best, other = 0] = possibleLeads(vertical!, band)
    .map((leads) =>
      likeness(
        z,
        h,
        band,
        leads.map((degrees, k) => degrees - own[k]!),
      ),
    )
    .sort((a, b) => Math.abs(b) - Math.abs(a));
  const sign = best! > 0 ? 1 : -1;
  const motions = z.polarity && h.polarity && z.polarity * h.polarity;
  if (sign * other < -LIKENESS.supporting || motions === -sign) return undefined;
  return sign * best! >= (motions ? LIKENESS.supporting : LIKENESS.alone) ? sign : undefined;
}

/** Each station's first arrival, in the band that shows it best. */
export function pickEvent(event: SeismicEvent, bands: readonly Band[], all: readonly HeardStation[]) {
  const read = all.filter(({ vertical, pressure }) => vertical ?? pressure);
  const tried = bands.map((band, i) => {
    const chosen = firstArrivals(
      read.map((one) => ({ path: one.station.path, channels: COMPONENTS.map((name) => one[name]?.onsets[i] ?? []) })),
    );
    const clarity = (onset?: Onset) => (onset ? Math.log(Math.min(snrOf(onset), 30)) : 0);
    const score = sumOf(chosen, (pair) => Math.max(...pair.map(clarity)));
    return { band, chosen, score: i === 0 ? BETTER_BAND * score : score };
  });
  const { band, chosen } = tried.sort((a, b) => b.score - a.score)[0]!;

  const aligned = COMPONENTS.map((name, c) => {
    const distant = read.flatMap((one, i) => {
      const onset = chosen[i]![c];
      return onset && (one.station.path?.km ?? 0) >= DISTANT_KM ? { onset, kind: kindOf(one[name]!, band) } : [];
    });
    const [usual = []] = [...groupBy(distant, ({ kind }) => kind).values()].sort((a, b) => b.length - a.length);
    return alignOnsets(
      usual.map(({ onset }) => onset),
      band,
    );
  });

  const stations = all.map((heard): MeasuredStation => {
    const { station, vertical, pressure, problem = 'no clear first arrival' } = heard;
    const onsets = chosen[read.indexOf(heard)] ?? [];
    const [z, h] = COMPONENTS.map((name, c) => {
      const onset = onsets[c];
      if (!onset) return undefined;
      const match = aligned[c]!.get(onset);
      // Beside the shape that others share, one station's first swing proves little.
      const timed: Aligned = match ?? (aligned[c]!.size > 0 ? { ...onset, polarity: undefined } : onset);
      return {
        ...timed,
        onset,
        channel: heard[name]!.channel,
        by: match ? ('correlation' as const) : ('onset' as const),
      };
    });
    const measured = { ...station, vertical: vertical?.channel, pressure: pressure?.channel };
    const best = z && !(h && h.uncertainty < z.uncertainty / 2) ? z : h;
    if (!best) return { ...measured, problem };
    const { seconds, uncertainty, by, channel, onset } = best;
    const pick: ArrivalPick = {
      time: Math.round(event.time + seconds * SECOND_US),
      uncertainty,
      quality: uncertainty <= QUALITY.good ? 'good' : uncertainty <= QUALITY.fair ? 'fair' : 'poor',
      by,
      channel,
      snr: snrOf(onset),
      polarity: z?.polarity,
    };
    const agreement = z && h && agreementOf(heard, z.onset, h.onset, band);
    return { ...measured, pick, pressurePolarity: h?.polarity, agreement };
  });
  return { band, stations };
}
