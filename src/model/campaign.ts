import * as v from 'valibot';
import { anyObject, count, finiteNumber, jsonObject, numberFrom, positiveNumber, texts } from './schema';
import { SensorChoiceSchema } from './sensorChoice';
import { POSITION_FIELDS, SHEET_SENSORS, STATION_FIELDS, StationFactsSchema, SyncSchema } from './station';
import { GRADES, LEVELS } from './verdict';
import type { Visit } from './visit';
import { COMPONENTS, type Position } from './vitals';

export const PositionSchema = STATION_FIELDS.position;
const SpanSchema = jsonObject({ start: finiteNumber, end: finiteNumber });
const ReasonSchema = jsonObject({
  level: v.picklist(LEVELS),
  text: v.string(),
  advice: v.string(),
  when: v.optional(v.string()),
});

const component = v.picklist(COMPONENTS);

export type KeptReason = v.InferOutput<typeof ReasonSchema>;

/** What the user may type about a visit. Each field also has a line in `TYPED_FIELDS`, which says how it is merged. */
const TYPED = {
  note: v.string(),
  /** It goes before the instrument's own only if it `overrides`, which those typed before the station sheet never did. */
  typedPosition: jsonObject({ ...POSITION_FIELDS, overrides: v.optional(v.boolean()) }),
  /** The deployed window in UTC. An edge that is left out lies at the recording's own, however far that grows. */
  typedDeployed: jsonObject({ start: v.optional(finiteNumber), end: v.optional(finiteNumber) }),
  sensors: v.array(SensorChoiceSchema),
  /** The visit that is the sounding's remote reference. Null once it was taken back, which a merge can then pass on. */
  remote: v.nullable(jsonObject({ id: v.string(), span: v.optional(SpanSchema), station: v.string() })),
  /** Of the wiring, for the sounding. Empty once they were undone. */
  corrections: jsonObject({
    reverse: v.optional(v.array(component)),
    swap: v.optional(v.array(v.tuple([component, component]))),
  }),
  /** The longest period that the survey needs, in seconds. */
  neededPeriod: positiveNumber,
  // The station sheet: see `campaignSheet.ts`.
  cruise: STATION_FIELDS.cruise,
  typedNetwork: STATION_FIELDS.network,
  typedStation: STATION_FIELDS.station,
  typedElevation: STATION_FIELDS.elevationM,
  seismometer: STATION_FIELDS.seismometer,
  hydrophone: STATION_FIELDS.hydrophone,
  skew: STATION_FIELDS.skew,
};

export type TypedField = keyof typeof TYPED;
export type TypedValues = { [Field in TypedField]: v.InferOutput<(typeof TYPED)[Field]> };

/** An object with an optional entry for each typed field. */
function perTypedField<Output>(entryOf: (schema: v.GenericSchema) => v.GenericSchema) {
  const entries = Object.entries(TYPED).map(([field, schema]) => [field, v.optional(entryOf(schema))] as const);
  const schema = jsonObject(Object.fromEntries(entries));
  // It is kept as it came, because tabs compare drafts as JSON text.
  return v.optional(v.custom<Output>((value) => v.is(schema, value)));
}

const REMARKS = {
  ...v.partial(v.object(TYPED)).entries,
  note: TYPED.note,
  /** Values that a merge brought for a field that had another, kept until the user chooses. */
  rivals: perTypedField<{ [Field in TypedField]?: TypedValues[Field][] }>((schema) => v.array(schema)),
  /** Text that was typed into a field and is not yet a valid value. */
  drafts: perTypedField<{ [Field in TypedField]?: string }>(() => v.string()),
  /** What station lists last gave it, which tells their values from those that were typed by hand. */
  listed: v.optional(StationFactsSchema),
  /** Tells a merge which values were edited away: see `health/campaignTyped.ts`. */
  history: v.optional(v.pipe(anyObject, v.record(v.string(), count))),
};

/** The user's part of a row. */
export type Remarks = Pick<CampaignRow, keyof typeof REMARKS>;

