import type { Terms } from '../health/watch/watch';
import { type Layout, readLayoutText } from '../model/layout';
import { SECOND_US } from '../model/time';
import { causeOf, inert } from '../model/wording';
import type { Opened } from './opened';
import type * as Api from './types';

function microseconds(name: string, seconds: number | undefined): number | undefined {
  if (seconds === undefined) return undefined;
  if (!Number.isFinite(seconds) || seconds <= 0) throw new RangeError(`${name} must be a number above 0.`);
  return seconds * SECOND_US;
}

function layoutOf(given: string | object): Layout {
  try {
    return readLayoutText(typeof given === 'string' ? given : JSON.stringify(given));
  } catch (error) {
    throw new TypeError(inert(`layout must be what a layout file holds, but ${causeOf(error)}.`), { cause: error });
  }
}

/** Runs `work` with the terms that the options set, if any. The layout's equations serve only meanwhile. */
export async function withTerms<Result>(
  { engine }: Opened,
  options: Api.CheckOptions,
  work: (terms: Terms | undefined) => Promise<Result>,
): Promise<Result> {
  const layout = options.layout === undefined ? undefined : layoutOf(options.layout);
  const [maxAge, us] = [
    microseconds('maxAgeSeconds', options.maxAgeSeconds),
    microseconds('lastSeconds', options.lastSeconds),
  ];
  if (!layout && maxAge === undefined) return work(undefined);
  const [own, added] = [engine.equations.all, layout?.equations ?? []];
  engine.equations.define([...own.filter(({ name }) => !added.some((one) => one.name === name)), ...added]);
  try {
    return await work({ layout, maxAge, last: us === undefined ? undefined : { us }, now: Date.now() * 1000 });
  } finally {
    engine.equations.define(own);
  }
}
