import type { Field } from '../../engine/catalogue/examiner';
import { entryOf } from '../../model/collections';
import type { Examination } from '../../model/profile';
import type { Telemetry } from '../../model/telemetry';
import { causeOf } from '../../model/wording';
import { countersOf } from './counters';
import { endingsOf } from './endings';
import { Reads } from './reads';

/** One finds the counters and the next reads them. More are needed only if a look at the files comes between. */
const MAX_ROUNDS = 4;

const kept = new WeakMap<object, { reads: Reads; last?: Telemetry; failedAt?: string }>();

/**
 * Finds fields that have stopped and counters that skip. The scan's summary picks the few whose samples must be read, and
 * what was read is kept under `key`.
 */
export async function examineTelemetry(
  key: object,
  fields: readonly Field[],
  { atOnce, signal }: { atOnce?: boolean; signal?: AbortSignal },
): Promise<Pick<Examination, 'telemetry' | 'pending' | 'outdated'>> {
  const state = entryOf(kept, key, () => ({ reads: new Reads() }));
  const { reads } = state;
  const measure = () => ({
    fields: fields.length,
    endings: endingsOf(fields, reads),
    counters: countersOf(fields, reads),
  });
  const size = () => fields.map(({ timeline }) => timeline.stats.samples).join();
  for (let round = 1; ; round++) {
    const { result, isWhole } = reads.pass(measure);
    if (isWhole || round === MAX_ROUNDS) return { telemetry: (state.last = result) };
    if (atOnce && state.failedAt === size()) return { telemetry: state.last };
    if (atOnce) return state.last ? { telemetry: state.last, outdated: true } : { pending: true };
    try {
      await reads.fill(signal);
    } catch (error) {
      signal?.throwIfAborted();
      state.failedAt = size();
      return { telemetry: (state.last = { ...result, problem: causeOf(error) }) };
    }
  }
}
