import type { GenericSchema, InferOutput } from 'valibot';
import type { Engine } from '../engine/engine';
import type { Task } from '../engine/pool/task';

/** What is open: a recording's description by its id, and the samples of any channel. */
export type Recordings = Pick<Engine, 'recording' | 'source'>;

/** How a caller hears how far long work has come, and stops it. */
export interface Watch<Result = never> {
  signal?: AbortSignal;
  /**
   * `share` runs from 0 to 1. `soFar` makes a result of what is done, if there is any yet. It is called only when someone
   * looks, perhaps later, so reporting after every step costs nothing. It must not disturb the work.
   */
  onPartial?: (share: number, soFar?: () => Result | undefined) => void;
}

/** A line of the table of analyses. Settings and results are plain data, since they travel between threads. */
export interface Analysis<Schema extends GenericSchema, Sources, Result> {
  settings: Schema;
  /** The channels that it needs, in any shape. They may be named in the settings, or chosen from a recording's vitals. */
  sources(settings: InferOutput<Schema>, recordings: Recordings): Sources;
  /** What it has pool workers perform. */
  tasks: readonly Task<never, unknown>[];
  /** Partial results have the final one's type. Where there is none to be had, it rejects with a sentence for the user. */
  run(sources: Sources, settings: InferOutput<Schema>, watch: Watch<unknown>): Promise<Result>;
  /** The buffers of a final result, which are then moved to the page instead of copied. */
  buffersOf?(result: Result): ArrayBuffer[];
}

/** Only lets the compiler infer the types. */
export function defineAnalysis<Schema extends GenericSchema, Sources, Result>(
  analysis: Analysis<Schema, Sources, Result>,
): Analysis<Schema, Sources, Result> {
  return analysis;
}

/** The watch of one of several equal passes. */
export function passOf<Result>({ signal, onPartial }: Watch<Result>, pass: number, passes: number): Watch<Result> {
  return { signal, onPartial: (share, soFar) => onPartial?.((pass + share) / passes, soFar) };
}
