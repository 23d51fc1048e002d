import { groupBy } from '../../model/collections';
import { ownSpan, utcSpan } from '../../model/deployment';
import type { Occurrence } from '../../model/sensorChecks';
import type { Corrections } from '../../model/sounding';
import { lengthOf, type Span } from '../../model/time';
import type { Level, Reason } from '../../model/verdict';
import { type Coil, coilOf, type Deaf, type Lead, LEADS, type Moved } from '../../model/wiring';
import { plainNumber } from '../../model/wording';
import { askNeighbours, compareCoils, type Comparison } from '../neighbours';
import { momentText } from '../subject';
import type { Thresholds } from '../thresholds';
import { timesText } from './amplitude';
import { lossLevel } from './findings';
import { type Leads, stationRule } from './leads';
import { occurrenceText, placesOf, proofOf } from './occurrence';

/** Dipoles and coils that are plugged in or laid wrongly, give only noise, or were moved. */

type Mend = Required<Corrections>;

const COILS = ['hx', 'hy'] as const;
const OPEN_A_NEIGHBOUR = 'Open a sound station that ran at the same time, and its coils will tell which.';
/** Noise that passes by itself is worth a look from this share of the time. */
const PASSING_SHARE = 0.2;
/** A neighbour's coils show a smaller turn too vaguely. */
const MIN_TOLD_DEGREES = 15;

function otherOf(coil: Coil): Coil {
  return coil === 'hx' ? 'hy' : 'hx';
}

function ask<Answer>(
  leads: Leads,
  answerOf: (compare: (during?: Span[]) => Comparison | undefined) => Answer | undefined,
) {
  return askNeighbours(leads.subject.neighbours, (one) =>
    answerOf((during) => compareCoils(leads.checks, one, during)),
  );
}

function sizeOf({ swap, reverse }: Mend): number {
  return swap.length + reverse.length;
}

/** The correction that has the coils plugged in as the neighbour sees them. */
function mendByCoils(mends: readonly Mend[], { likeness, least }: Comparison): Mend | undefined {
  const [straight, crossed] = [
    COILS.map((coil) => likeness(coil, coil)),
    COILS.map((coil) => likeness(otherOf(coil), coil)),
  ];
  const weakest = (both: number[]) => Math.min(...both.map(Math.abs));
  const isSwapped = weakest(crossed) > weakest(straight);
  const [seen, unseen] = isSwapped ? [crossed, straight] : [straight, crossed];
  if (weakest(seen) < Math.max(least, 1.5 * weakest(unseen))) return undefined;
  return mends.find(
    ({ swap, reverse }) =>
      swap.flat().includes('hx') === isSwapped && COILS.every((coil, i) => reverse.includes(coil) === seen[i]! < 0),
  );
}

function mendText({ names }: Leads, { swap, reverse }: Mend): string {
  const reversed = reverse.length > 0 ? [`${names(...reverse)} ${reverse.length > 1 ? 'are' : 'is'} reversed`] : [];
  return [...swap.map((pair) => `${names(...pair)} are swapped`), ...reversed].join(', and ');
}

function signText({ swap, reverse }: Mend): string {
  if (swap.length > 0) return 'Each dipole follows the coil along it, not the one across it.';
  const turned = (['ex', 'ey'] as const).filter(
    (dipole) => reverse.includes(dipole) !== reverse.includes(coilOf(dipole)),
  );
  return `${turned.length > 1 ? 'Both phases are' : `The ${turned[0] === 'ex' ? 'xy' : 'yx'} phase is`} turned by 180°.`;
}

export const wrongWiring = stationRule((leads) => {
  const { subject, checks } = leads;
  const all = checks.polarity.corrections ?? [];
  if (all.length === 0) return [];
  const told = ask(leads, (compare) => {
    const comparison = compare();
    return comparison && mendByCoils(all, comparison);
  });
  const noted = LEADS.filter((lead) =>
    subject.vitals.fields?.some((one) => one.component === lead && one.notedReversed),
  );
  const asNoted = all.find(({ swap, reverse }) => swap.length === 0 && reverse.join() === noted.join());
  const simplest = all.filter((mend) => sizeOf(mend) === Math.min(...all.map(sizeOf)));
  const mends = told ? [told.answer] : asNoted ? [asNoted] : simplest;
  const [first] = mends as [Mend];
  // Of many equal ways, the first is all in the dipoles and the last all in the coils.
  const named = mends.length > 2 ? [first, mends.at(-1)!] : mends;
  const source = told ? `, as the coils of ${told.name} show` : first === asNoted ? ', as the metadata says' : '';
  const what = `${named.length > 1 ? 'Either ' : ''}${named.map((mend) => mendText(leads, mend)).join(', or ')}`;
  const suspects = LEADS.filter((lead) =>
    mends.some(({ swap, reverse }) => [...swap.flat(), ...reverse].includes(lead)),
  );
  const onSite =
    first.swap.length > 0
      ? 'Follow each cable from its input to its sensor, and note what you find.'
      : 'See that the north and east electrodes are on their terminals and that the coils point north and east, and note what you find.';
  return [
    {
      check: first.swap.length > 0 ? 'swapped' : 'reversed',
      level: asNoted ? 'note' : 'check',
      text: `${what}${source}. ${signText(first)}`,
      advice: `${onSite} The data can be corrected, so it need not be recorded again.${mends.length > 1 ? ` ${OPEN_A_NEIGHBOUR}` : ''}`,
      channels: leads.channels(...suspects),
      places: [{ span: subject.deployed }],
      share: 1,
      proof: { view: 'sounding', channels: leads.read(...suspects) },
      corrections: first,
    },
  ];
});

