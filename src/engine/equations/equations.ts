import { type Channel, type ChannelInfo, type ChannelRef, scaleOf, writtenScale } from '../../model/channel';
import { entryOf } from '../../model/collections';
import { uncorrect } from '../../model/correction';
import { DRAFT, type Equation, EquationsSchema, mistakeText } from '../../model/equation/equation';
import {
  firstChannelOf,
  type Input,
  isResolved,
  type Resolved,
  resolversFor,
  type Resolver,
} from '../../model/resolveEquations';
import type { Recording } from '../../model/recording';
import { parseAs, problemText } from '../../model/schema';
import type { Clock, Span } from '../../model/time';
import { contentHash } from '../../parsers/contentId';
import type { Entry } from '../catalogue/catalogue';
import { COMPUTED } from '../pool/computed';
import type { Track } from '../read/trackSource';
import { Timeline } from '../runs/timeline';
import { type ComputeContext, ComputedTrack } from './computedTrack';
import type { InputTrack } from './plan';

/** What equations need of the engine. */
export interface Recorded {
  entries(): Entry[];
  track(ref: ChannelRef, clock: Clock): Track;
}

/** An equation with inputs, in one recording. */
interface Placed {
  recording: string;
  resolved: Resolved;
}

const versions = new WeakMap<Resolved, string>();

/** The same for equations that compute the same, whatever their names. */
function versionOf(resolved: Resolved): string {
  return entryOf(versions, resolved, () => {
    const inputs = resolved.inputs.map((input) =>
      'steps' in input ? versionOf(input) : [input.recording, input.channel.id, scaleOf(input.channel, 'physical')],
    );
    // JSON spells NaN and Infinity alike.
    return contentHash(JSON.stringify([resolved.steps.map((step) => Object.entries(step).join()), inputs]));
  });
}

function infoOf(input: Input): ChannelInfo {
  if (!('steps' in input)) return input.channel;
  const { name, text, unit = '' } = input.equation;
  const { role, rate, sampling, id } = firstChannelOf(input);
  return {
    id: name,
    label: name,
    quantity: text,
    role,
    rate,
    sampling,
    scales: { stored: writtenScale(unit) },
    type: 'Equation',
    details: [{ label: 'Times', value: `Those of ${id}` }],
    computed: { version: versionOf(input), inputs: recordedInputs(input), equations: [...input.equations] },
  };
}

function recordedInputs(input: Input): ChannelRef[] {
  return 'steps' in input
    ? input.inputs.flatMap(recordedInputs)
    : [{ recording: input.recording, channel: input.channel.id }];
}

/** The user's equations, as channels of each open recording that has their inputs. Only those in use are computed. */
export class Equations {
  #equations: readonly Equation[] = [];
  #inUse: readonly ChannelRef[] = [];
  #active = new Set<ComputedTrack>();
  #known: { entries: Entry[]; resolvers: Map<string, Resolver> } | undefined;
  /** Rises when the equations or the open recordings change, and for one recording when its samples do. */
  #revision = 0;
  readonly #revisions = new Map<string, number>();
  /** By recording and version. */
  readonly #tracks = new Map<string, Map<string, ComputedTrack>>();
  readonly #recorded: Recorded;
  readonly #context: ComputeContext;

  constructor(recorded: Recorded, context: ComputeContext) {
    this.#recorded = recorded;
    this.#context = context;
  }

  get all(): readonly Equation[] {
    return this.#equations;
  }

