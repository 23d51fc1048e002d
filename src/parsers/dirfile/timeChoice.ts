import type { PlanRequest, ScanResults } from '../format';
import type { Channels } from './channels';
import { type FrameClock, frameClock, isConvincing } from './clock';
import type { Notes, Params } from './pieces';
import type { Field } from './schema';
import type { Series } from './series';
import { joinTimeNotes, type TimeNotes } from './timeNotes';

type Results = ScanResults<Params, Notes>;

interface Plans {
  channels: Channels;
  seriesOf(field: Field): Series | undefined;
}

/** Picks the time field: the user's choice, or else the first stated or guessed field that really holds times. */
export class TimeChoice {
  asked: string | undefined;
  /** Other fields that may tell it. They are looked for once the stated ones have proved useless. */
  guessed: string[] | undefined;
  readonly #clocks = new Map<string, { parts: TimeNotes[]; clock: FrameClock | undefined }>();

  /** The candidates in order, up to the first that has not proved useless. */
  toRead(plans: Plans, request: PlanRequest<Params, Notes>): string[] {
    this.asked = request.timeChannel;
    const ids = this.#candidates(plans);
    const hopeful = ids.findIndex((id) => this.#isHopeful(id, plans, request));
    return hopeful < 0 ? ids : ids.slice(0, hopeful + 1);
  }

  needsGuesses(plans: Plans, request: PlanRequest<Params, Notes>): boolean {
    return !this.guessed && !this.#candidates(plans).some((id) => this.#isHopeful(id, plans, request));
  }

  chosen(plans: Plans, results: Results): { id: string; clock: FrameClock } | undefined {
    for (const id of this.#candidates(plans)) {
      const clock = this.#clockOf(id, plans, results);
      if (clock) return { id, clock };
    }
    return undefined;
  }

  /** The fields stated or guessed to tell the time, and any other that the user has chosen. */
  offered({ channels }: Plans): string[] {
    const others = [...(this.guessed ?? []), this.asked ?? []].flat().filter((id) => channels.fieldOf(id));
    return [...new Set([...channels.timeIds, ...others])];
  }

  #isHopeful(id: string, plans: Plans, results: Results): boolean {
    const pieces = plans.seriesOf(plans.channels.fieldOf(id)!)?.pieces;
    const isRead = pieces?.every((piece) => piece.params.tellsTime && results.notes(piece));
    return !isRead || this.#clockOf(id, plans, results) !== undefined;
  }

  /** A choice that holds no time falls back on the others. */
  #candidates(plans: Plans): string[] {
    return this.offered(plans).toSorted((a, b) => Number(b === this.asked) - Number(a === this.asked));
  }

  #clockOf(id: string, plans: Plans, results: Results): FrameClock | undefined {
    const clock = this.#fit(id, plans, results);
    const isGuess = id !== this.asked && !plans.channels.timeIds.includes(id);
    return clock && (!isGuess || isConvincing(clock)) ? clock : undefined;
  }

  #fit(id: string, plans: Plans, results: Results): FrameClock | undefined {
    const field = plans.channels.fieldOf(id)!;
    const parts = plans.seriesOf(field)?.pieces.flatMap((piece) => results.notes(piece)?.time ?? []) ?? [];
    const known = this.#clocks.get(id);
    if (known?.parts.length === parts.length && known.parts.every((part, i) => part === parts[i])) return known.clock;
    const clock = frameClock(joinTimeNotes(parts), field.expression.rate);
    this.#clocks.set(id, { parts, clock });
    return clock;
  }
}