export const ROW_FIELDS = {
  /** Without a copy number. */
  recordingId: v.string(),
  name: v.string(),
  formatTitle: v.string(),
  network: v.optional(v.string()),
  station: v.optional(v.string()),
  instrument: v.optional(v.string()),
  serial: v.optional(v.string()),
  grade: v.picklist(GRADES),
  provisional: v.boolean(),
  /** The share of the recording that was read. */
  examined: numberFrom(-1, 1),
  /** Absent without samples, and for frames that no channel times. */
  span: v.optional(SpanSchema),
  coverage: v.array(SpanSchema),
  /** The window that it was judged by, in words. Absent where that was all of it, because nothing showed otherwise. */
  deployed: v.optional(v.string()),
  completeness: v.optional(finiteNumber),
  driftPpm: v.optional(finiteNumber),
  batteryVolts: v.optional(finiteNumber),
  /** The period in seconds to which its sounding is good, or 0 if it is good nowhere. */
  goodTo: v.optional(finiteNumber),
  /** The highest of its electrodes. */
  contactOhms: v.optional(finiteNumber),
  position: v.optional(PositionSchema),
  /** From a response file. Unlike the instrument's own, it gives way to a typed one. */
  listedPosition: v.optional(PositionSchema),
  /** In metres, from its files or a response file. */
  elevation: v.optional(finiteNumber),
  /** The columns of the station sheet that it has sensors for. Older rows do not say. */
  senses: v.optional(v.array(v.picklist(SHEET_SENSORS))),
  /** Its first synchronisation, if it lacks the second. */
  loneSync: v.optional(SyncSchema),
  track: v.array(PositionSchema),
  reasons: v.array(ReasonSchema),
  /** What the verdict rests on, and what it could not look at. Older rows do not say. */
  checked: v.optional(texts),
  unchecked: v.optional(texts),
  /** The thresholds that were not at their defaults, in words. */
  judgedWith: texts,
  /** Milliseconds since 1970. */
  judgedAt: finiteNumber,
  /** What was judged. Rows of release 0.1.0 do not say. */
  contents: v.optional(
    jsonObject({ tracks: v.array(v.tuple([v.string(), finiteNumber])), sampleFiles: count, metadataFiles: count }),
  ),
  ...REMARKS,
};

export const CampaignRowSchema = jsonObject(ROW_FIELDS);

/** What stays of a visit once its card is out. Times are UTC. */
export type CampaignRow = v.InferOutput<typeof CampaignRowSchema>;

export type Measure = 'length' | 'completeness' | 'driftPpm' | 'goodTo' | 'contactOhms' | 'batteryVolts';

/** For each measure in which a row stands out among like instruments, what is usual, in words. */
export type Outliers = Partial<Record<Measure, string>>;

export function measureOf(row: CampaignRow, measure: Measure): number | undefined {
  return measure === 'length' ? row.span && row.span.end - row.span.start : row[measure];
}

export const MEASURE_TITLES = {
  length: 'Length',
  completeness: 'Complete',
  driftPpm: 'Drift',
  goodTo: 'Good to',
  contactOhms: 'Contact',
  batteryVolts: 'Battery',
} as const satisfies Record<Measure, string>;

/** The columns that suit these rows: those in which any has a value. */
export function measuresOf(rows: readonly CampaignRow[]): Measure[] {
  const all = Object.keys(MEASURE_TITLES) as Measure[];
  return all.filter((measure) => rows.some((row) => measureOf(row, measure) !== undefined));
}

export function visitOf({ recordingId, span }: CampaignRow): Visit {
  return { id: recordingId, span };
}

export function positionOf({ position, typedPosition, listedPosition }: CampaignRow): Position | undefined {
  return typedPosition?.overrides ? typedPosition : (position ?? typedPosition ?? listedPosition);
}

export function elevationOf({ typedElevation, elevation }: CampaignRow): number | undefined {
  return typedElevation ?? elevation;
}

export function networkOf({ typedNetwork, network }: CampaignRow): string | undefined {
  return typedNetwork ?? network;
}

/** `XO.OBS01`, or the station alone. */
export function codesOf(row: CampaignRow): string {
  return [networkOf(row), stationOf(row)].filter(Boolean).join('.');
}

export function stationOf({ typedStation, station, name }: CampaignRow): string {
  return typedStation ?? station ?? name;
}

/** Notes are no faults, so a Good recording has none. */
export function worstReason({ reasons }: CampaignRow): string {
  return reasons.find(({ level }) => level !== 'note')?.text ?? '';
}