export const parallelSensors = stationRule(({ subject, checks: { parallel }, names, channels, read }) => {
  if (!parallel) return [];
  const { sensors, turned, coherence } = parallel;
  const pair: Lead[] = sensors === 'coils' ? ['hx', 'hy'] : ['ex', 'ey'];
  const which = turned
    ? ` Both point ${turned.endsWith('y') ? 'along x' : 'along y'}, so ${names(turned)} is the wrong one.`
    : '';
  return [
    {
      check: 'parallel',
      level: 'bad',
      text: `${names(...pair)} lie parallel, or carry one signal: their coherence is ${coherence.toFixed(2)} throughout.${which}`,
      advice: `One direction of the field was not recorded. Check the ${sensors} with a compass and ${sensors === 'coils' ? 'their cables for a short' : 'that each has its own electrodes'}, and record again.`,
      channels: channels(...pair),
      places: [{ span: subject.deployed }],
      share: 1,
      proof: proofOf(subject, 'coherence', read(...pair)),
    },
  ];
});

/** The coil is alive if it sees what the neighbour's does, and dead if only the other coil does. */
function deafByNeighbour(leads: Leads, { dipole, spans }: Deaf) {
  const coil = coilOf(dipole);
  return ask(leads, (compare): Lead | undefined => {
    const comparison = compare(spans);
    if (!comparison) return undefined;
    const [own, other] = [coil, otherOf(coil)].map((one) => Math.abs(comparison.likeness(one, one))) as [
      number,
      number,
    ];
    if (own >= Math.max(comparison.least, other / 2)) return dipole;
    return other >= 1.5 * comparison.least && own < other / 3 ? coil : undefined;
  });
}

function deafLevel({ subject }: Leads, { spans, share }: Occurrence, thresholds: Thresholds): Level {
  const lastsToEnd =
    ownSpan(subject.recording, spans.at(-1)!).end > subject.deployed!.end - lengthOf(subject.deployed!) / 20;
  if (lastsToEnd) return lossLevel(share, thresholds) === 'bad' ? 'bad' : 'check';
  return share >= PASSING_SHARE ? 'check' : 'note';
}

function deafAdvice(suspects: readonly Lead[]): string {
  const steps = [
    suspects.some((lead) => lead.startsWith('e')) &&
      "walk the dipole's wires for a cut or a pulled electrode, and measure its contact resistance",
    suspects.some((lead) => lead.startsWith('h')) &&
      "check the coil's cable and plugs, and wave a piece of steel near it to see that it answers",
  ].filter(Boolean);
  return `Before you leave, ${steps.join('; then ')}. Mend it, and record again.`;
}

