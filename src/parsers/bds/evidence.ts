import { MAX_PLACES } from '../../model/finding';
import { type Span, unite } from '../../model/time';
import type { ScanResults } from '../format';
import { addFault, addTallies, type Fault, takeBack, type Tallies } from './faults';
import {
  type ChannelUse,
  type Counts,
  lossBetween,
  MAX_REMARKS,
  noCounts,
  type Notes,
  type Numbered,
  type Params,
  type Remark,
} from './notes';
import type { PlannedFile } from './plan';
import { faultsOfSkip, joinSkips, type Skip } from './skips';

/** All that is known of a file: its opening, and the notes of its pieces joined. */
export interface Evidence extends PlannedFile {
  uses: ChannelUse[];
  tallies: Tallies;
  counts: Counts;
  codes: Set<string>;
  remarks: Remark[];
  span?: Span;
}

export function gatherEvidence(planned: PlannedFile, scan: ScanResults<Params, Notes>): Evidence {
  const { definitions, guesses } = planned.profile.channels;
  const guessed = new Map(guesses);
  const uses = definitions.map((definition): ChannelUse => {
    return { definition, format: definition.format ?? guessed.get(definition.id), stampedSamples: 0, stampedUs: 0 };
  });
  const evidence: Evidence = {
    ...planned,
    uses,
    tallies: new Map(),
    counts: noCounts(),
    codes: new Set(),
    remarks: [],
  };
  const seams = new Seams();
  for (const piece of planned.pieces) {
    const notes = scan.notes(piece);
    addTallies(evidence.tallies, seams.cross(notes));
    if (!notes) continue;
    addTallies(evidence.tallies, notes.tallies);
    uses.push(...notes.uses.values());
    addCounts(evidence.counts, notes.counts);
    for (const code of notes.codes) evidence.codes.add(code);
    evidence.remarks.push(...notes.remarks.slice(0, MAX_REMARKS - evidence.remarks.length));
    evidence.span = unite(evidence.span, notes.span);
  }
  settleEnd(evidence);
  return evidence;
}

/** Decides what a faulty end of the file means: a cut copy, or a packet that is still being written. */
function settleEnd({ tallies, grows, span }: Evidence): void {
  const topic = tallies.has('blank') ? 'blank' : 'cut';
  const fault = tallies.get(topic)?.first[0];
  if (!fault) return;
  const end: Fault = { ...fault, topic: grows && topic === 'cut' ? 'unfinished' : topic };
  end.span = span && { start: span.end, end: span.end };
  if (topic === 'blank')
    for (const torn of ['checksum', 'unsupported'] as const) takeBack(tallies, torn, fault.position);
  tallies.delete(topic);
  addFault(tallies, end);
}

export function addCounts(counts: Counts, more: Counts): void {
  for (const kind of Object.keys(counts) as (keyof Counts)[]) counts[kind] += more[kind];
}

/** One entry for each id, defined as it was first met. */
export function joinUses(files: readonly Evidence[]): ChannelUse[] {
  const byId = new Map<string, ChannelUse>();
  for (const use of files.flatMap(({ uses }) => uses)) {
    const joined = byId.get(use.definition.id);
    if (!joined) byId.set(use.definition.id, { ...use });
    else {
      joined.format ??= use.format;
      joined.stampedSamples += use.stampedSamples;
      joined.stampedUs += use.stampedUs;
      const { samples = 0, spans = [] } = joined.fills ?? {};
      if (use.fills)
        joined.fills = {
          samples: samples + use.fills.samples,
          spans: [...spans, ...use.fills.spans].slice(0, MAX_PLACES),
        };
    }
  }
  return [...byId.values()];
}

/** Finds the faults that lie between pieces: skips that span them, and jumps in the streamlets' counts. */
class Seams {
  #unfinished: Skip | undefined;
  readonly #lastPackets = new Map<number, Numbered>();

  /** The faults on the way into the next piece. Nothing can be said across one that has not been read. */
  cross(notes: Notes | undefined): Tallies {
    const tallies: Tallies = new Map();
    if (!notes) this.#lastPackets.clear();
    const skip = this.#unfinished && notes?.lead && joinSkips(this.#unfinished, notes.lead);
    this.#unfinished = skip?.next === 'unknown' ? skip : notes?.tail;
    if (skip && skip.next !== 'unknown') for (const fault of faultsOfSkip(skip)) addFault(tallies, fault);

    for (const [number, { first, last, channels }] of notes?.streamlets ?? []) {
      const before = this.#lastPackets.get(number);
      const loss = before && lossBetween(before, first, number, channels);
      if (loss) addFault(tallies, loss);
      this.#lastPackets.set(number, last);
    }
    return tallies;
  }
}
