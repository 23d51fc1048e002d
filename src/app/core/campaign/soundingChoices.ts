import type { CampaignRow, TypedField, TypedValues } from '../../../model/campaign';
import { middleOf } from '../../../model/time';
import { type Entry, remark, useCampaign } from './store';

/** Sets a typed value, which also settles what a merge brought for it. */
export function choose<Field extends TypedField>(
  entry: Entry,
  field: Field,
  value: TypedValues[Field] | undefined,
): void {
  const { rivals } = entry.row;
  remark(entry, { [field]: value, rivals: rivals && { ...rivals, [field]: undefined } });
}

/** A station for which none was typed takes the period of the station that is nearest in time. */
function neededPeriodOf(row: CampaignRow, entries: readonly Entry[]): number | undefined {
  const distance = ({ span }: CampaignRow) =>
    span && row.span ? Math.abs(middleOf(span) - middleOf(row.span)) : Number.MAX_VALUE;
  const named = entries.map((entry) => entry.row).filter(({ neededPeriod }) => neededPeriod !== undefined);
  return row.neededPeriod ?? named.sort((a, b) => distance(a) - distance(b))[0]?.neededPeriod;
}

export function useNeededPeriod(id: string): number | undefined {
  return useCampaign(({ open, entries }) => open.get(id) && neededPeriodOf(open.get(id)!.row, entries));
}

/** It is the survey's, so it changes for all stations that had the same. */
export function setNeededPeriod(entry: Entry, period: number | undefined): void {
  const { entries } = useCampaign.getState();
  const before = neededPeriodOf(entry.row, entries);
  const others = entries.filter(
    ({ key, row }) => key !== entry.key && before !== undefined && row.neededPeriod === before,
  );
  for (const one of [entry, ...others]) choose(one, 'neededPeriod', period);
}
