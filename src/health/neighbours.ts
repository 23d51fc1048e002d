import type { Examination } from '../model/profile';
import { isSameSetting } from '../model/rate';
import type { Recording } from '../model/recording';
import { ALL_TIME, SECOND_US, type Span } from '../model/time';
import { type Coil, PRINT, type WiringChecks } from '../model/wiring';

/** The magnetic field is the same for tens of kilometres, so a sound station's coils show what another's should see. */

/** Of the phases of two coils that see one field, in spite of each one's noise. */
const MIN_LIKENESS = 0.15;
/** In standard deviations of chance. */
const MIN_SIGNIFICANCE = 4.5;
const MAX_SAMPLES_APART = 4;
/** Coils that were laid further apart than 30° are not compared. */
const MIN_ALIGNMENT = 0.86;

export interface Neighbour {
  name: string;
  checks: WiringChecks;
}

/** The stations whose wiring was found right, and which can thus vouch for another's coils. */
export function neighboursAmong(all: readonly { recording: Recording; examination: Examination }[]): Neighbour[] {
  return all.flatMap(({ recording, examination }) => {
    const checks = examination.analysed?.wiring?.checks;
    const isSound = checks?.polarity.corrections?.length === 0 && checks.deaf.length === 0;
    return isSound ? { name: recording.site.station ?? recording.name, checks } : [];
  });
}

/** Whether a neighbour can add anything to the verdict. */
export function needsNeighbour({ analysed }: Examination): boolean {
  const { polarity, unrelated, deaf = [], moved = [] } = analysed?.wiring?.checks ?? {};
  return (
    Boolean(polarity?.corrections?.length || unrelated) ||
    moved.length > 0 ||
    deaf.some(({ suspects }) => suspects.length > 1)
  );
}

/** How a station's coils compare with a neighbour's during some time. */
export interface Comparison {
  /** From 1 for the same signal, through 0, to −1 for its opposite. */
  likeness: (own: Coil, theirs: Coil) => number;
  /** A likeness below this may be chance. */
  least: number;
}

export function compareCoils(own: WiringChecks, { checks }: Neighbour, during: readonly Span[] = [ALL_TIME]) {
  const signs = [0, 1].map((i) =>
    Math.cos(((own.coilAzimuths?.[i] ?? 90 * i) - checks.coilAzimuths![i]!) * (Math.PI / 180)),
  );
  if (!isSameSetting(own.rateHz, checks.rateHz) || signs.some((sign) => Math.abs(sign) < MIN_ALIGNMENT))
    return undefined;
  const sampleUs = SECOND_US / own.rateHz;
  const pairs = own.prints.flatMap((print) => {
    const other = checks.prints.find(({ start }) => Math.abs(start - print.start) <= MAX_SAMPLES_APART * sampleUs);
    const isWithin = during.some(
      ({ start, end }) => print.start >= start && print.start + PRINT.length * sampleUs <= end,
    );
    return other && isWithin ? { print, other, late: (print.start - other.start) / sampleUs } : [];
  });
  if (pairs.length === 0) return undefined;
  const likeness = (ownCoil: Coil, theirCoil: Coil) => {
    const [a, b] = [ownCoil, theirCoil].map((coil) => Number(coil === 'hy')) as [number, number];
    let sum = 0;
    for (const { print, other, late } of pairs)
      for (const [i, phase] of print.coils[a]!.entries()) {
        const turns = (phase - other.coils[b]![i]!) / PRINT.turn - ((PRINT.firstBin + i) * late) / PRINT.length;
        sum += Math.cos(2 * Math.PI * turns) || 0;
      }
    return (Math.sign(signs[b]!) * sum) / pairs.length / PRINT.bins;
  };
  const least = Math.max(MIN_LIKENESS, MIN_SIGNIFICANCE / Math.sqrt(pairs.length * PRINT.bins));
  return { likeness, least } satisfies Comparison;
}

/** What the neighbours say, with the name of the first that says it. Nothing if they disagree. */
export function askNeighbours<Answer>(neighbours: readonly Neighbour[], ask: (one: Neighbour) => Answer | undefined) {
  const answers = neighbours.flatMap((neighbour) => {
    const answer = ask(neighbour);
    return answer === undefined ? [] : { answer, name: neighbour.name };
  });
  return new Set(answers.map(({ answer }) => answer)).size === 1 ? answers[0] : undefined;
}
