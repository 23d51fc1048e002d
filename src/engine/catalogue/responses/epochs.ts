import { entryOf } from '../../../model/collections';
import type { ChannelEpoch } from '../../../model/inventory';
import type { Response, ResponseEpoch } from '../../../model/response';
import { responseCurve, sensitivityOf, unitOf } from '../../../model/responseCurve';
import { intersects, MINUTE_US, plainTime, type Span } from '../../../model/time';
import { listed } from '../../../model/wording';

/** One epoch ends at 23:59 or 23:59:59, and the next begins at midnight. */
const SEAM_US = MINUTE_US;
const MAX_EPOCHS = 200;
/** Two responses are the same if they are this close at these shares of the sample rate. */
const TOLERANCE = 0.01;
const COMPARED_SHARES = [0.0005, 0.005, 0.05, 0.25];

type Usable = ChannelEpoch & { response: Response };

const probes = new WeakMap<Response, Map<number, ReturnType<typeof responseCurve>>>();

function probeOf(response: Response, rateHz: number) {
  const hz = COMPARED_SHARES.map((share) => share * rateHz);
  return entryOf(
    entryOf(probes, response, () => new Map()),
    rateHz,
    () => responseCurve(response, hz),
  );
}

export function isSameSensitivity(a: Response, b: Response): boolean {
  const ratio = (sensitivityOf(a)?.value ?? NaN) / (sensitivityOf(b)?.value ?? NaN);
  return unitOf(a) === unitOf(b) && Math.abs(ratio - 1) <= TOLERANCE;
}

export function isSameResponse(a: Response, b: Response, rateHz: number): boolean {
  if (a === b) return true;
  if (a.stages.length === 0 || b.stages.length === 0) return isSameSensitivity(a, b);
  const [one, other] = [probeOf(a, rateHz), probeOf(b, rateHz)];
  const differs = (real: number, k: number) =>
    Math.hypot(real - other.real[k]!, one.imaginary[k]! - other.imaginary[k]!) >
    TOLERANCE * Math.hypot(real, one.imaginary[k]!);
  return unitOf(a) === unitOf(b) && !one.real.some(differs);
}

/** `2015-01-01 to 2016-03-07`, `from 2015-01-01 on`. */
export function epochText({ start, end }: Span): string {
  const [from, to] = [start, end].map((time) => plainTime(time).replace(/ 00:00:00$|\.\d+$/, ''));
  if (start === -Infinity) return end === Infinity ? 'all time' : `the time up to ${to}`;
  return end === Infinity ? `${from} and later` : `${from} to ${to}`;
}

/**
 * Lays epochs over the time that a channel covers. Where they overlap, the first that has stages wins.
 * The notes tell of disagreements, changes and time without a response.
 */
export function responsesOver(
  epochs: readonly ChannelEpoch[],
  covered: Span,
  rateHz: number,
): { responses: ResponseEpoch[]; notes: string[] } {
  const usable = epochs
    .filter((epoch): epoch is Usable => epoch.response !== undefined && intersects(epoch.span, covered))
    .sort((a, b) => Number(a.response.stages.length === 0) - Number(b.response.stages.length === 0))
    .slice(0, MAX_EPOCHS);
  const edges = usable
    .flatMap(({ span }) => [span.start, span.end])
    .filter((t) => t > covered.start && t < covered.end);
  const times = [covered.start, ...new Set(edges.sort((a, b) => a - b)), covered.end];
  const parts: { response?: Response; span: Span }[] = [];
  const notes = new Set<string>();
  for (const [i, end] of times.slice(1).entries()) {
    const start = times[i]!;
    const [response, ...others] = usable.flatMap((one) =>
      one.span.start <= start && one.span.end >= end ? one.response : [],
    );
    const isSeam = end - start <= SEAM_US && times.length > 2;
    const rival = response && !isSeam && others.find((other) => !isSameResponse(response, other, rateHz));
    if (rival) notes.add(disagreement(response.of[0]!, rival.of[0]!));
    const last = parts.at(-1);
    const goesOn =
      response && last?.response
        ? isSameResponse(last.response, response, rateHz)
        : !response && (isSeam || !last?.response);
    if (last && (goesOn || (!last.response && last.span.end - last.span.start <= SEAM_US)))
      parts[parts.length - 1] = { response: last.response ?? response, span: { start: last.span.start, end } };
    else parts.push({ response, span: { start, end } });
  }

  const responses = parts.flatMap(({ response, span }) =>
    response ? [parts.length > 1 ? { ...response, span } : response] : [],
  );
  const bare = parts.filter(({ response }) => !response).map(({ span }) => epochText(span));
  const changes = parts.filter(({ response }) => response).slice(1);
  if (responses.length > 0 && bare.length > 0) notes.add(`No epoch covers ${listed(bare, 3)}.`);
  if (changes.length > 0)
    notes.add(
      `The response changes at ${listed(
        changes.map(({ span }) => plainTime(span.start)),
        3,
      )}.`,
    );
  return { responses, notes: [...notes] };
}

function disagreement(used: string, other: string): string {
  return used === other
    ? `${used} gives it two responses that disagree. The first is used.`
    : `${used} and ${other} disagree on its response. That of ${used} is used.`;
}
