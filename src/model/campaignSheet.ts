import type { CampaignRow, Remarks, TypedField } from './campaign';
import { positionText } from './campaignText';
import { unitOf } from './responseCurve';
import { choiceName, responsesIn, type SensorChoice } from './sensorChoice';
import {
  SHEET_FIELDS,
  type SheetSensor,
  type StationFacts,
  type StationField,
  type StationValues,
  syncText,
} from './station';
import { middleOf } from './time';

/** The station sheet is a view of the campaign's rows. These are the typed fields that hold its columns. */
export const TYPED_FIELD_OF = {
  cruise: 'cruise',
  network: 'typedNetwork',
  station: 'typedStation',
  position: 'typedPosition',
  elevationM: 'typedElevation',
  seismometer: 'seismometer',
  hydrophone: 'hydrophone',
  skew: 'skew',
} as const satisfies Record<StationField, TypedField>;

const TEXTS: { [Field in StationField]?: (value: StationValues[Field]) => string } = {
  position: positionText,
  skew: syncText,
};

/** As a cell shows it. Empty without a value. */
export function sheetText<Field extends StationField>(field: Field, value: StationValues[Field] | undefined): string {
  const text: (one: StationValues[Field]) => string = TEXTS[field] ?? String;
  return value === undefined ? '' : text(value);
}

/** The typed values that are in force. */
export function sheetOf(row: CampaignRow): StationFacts {
  const { typedPosition: typed, position: own } = row;
  const position =
    typed && (typed.overrides || !own) ? { latitude: typed.latitude, longitude: typed.longitude } : undefined;
  return { ...Object.fromEntries(SHEET_FIELDS.map((field) => [field, row[TYPED_FIELD_OF[field]]])), position };
}

/** What a cell falls back on. */
export function factsInFiles({ network, station, position, listedPosition, elevation }: CampaignRow): StationFacts {
  return { network, station, position: position ?? listedPosition, elevationM: elevation };
}

/** Sets the fields that `facts` has, and empties those that it has as undefined. */
export function remarksFor(facts: StationFacts): Partial<Remarks> {
  const given = SHEET_FIELDS.filter((field) => field in facts).map(
    (field) => [TYPED_FIELD_OF[field], facts[field]] as const,
  );
  return {
    ...Object.fromEntries(given),
    ...(facts.position && { typedPosition: { ...facts.position, overrides: true } }),
  };
}

/** Whether it holds what a release without the station sheet would lose. */
export function usesSheet(row: Remarks): boolean {
  const isUsed = (field: TypedField) => (row[field] ?? row.drafts?.[field] ?? row.rivals?.[field]) !== undefined;
  const fields = Object.values(TYPED_FIELD_OF).filter((field) => field !== 'typedPosition');
  return Boolean(row.typedPosition?.overrides ?? row.listed) || fields.some(isUsed);
}

/** A row without a cruise's name takes that of the row which is nearest in time. */
export function cruiseOf(row: CampaignRow, campaign: readonly CampaignRow[]): string | undefined {
  if (row.cruise !== undefined) return row.cruise;
  const distance = ({ span }: CampaignRow) =>
    span && row.span ? Math.abs(middleOf(span) - middleOf(row.span)) : Number.MAX_VALUE;
  return campaign.filter(({ cruise }) => cruise !== undefined).sort((a, b) => distance(a) - distance(b))[0]?.cruise;
}

/** Whether a choice from the chooser of sensors is for this column. */
export function isChoiceOf(column: SheetSensor, choice: SensorChoice): boolean {
  const [response] = responsesIn(choice);
  return (column === 'hydrophone' ? /^Pa$/ : /^m(\/s²?)?$/).test((response && unitOf(response)) ?? '');
}

/** The sensor that was chosen for this card, or else typed in the sheet, or else chosen `forAll` cards. */
export function sensorOf(
  row: CampaignRow,
  column: SheetSensor,
  forAll: readonly SensorChoice[] = [],
): string | undefined {
  const own = row.sensors?.find((choice) => choice.forAllAt === undefined && isChoiceOf(column, choice));
  const choice = own ?? (row[column] === undefined ? forAll.find((one) => isChoiceOf(column, one)) : undefined);
  return choice ? choiceName(choice) : row[column];
}
