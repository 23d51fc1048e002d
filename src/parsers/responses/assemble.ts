import { sumOf } from '../../model/collections';
import { groundUnitOf } from '../../model/groundUnits';
import type { GainAt, Response, Stage, StageFilter } from '../../model/response';
import { tapsOf } from '../../model/stageCurve';
import { plainCount } from '../../model/wording';
import { Flaw } from './values';

export const MAX_STAGES = 100;
/** Of coefficients, roots and table rows in one response. Long real ones have about 2,000. */
const MAX_TERMS = 20_000;

export const MAX_CHANNELS = 100_000;

/** The damage of a file that was read only up to a limit. */
export function pastLimit(limit: number, what: string): string {
  return `It has more than the limit of ${plainCount(limit)} ${what}.`;
}

/** A channel's response as its file lists it. */
export interface Listed {
  stages: Stage[];
  overall?: { sensitivity?: GainAt; input?: string; output?: string };
  description?: string;
}

export function tableOf(rows: [hz: number, gain: number, degrees: number][]): StageFilter {
  rows.sort(([a], [b]) => a - b);
  const column = (at: 0 | 1 | 2) => rows.map((row) => row[at]);
  return { kind: 'table', hz: column(0), gain: column(1), degrees: column(2) };
}

function termsOf({ filter }: Stage): number {
  if (filter?.kind === 'table') return filter.hz.length;
  return sumOf(Object.values(filter ?? {}), (value) => (Array.isArray(value) ? value.length : 0));
}

function needsRate(stage: Stage): boolean {
  const { filter } = stage;
  const taps = tapsOf(filter);
  return taps
    ? taps.length > 1
    : Boolean(filter && 'domain' in filter && filter.domain === 'digital' && termsOf(stage));
}

/** Checks each stage. A digital one that states no rate runs at the one that the stage before it puts out. */
function checked(stages: readonly Stage[]): Stage[] {
  let inputHz = 0;
  return stages.map((stage, i) => {
    const { filter, gain, decimation } = stage;
    if (filter?.kind === 'polynomial') throw new Flaw('it is a polynomial, which has no spectrum');
    if (filter?.kind === 'table' && filter.hz.length < 2)
      throw new Flaw(`the table of stage ${i + 1} has under 2 rows`);
    if (gain?.value === 0) throw new Flaw(`stage ${i + 1} has a gain of 0`);
    if (decimation && decimation.inputHz > 0) {
      inputHz = decimation.inputHz / (decimation.factor || 1);
      return stage;
    }
    if (!needsRate(stage)) return stage;
    if (!(inputHz > 0)) throw new Flaw(`stage ${i + 1} is digital, and states no sample rate`);
    return { ...stage, decimation: { factor: 1, offset: 0, delayS: 0, correctionS: 0, ...decimation, inputHz } };
  });
}

/** Undefined where the file gives none. One that cannot be evaluated is a `Flaw`. */
export function assemble(fileName: string, { stages, overall, description }: Listed): Response | undefined {
  const sensitivity = overall?.sensitivity?.value ? overall.sensitivity : undefined;
  if (stages.length === 0 && !sensitivity) return undefined;
  if (stages.length > MAX_STAGES) throw new Flaw(`it has more than the limit of ${MAX_STAGES} stages`);
  if (sumOf(stages, termsOf) > MAX_TERMS)
    throw new Flaw(`it has more than the limit of ${plainCount(MAX_TERMS)} coefficients`);
  const usable = checked(stages);
  if (!sensitivity && !stages.some(({ gain, filter }) => gain || filter?.kind === 'table'))
    throw new Flaw('it states no gain');
  const input = stages[0]?.input ?? overall?.input ?? stages.find((stage) => stage.input)?.input;
  if (!input) throw new Flaw('it does not say which unit it measures');
  // A last stage that is only a gain names no unit, and is mostly the digitiser.
  const outputs = [overall?.output, stages.at(-1)?.output].flatMap((unit) => (unit ? groundUnitOf(unit).unit : []));
  const output = outputs.length > 0 && outputs.every((unit) => unit === 'V') ? 'volts' : 'counts';
  return { of: [fileName], input, output, stages: usable, sensitivity, description };
}
