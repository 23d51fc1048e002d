import * as v from 'valibot';
import type { ResponseEpoch, Stage } from './response';
import { finiteNumber, jsonObject, texts } from './schema';
import { builtInSensor } from './sensors';

const numbers = v.array(finiteNumber);
const text = v.optional(v.string());
const roots = v.array(v.tuple([finiteNumber, finiteNumber]));
const domain = v.picklist(['rad/s', 'Hz', 'digital']);
const gainAt = v.optional(jsonObject({ value: finiteNumber, hz: finiteNumber }));

const StageSchema: v.GenericSchema<unknown, Stage> = jsonObject({
  filter: v.optional(
    v.variant('kind', [
      v.object({ kind: v.literal('poles'), domain, a0: finiteNumber, a0Hz: finiteNumber, zeros: roots, poles: roots }),
      v.object({ kind: v.literal('coefficients'), domain, numerator: numbers, denominator: numbers }),
      v.object({ kind: v.literal('fir'), symmetry: v.picklist(['none', 'odd', 'even']), taps: numbers }),
      v.object({ kind: v.literal('table'), hz: numbers, gain: numbers, degrees: numbers }),
    ]),
  ),
  gain: gainAt,
  decimation: v.optional(
    jsonObject({
      inputHz: finiteNumber,
      factor: finiteNumber,
      offset: finiteNumber,
      delayS: finiteNumber,
      correctionS: finiteNumber,
    }),
  ),
  input: text,
  output: text,
});

const ResponseSchema: v.GenericSchema<unknown, ResponseEpoch> = jsonObject({
  of: texts,
  input: text,
  output: v.picklist(['counts', 'volts']),
  stages: v.array(StageSchema),
  sensitivity: gainAt,
  description: text,
  span: v.optional(jsonObject({ start: finiteNumber, end: finiteNumber })),
});

export const SensorChoiceSchema = jsonObject({
  /** It is for this channel, or else for all the recording's sensors of this `kind`, as `Vitals` names them. */
  channel: text,
  kind: text,
  /** A built-in sensor's name, or what was read from a file. With neither, the channel has no response. */
  sensor: text,
  responses: v.optional(v.array(ResponseSchema)),
  /** When it was chosen for every card of the format, in milliseconds since 1970. */
  forAllAt: v.optional(finiteNumber),
});

/** What the user says is connected to some of a recording's channels. It is stored with the campaign row. */
export type SensorChoice = v.InferOutput<typeof SensorChoiceSchema>;

/** A choice for the channel itself goes before one for its kind. */
export function choiceFor(choices: readonly SensorChoice[], channel: string, kind?: string): SensorChoice | undefined {
  return choices.find((one) => one.channel === channel) ?? choices.find((one) => one.kind && one.kind === kind);
}

export function responsesIn({ sensor, responses = [] }: SensorChoice): ResponseEpoch[] {
  const builtIn = sensor === undefined ? undefined : builtInSensor(sensor);
  return builtIn ? [builtIn.response] : responses;
}

/** The sensor's name, or the file's. */
export function choiceName({ sensor, responses }: SensorChoice): string {
  return sensor ?? responses?.[0]?.of[0] ?? 'none';
}
