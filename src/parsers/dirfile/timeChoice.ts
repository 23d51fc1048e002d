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
  asked: string | undefined;
  readonly #clocks = new Map<string, { parts: TimeNotes[]; clock: FrameClock | undefined }>();

  /** The candidates in order, up to the first that has not proved useless. */
  toRead(plans: Plans, request: PlanRequest<Params, Notes>): string[] {
    this.asked = request.timeChannel;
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

  /** The fields named as time fields, and any other that the user has chosen. */
  offered({ channels }: Plans): string[] {
    const { asked } = this;
    const isOther = asked !== undefined && !channels.timeIds.includes(asked) && channels.fieldOf(asked);
    return isOther ? [...channels.timeIds, asked] : channels.timeIds;
  }

  /** A choice that holds no time falls back on the others. */
  #candidates(plans: Plans): string[] {
    return this.offered(plans).toSorted((a, b) => Number(b === this.asked) - Number(a === this.asked));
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