  get isBusy(): boolean {
    return [...this.#active].some(({ isBusy }) => isBusy);
  }

  /** Replaces all equations. One that a recording cannot compute is listed there with the reason. */
  define(equations: readonly Equation[], draft?: string): void {
    const checked = parseAs(EquationsSchema, equations, (problem) => `In the equations, ${problemText(problem)}.`);
    this.#equations = draft === undefined ? checked : [...checked, { name: DRAFT, text: draft }];
    this.#known = undefined;
    this.#revision += 1;
    this.#context.changed();
  }

  /** A dirfile's CONST and CARRAY fields. */
  scalars(recording: string): ReadonlyMap<string, readonly number[]> | undefined {
    return this.#recorded.entries().find(({ id }) => id === recording)?.draft.scalars;
  }

  revisionOf(recording: string): string {
    return `${this.#revision}.${this.#revisions.get(recording) ?? 0}`;
  }

  describe(recording: string): Pick<Recording, 'computed' | 'uncomputed'> {
    if (this.#equations.length === 0) return {};
    const resolver = this.#resolvers().get(recording);
    const [computed, uncomputed]: [Channel[], NonNullable<Recording['uncomputed']>] = [[], []];
    for (const equation of this.#equations.filter(({ name }) => name !== DRAFT)) {
      const outcome = resolver?.resolve(equation.name);
      if (outcome && !isResolved(outcome)) {
        const { message, from, to, suggestion } = outcome;
        uncomputed.push({ equation, mistake: { message, from, to, suggestion } });
      } else if (outcome?.inputs.length) {
        const stats = this.#tracks.get(recording)?.get(versionOf(outcome))?.timeline?.stats;
        computed.push({ ...infoOf(outcome), stats: stats ?? { samples: 0, clipped: 0 } });
      }
    }
    return { computed, uncomputed };
  }

  /** Undefined if no equation has that name. It throws why one cannot be computed. */
  track({ recording, channel }: ChannelRef, clock: Clock): Track | undefined {
    const outcome = this.#outcomeOf({ recording, channel });
    if (!outcome || this.#resolvers().get(recording)!.isRecorded(channel)) return undefined;
    if (!isResolved(outcome)) throw new Error(`${channel} cannot be computed. ${mistakeText(outcome)}`);
    return outcome.inputs.length > 0 ? this.#trackOf(outcome, recording, clock) : undefined;
  }

  /** Why some samples of an equation are missing, if they are. */
  problemOf(ref: ChannelRef): string | undefined {
    const tracks = this.#behind([ref]).map((one) => this.#computedTrack(one));
    return tracks.find(({ problem }) => problem)?.problem;
  }

  /** Says which channels are in use. Gives them with the recorded channels that their equations need. */
  use(refs: readonly ChannelRef[]): ChannelRef[] {
    this.#inUse = refs;
    return [...refs, ...refs.flatMap((ref) => this.#placed(ref).flatMap(({ resolved }) => recordedInputs(resolved)))];
  }

  /** Lets these be computed from hosted data of any size. */
  allowDownload(refs: readonly ChannelRef[]): void {
    for (const placed of this.#behind(refs)) this.#computedTrack(placed).mayDownload = true;
  }

  /** Has a window computed before the rest. */
  prefer(ref: ChannelRef, window: Span, clock: Clock): void {
    const unfinished = this.#behind([ref]).filter((placed) => !this.#computedTrack(placed).whole);
    for (const placed of unfinished) {
      const { base } = this.#trackOf(placed.resolved, placed.recording, clock);
      this.#computedTrack(placed).window = ownSpan(window, base);
    }
    if (unfinished.length > 0) this.#context.changed();
  }

  /** Brings those in use up to date with their inputs. */
  update(): void {
    if (this.#equations.length + this.#tracks.size === 0) return;
    this.#resolvers();
    const active = new Set<ComputedTrack>();
    for (const placed of this.#behind(this.#inUse)) {
      const { recording } = placed;
      const track = this.#computedTrack(placed);
      active.add(track);
      if (track.update(this.#inputsOf(placed, 'instrument')))
        this.#revisions.set(recording, (this.#revisions.get(recording) ?? 0) + 1);
    }
    for (const track of this.#active) if (!active.has(track)) track.rest();
    this.#active = active;
  }

  #outcomeOf({ recording, channel }: ChannelRef) {
    if (!this.#equations.some(({ name }) => name === channel)) return undefined;
    return this.#resolvers().get(recording)?.resolve(channel);
  }

  #placed(ref: ChannelRef): Placed[] {
    const outcome = this.#outcomeOf(ref);
    return outcome && isResolved(outcome) && outcome.inputs.length > 0
      ? [{ recording: ref.recording, resolved: outcome }]
      : [];
  }

  /** The equations among these channels and all that they use, each after its inputs. */
  #behind(refs: readonly ChannelRef[]): Placed[] {
    const found = new Map<Resolved, Placed>();
    const visit = ({ recording, resolved }: Placed) => {
      if (found.has(resolved)) return;
      for (const input of resolved.inputs) if ('steps' in input) visit({ recording, resolved: input });
      found.set(resolved, { recording, resolved });
    };
    for (const ref of refs) this.#placed(ref).forEach(visit);
    return [...found.values()];
  }

  #computedTrack({ recording, resolved }: Placed): ComputedTrack {
    const tracks = entryOf(this.#tracks, recording, () => new Map());
    return entryOf(tracks, versionOf(resolved), () => new ComputedTrack(resolved.steps, this.#context));
  }

  #inputsOf({ recording, resolved }: Placed, clock: Clock): InputTrack[] {
    return resolved.inputs.map((input) => ({
      ...this.#trackOf(input, recording, clock),
      isForeign: 'channel' in input && input.recording !== recording,
    }));
  }

  #trackOf(input: Input, recording: string, clock: Clock): Track {
    if (!('steps' in input))
      return this.#recorded.track({ recording: input.recording, channel: input.channel.id }, clock);
    const placed = { recording, resolved: input };
    const [own, inputs] = [this.#computedTrack(placed), this.#inputsOf(placed, clock)];
    const { base, store, executor, tuning, timeline } = inputs[0]!;
    return {
      channel: infoOf(input),
      timeline: own.timeline ?? new Timeline(COMPUTED, timeline.format, []),
      base,
      whole: own.whole,
      previewed: own.previewed,
      limitedBy: inputs.find(({ limitedBy }) => limitedBy)?.limitedBy,
      async scanAhead(spans, signal) {
        const ahead: InputTrack[] = [];
        for (const one of inputs)
          ahead.push(one.whole ? one : { ...one, timeline: await one.scanAhead(spans, signal) });
        const ownSpans = spans.map((span) => ownSpan(span, base));
        return own.ahead(ahead, ownSpans, signal);
      },
      store,
      executor,
      tuning,
    };
  }

  /** Made anew when a recording's channels have changed. Summaries that no equation has any more are then freed. */
  #resolvers(): Map<string, Resolver> {
    const [entries, before] = [this.#recorded.entries(), this.#known];
    const isSame = (same: (now: Entry, then: Entry) => boolean) =>
      entries.length === before?.entries.length && entries.every((entry, i) => same(entry, before.entries[i]!));
    const hasSameNames = (now: Entry, then: Entry) =>
      now.id === then.id && now.draft.site.station === then.draft.site.station;
    if (isSame((now, then) => hasSameNames(now, then) && now.draft.channels === then.draft.channels))
      return before!.resolvers;
    if (!isSame(hasSameNames) && this.#equations.some(({ text }) => text.includes('::'))) this.#revision += 1;
    const scopes = entries.map(({ id, draft, scan }) => ({ ...draft, id, axis: scan.format.axis }));
    this.#known = { entries, resolvers: resolversFor(scopes, this.#equations) };
    for (const [recording, tracks] of this.#tracks) {
      const outcomes = this.#equations.map(({ name }) => this.#known!.resolvers.get(recording)?.resolve(name));
      const alive = new Set(outcomes.map((outcome) => outcome && isResolved(outcome) && versionOf(outcome)));
      for (const [version, track] of tracks) {
        if (alive.has(version)) continue;
        track.dispose();
        tracks.delete(version);
      }
      if (tracks.size === 0) this.#tracks.delete(recording);
    }
    return this.#known.resolvers;
  }
}

function ownSpan({ start, end }: Span, { clock, correction }: Track['base']): Span {
  return clock === 'utc' ? { start: uncorrect(correction, start), end: uncorrect(correction, end) } : { start, end };
}
