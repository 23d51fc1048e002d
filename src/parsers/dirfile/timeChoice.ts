import type { PlanRequest, ScanResults } from '../format';
import type { Channels } from './channels';
import { type FrameClock, frameClock } from './clock';
import type { Notes, Params } from './pieces';
import type { Field } from './schema';
import type { Series } from './series';
import { joinTimeNotes, type TimeNotes } from './timeNotes';

type Results = ScanResults<Params, Notes>;

interface Plans {
  channels: Channels;
  seriesOf(field: Field): Series | undefined;
}

/** Picks the field that tells the time: the user's choice, else the first by name whose values are Unix seconds. */
export class TimeChoice {
  #asked: string | undefined;
  readonly #clocks = new Map<string, { parts: TimeNotes[]; clock: FrameClock | undefined }>();

  /** The candidates in order, up to the first that has not proved useless. */
  toRead(plans: Plans, request: PlanRequest<Params, Notes>): string[] {
    this.#asked = request.timeChannel;
    const ids = this.#candidates(plans);
    const hopeful = ids.findIndex((id) => {
      const pieces = plans.seriesOf(plans.channels.fieldOf(id)!)?.pieces;
      return !pieces?.every((piece) => request.notes(piece)) || this.#clockOf(id, plans, request);
    });
    return hopeful < 0 ? ids : ids.slice(0, hopeful + 1);
  }

  chosen(plans: Plans, results: Results): { id: string; clock: FrameClock } | undefined {
    for (const id of this.#candidates(plans)) {
      const clock = this.#clockOf(id, plans, results);
      if (clock) return { id, clock };
    }
    return undefined;
  }

  #candidates({ channels: { timeIds } }: Plans): string[] {
    return this.#asked !== undefined && timeIds.includes(this.#asked) ? [this.#asked] : timeIds;
  }

  #clockOf(id: string, plans: Plans, results: Results): FrameClock | undefined {
    const field = plans.channels.fieldOf(id)!;
    const parts = plans.seriesOf(field)?.pieces.flatMap((piece) => results.notes(piece)?.time ?? []) ?? [];
    const known = this.#clocks.get(id);
    if (known?.parts.length === parts.length && known.parts.every((part, i) => part === parts[i])) return known.clock;
    const clock = frameClock(joinTimeNotes(parts), field.expression.rate);
    this.#clocks.set(id, { parts, clock });
    return clock;
  }
}
