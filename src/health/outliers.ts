import { type CampaignRow, type Measure, measureOf, type Outliers } from '../model/campaign';
import { measureText } from '../model/campaignText';
import { entryOf, groupBy } from '../model/collections';
import { median } from '../model/profile';

/** Among fewer, nothing is usual. */
const MIN_ALIKE = 4;
/** Median absolute deviations; for a normal spread, about 3.5 standard deviations. */
const DEVIATIONS = 5;

/** However closely the others agree, a smaller difference from the usual value means nothing. */
const MIN_DIFFERENCE = {
  length: (usual) => 0.25 * usual,
  completeness: () => 0.01,
  driftPpm: () => 0.2,
  batteryVolts: (usual) => 0.05 * usual,
} satisfies Partial<Record<Measure, (usual: number) => number>>;

/** The rows that stand out among those of the same format and model. */
export function outliersOf(rows: readonly CampaignRow[]): Map<CampaignRow, Outliers> {
  const outliers = new Map<CampaignRow, Outliers>();
  for (const alike of groupBy(rows, ({ formatTitle, instrument }) => `${formatTitle}\n${instrument}`).values())
    for (const measure of Object.keys(MIN_DIFFERENCE) as (keyof typeof MIN_DIFFERENCE)[]) {
      const values = alike.map((row) => measureOf(row, measure) ?? NaN);
      if (values.filter(Number.isFinite).length < MIN_ALIKE) continue;
      const usual = median(values);
      const differences = values.map((value) => Math.abs(value - usual));
      const limit = Math.max(DEVIATIONS * median(differences), MIN_DIFFERENCE[measure](usual));
      for (const [i, row] of alike.entries())
        if (differences[i]! > limit) entryOf(outliers, row, () => ({}))[measure] = measureText(measure, usual);
    }
  return outliers;
}