export const deafSensors = stationRule((leads, thresholds) => {
  const { subject, checks, names } = leads;
  // What takes both pairs at once is one accident.
  const accidents = groupBy(checks.deaf, ({ example }) => `${example.start} ${example.end}`);
  return Array.from(accidents.values(), (all): Reason => {
    const [first] = all as [Deaf];
    const told = all.map((deaf) => (deaf.suspects.length > 1 ? deafByNeighbour(leads, deaf) : undefined));
    const each = all.map((deaf, i) => (told[i] ? [told[i].answer] : deaf.suspects));
    const suspects = LEADS.filter((lead) => each.flat().includes(lead));
    const isSure = each.every(({ length }) => length === 1);
    const who = isSure
      ? names(...suspects)
      : `Either ${each.map((some) => some.map((lead) => names(lead)).join(' or ')).join(', and either ')}`;
    const neighbour = told.find(Boolean)?.name;
    const { decibels = 0, dipole, share, spans } = first;
    const factor = 10 ** (Math.abs(decibels) / 20);
    const loud =
      factor >= 2
        ? ` The signal is ${timesText(factor)} ${decibels > 0 ? 'louder then, as an open input is' : 'quieter then'}.`
        : '';
    const onset = spans
      .map(({ start }) => start)
      .find((start) => start > utcSpan(subject.recording, subject.deployed!).start);
    return {
      check: 'no-field',
      level: deafLevel(leads, first, thresholds),
      text: `${who} give${all.length > 1 && isSure ? '' : 's'} only noise ${occurrenceText(subject, first)}${neighbour ? `, as the coils of ${neighbour} show` : ''}: ${isSure ? 'nothing of the natural field is left' : 'the two have nothing in common'}.${loud}`,
      advice: `${deafAdvice(suspects)}${isSure ? '' : ` ${OPEN_A_NEIGHBOUR}`}`,
      channels: leads.channels(...suspects),
      places: placesOf(subject, spans),
      share,
      proof:
        loud && onset !== undefined
          ? proofOf(subject, 'traces', leads.read(...LEADS))
          : proofOf(subject, 'coherence', leads.read(coilOf(dipole), dipole), first.example),
    };
  });
});

/** The impedance does without Hz, so this is never Bad. */
export const openVertical = stationRule((leads, thresholds) => {
  const { subject, checks } = leads;
  const [open, channels] = [checks.openVertical, leads.channels('hz')];
  const first = subject.channels.get(channels[0] ?? '');
  if (!open || !first) return [];
  return [
    {
      check: 'no-field',
      level: deafLevel(leads, open, thresholds) === 'note' ? 'note' : 'check',
      text: `${first.label} (Hz) gives only noise ${occurrenceText(subject, open)}, far louder than the horizontal field. The tipper is lost for that time.`,
      advice: "Check the vertical coil's cable and plugs, and that it stands firmly and out of the wind.",
      channels,
      places: placesOf(subject, open.spans),
      share: open.share,
      proof: proofOf(subject, 'traces', [...leads.read('hx', 'hy'), first.id]),
    },
  ];
});

/** A coil that turned has turned against the neighbour's too. */
function movedByNeighbour(leads: Leads, { dipole, at, degrees }: Moved) {
  const coil = coilOf(dipole);
  return ask(leads, (compare): Lead | undefined => {
    const [before, after] = [
      { start: -Infinity, end: at },
      { start: at, end: Infinity },
    ].map((span) => {
      const comparison = compare([span]);
      const [along = 0, across = 0] = [coil, otherOf(coil)].map((theirs) => comparison?.likeness(coil, theirs));
      return comparison && Math.hypot(along, across) >= 2 * comparison.least ? Math.atan2(across, along) : NaN;
    });
    const share = (Math.acos(Math.cos(after! - before!)) * 180) / Math.PI / Math.abs(degrees);
    return Math.abs(degrees) < MIN_TOLD_DEGREES ? undefined : share > 0.5 ? coil : share < 0.3 ? dipole : undefined;
  });
}

function changeText({ degrees, factor }: Moved): string {
  const turn = Math.round(Math.abs(degrees));
  return turn >= 8 ? `turns by about ${turn}°` : `changes in size by a factor of ${plainNumber(factor, 2)}`;
}

export const movedSensors = stationRule((leads) => {
  const { subject, checks, names } = leads;
  const [first] = checks.moved;
  if (!first) return [];
  const told = checks.moved.map((moved) => movedByNeighbour(leads, moved));
  const each = checks.moved.map(({ dipole }, i) => (told[i] ? [told[i].answer] : [dipole, coilOf(dipole)]));
  const suspects = LEADS.filter((lead) => each.flat().includes(lead));
  const neighbour = told.every(Boolean) ? told[0]!.name : undefined;
  const who = neighbour ? names(...suspects) : suspects.map((lead) => names(lead)).join(' or ');
  const deployed = utcSpan(subject.recording, subject.deployed!);
  const after = { start: first.at, end: deployed.end };
  return [
    {
      check: 'moved',
      level: 'check',
      text: `${who} ${neighbour && suspects.length > 1 ? 'were' : 'was'} moved at about ${momentText(subject.recording, ownSpan(subject.recording, after).start)} UTC${neighbour ? `, as the coils of ${neighbour} show` : ''}: the impedance ${changeText(first)} then.`,
      advice: `Measure the direction of each coil and the direction and length of each dipole before you lift them. Use the time before or the time after, never both.${neighbour ? '' : ` ${OPEN_A_NEIGHBOUR}`}`,
      channels: leads.channels(...suspects),
      places: placesOf(subject, [after]),
      share: lengthOf(after) / lengthOf(deployed),
      proof: proofOf(subject, 'sounding', leads.read(...suspects), after),
    },
  ];
});
