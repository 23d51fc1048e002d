import { type CampaignRow, stationOf } from '../model/campaign';
import { groupBy } from '../model/collections';
import { interpolate } from '../model/interpolate';
import { STEPS_PER_OCTAVE } from '../model/noise';
import { type Curve, oddOnes } from '../model/oddOnes';
import type { NoiseSummary } from '../model/reportSnapshot';
import { multiplesWithin } from '../model/steps';

/** The median noise of all stations, side by side. */

export const SENSOR_KINDS = ['Vertical', 'Horizontal', 'Hydrophone'] as const;
export type SensorKind = (typeof SENSOR_KINDS)[number];

export interface FleetCurve extends Curve {
  label: string;
  /** Its greatest distance from the others in dB, if it stands apart. */
  apartDb?: number;
}

export interface FleetPlot {
  kind: SensorKind;
  unit: string;
  curves: FleetCurve[];
}

export function kindOf({ name, unit }: NoiseSummary): SensorKind {
  if (unit === 'Pa' || /^[HP]$|D[HG]$|hyd/i.test(name)) return 'Hydrophone';
  return /Z$/i.test(name) ? 'Vertical' : 'Horizontal';
}

/** The median in dB. Undefined outside its periods. */
export function levelAt({ shortest, longest, p50 }: NoiseSummary, period: number): number | undefined {
  const along = Math.log(period / shortest) / Math.log(longest / shortest);
  return along > -1e-3 && along < 1 + 1e-3 ? interpolate([...p50.entries()], along * (p50.length - 1)) : undefined;
}

/** A row whose card is out has fewer periods, so all are put on one grid. */
function curveOf(summary: NoiseSummary): Curve {
  const [first, last] = [summary.shortest, summary.longest].map((period) => STEPS_PER_OCTAVE * Math.log2(period));
  const periods = Float64Array.from(multiplesWithin(first!, last!, 1), (step) => 2 ** (step / STEPS_PER_OCTAVE));
  return { periods, p50: periods.map((period) => levelAt(summary, period)!) };
}

/** One plot for each kind of sensor that two stations share. Counts are compared only within one format. */
export function fleetPlots(entries: readonly { row: CampaignRow; noise?: readonly NoiseSummary[] }[]): FleetPlot[] {
  const all = entries.flatMap(({ row, noise = [] }) =>
    noise.map((summary) => ({ row, summary, kind: kindOf(summary), ...curveOf(summary) })),
  );
  const groups = groupBy(
    all.filter(({ periods }) => periods.length > 1),
    ({ row, summary: { unit }, kind }) => [kind, unit, unit === 'counts' && row.formatTitle].join(),
  );
  return [...groups.values()]
    .filter((alike) => new Set(alike.map(({ row }) => row)).size > 1)
    .map((alike) => {
      const apart = oddOnes(alike);
      const curves = alike.map(({ row, summary, periods, p50 }, i) => ({
        label: `${stationOf(row)} ${summary.name}`,
        periods,
        p50,
        apartDb: apart[i],
      }));
      return { kind: alike[0]!.kind, unit: alike[0]!.summary.unit, curves };
    })
    .sort(
      (a, b) =>
        Number(a.unit === 'counts') - Number(b.unit === 'counts') ||
        SENSOR_KINDS.indexOf(a.kind) - SENSOR_KINDS.indexOf(b.kind),
    );
}
