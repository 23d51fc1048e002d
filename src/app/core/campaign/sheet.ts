import { create } from 'zustand';
import { parsePosition } from '../../../io/typed/position';
import type { Parsed } from '../../../io/typed/parsed';
import { parseCode, parseElevation, parseSensor, parseSkew, parseText } from '../../../io/typed/stationValues';
import type { CampaignRow, Remarks } from '../../../model/campaign';
import {
  cruiseOf,
  isChoiceOf,
  remarksFor,
  sensorOf,
  sheetOf,
  sheetText,
  TYPED_FIELD_OF,
} from '../../../model/campaignSheet';
import {
  SHEET_FIELDS,
  type SheetSensor,
  skewMisfit,
  type StationFacts,
  type StationField,
  type StationValues,
} from '../../../model/station';
import { tell } from '../engine/client';
import { useCampaign } from './entries';

/** What is typed into the cells of the station sheet. */

const CRUISE_DELAY_MS = 500;

const PARSERS: { [Field in StationField]: (text: string, row: CampaignRow) => Parsed<StationValues[Field]> } = {
  cruise: parseText,
  network: (text) => parseCode('network', text),
  station: (text) => parseCode('station', text),
  position: parsePosition,
  elevationM: (text) => parseElevation(text),
  seismometer: (text) => parseSensor('seismometer', text),
  hydrophone: (text) => parseSensor('hydrophone', text),
  skew(text, { loneSync }) {
    const parsed = parseSkew(text);
    const problem = parsed.value && loneSync && skewMisfit(loneSync, parsed.value);
    return problem ? { problem } : parsed;
  },
};

export function isSensor(field: StationField): field is SheetSensor {
  return field === 'seismometer' || field === 'hydrophone';
}

/** Older rows do not say which sensors they have. */
export function takesValue(row: CampaignRow, field: StationField): boolean {
  if (field === 'skew') return (row.loneSync ?? row.skew) !== undefined;
  return !isSensor(field) || row[field] !== undefined || (row.senses?.includes(field) ?? true);
}

/** The value that is in force, as text. */
function valueText(row: CampaignRow, field: StationField): string {
  return isSensor(field) ? (sensorOf(row, field) ?? '') : sheetText(field, sheetOf(row)[field]);
}

export function cellText(row: CampaignRow, field: StationField): string {
  return row.drafts?.[TYPED_FIELD_OF[field]] ?? valueText(row, field);
}

/** Why a cell's draft is no value. */
export function cellProblem(row: CampaignRow, field: StationField): string | undefined {
  const draft = row.drafts?.[TYPED_FIELD_OF[field]];
  const problem = draft && PARSERS[field](draft, row).problem;
  const kept = valueText(row, field);
  return problem ? `${problem}${kept && ` Until then it stays ${kept}.`}` : undefined;
}

/** All that typing into a cell can change, as the row has it. */
export function cellState(row: CampaignRow, field: StationField, now = row): Partial<Remarks> {
  const name = TYPED_FIELD_OF[field];
  return {
    [name]: row[name],
    drafts: { ...now.drafts, [name]: row.drafts?.[name] },
    ...(isSensor(field) && { sensors: row.sensors }),
  };
}

/** Text that is no value is kept as a draft, beside the value that the row had `before` the typing began. */
export function typedInto(row: CampaignRow, field: StationField, text: string, before = row): Partial<Remarks> {
  const name = TYPED_FIELD_OF[field];
  const { value, problem } = text.trim() ? PARSERS[field](text, row) : { value: undefined, problem: undefined };
  if (problem !== undefined) return { ...cellState(before, field, row), drafts: { ...row.drafts, [name]: text } };
  // A choice for this card would go before what was typed.
  const sensors = isSensor(field)
    ? row.sensors?.filter((one) => one.forAllAt !== undefined || !isChoiceOf(field, one))
    : row.sensors;
  return {
    ...remarksFor({ [field]: value }),
    drafts: { ...row.drafts, [name]: undefined },
    sensors: sensors?.length ? sensors : undefined,
  };
}

/** Which table the Overview shows. It lasts while another view is shown. */
export const useOverviewTable = create<{ table: 'verdicts' | 'sheet' }>(() => ({ table: 'verdicts' }));

export function showOverviewTable(table: 'verdicts' | 'sheet'): void {
  useOverviewTable.setState({ table });
}

/** The key of the row whose skew is being typed in a dialog. */
export const useSkewDialog = create<{ key?: string }>(() => ({}));

/** Opens the dialog for an open recording that has a `loneSync`, or closes it. */
export function editSkew(id: string | undefined): void {
  useSkewDialog.setState({ key: useCampaign.getState().open.get(id ?? '')?.key });
}

/** The campaign's rows hold the sheet, and the engine is told of each change. */
export function keepSheet(): void {
  const told = new Map<string, StationFacts>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const update = (waitsForCruise: boolean) => {
    if (!waitsForCruise) timer = undefined;
    const { open, entries } = useCampaign.getState();
    for (const id of told.keys()) if (!open.has(id)) told.delete(id);
    const named = entries.map(({ row }) => row).filter(({ cruise }) => cruise !== undefined);
    for (const [id, { row }] of open) {
      const facts = { ...sheetOf(row), cruise: cruiseOf(row, named) };
      const differing = SHEET_FIELDS.filter(
        (field) => JSON.stringify(facts[field]) !== JSON.stringify(told.get(id)?.[field]),
      );
      if (differing.length === 0) continue;
      // Each key stroke in the cruise's name would have every recording described and judged again.
      if (waitsForCruise && differing.join() === 'cruise') {
        timer ??= setTimeout(update, CRUISE_DELAY_MS, false);
        continue;
      }
      told.set(id, facts);
      tell(({ stations }) => stations.set(id, facts));
    }
  };
  useCampaign.subscribe(() => update(true));
}
