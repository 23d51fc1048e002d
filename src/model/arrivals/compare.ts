import type { ComparedEvent, Comparison, HandPick, MeasuredEvent, MeasuredStation, StationFinding } from '../arrivals';
import { groupBy } from '../collections';
import { median } from '../profile';
import { SECOND_US } from '../time';
import { compareNames, listed } from '../wording';
import { offOnce, suspectClocks, wrongClocks } from './clocks';
import { reversals } from './polarities';
import { MIN_PICKS, withResiduals } from './residuals';
import { sightingsOf } from './sightings';

const HAND_UNCERTAINTY_S = 0.05;
/** Wrong clocks can be told from right ones only while they are fewer. */
const MAX_WRONG_SHARE = 0.4;
const MAX_TRIES = 2;

function corrected(station: MeasuredStation, hand: HandPick | undefined): MeasuredStation {
  if (!hand) return station;
  const { pick: measured, pressurePolarity, agreement, problem: _, ...rest } = station;
  if (hand.time === null) return { ...rest, problem: 'taken out by hand' };
  const timed =
    hand.time === undefined
      ? measured
      : ({ time: hand.time, uncertainty: HAND_UNCERTAINTY_S, quality: 'good', by: 'hand' } as const);
  if (!timed) return station;
  // A pick that was moved to another wave takes nothing of the old one along.
  const stays = measured && Math.abs(timed.time - measured.time) <= Math.max(0.5, 3 * measured.uncertainty) * SECOND_US;
  const before = stays ? measured.polarity : undefined;
  const polarity = hand.polarity === undefined ? before : (hand.polarity ?? undefined);
  const pick = { ...timed, polarity };
  if (!stays) return { ...rest, pick };
  const together = polarity && pressurePolarity && (polarity === pressurePolarity ? 1 : -1);
  return { ...rest, pick, pressurePolarity, agreement: hand.polarity === undefined ? agreement : together };
}

/** Lists often hold an earthquake twice, and an unseen event's window may hold another's waves. Each arrival counts once. */
function distinct<Event extends MeasuredEvent>(events: readonly Event[]): Event[] {
  const delayOf = ({ event, stations }: Event) =>
    median(
      stations.flatMap(({ pick, path }) => (pick && path ? (pick.time - event.time) / SECOND_US - path.p.seconds : [])),
    );
  const kept: Event[] = [];
  const taken = new Map<string, number[]>();
  for (const one of events.toSorted((a, b) => Math.abs(delayOf(a) || 0) - Math.abs(delayOf(b) || 0))) {
    const picks = one.stations.flatMap(({ recording, pick }) => (pick ? { recording, time: pick.time } : []));
    const again = picks.filter(({ recording, time }) =>
      taken.get(recording)?.some((at) => Math.abs(at - time) < SECOND_US),
    );
    if (picks.length === 0 || 2 * again.length > picks.length) continue;
    kept.push(one);
    for (const { recording, time } of picks) taken.set(recording, [...(taken.get(recording) ?? []), time]);
  }
  return kept;
}

/**
 * One wrong clock pulls at its neighbours' residuals, and can hide among them. So the likeliest is set aside, and stays so
 * if the others then show it wrong, before the next is looked for.
 */
function checkClocks(measured: readonly MeasuredEvent[]) {
  const without = (recordings: string[]) => {
    const distrusted = new Set(recordings);
    const events = withResiduals(measured, distrusted);
    return { distrusted, events, wrong: wrongClocks(events, distrusted) };
  };
  const maxWrong = Math.floor(MAX_WRONG_SHARE * sightingsOf(measured).length);
  let state = without([]);
  while (state.distrusted.size < maxWrong) {
    const { distrusted, events, wrong } = state;
    const suspects = new Set([...wrong.map(({ recording }) => recording), ...suspectClocks(events)]);
    const isShown = (tried: typeof state) =>
      [...tried.distrusted].every((id) => tried.wrong.some(({ recording }) => recording === id));
    for (const recording of [...suspects].filter((id) => !distrusted.has(id)).slice(0, MAX_TRIES)) {
      const tried = without([...distrusted, recording]);
      if (!isShown(tried)) continue;
      state = tried;
      break;
    }
    if (state.distrusted === distrusted) break;
  }
  return { ...state, wrong: state.wrong.filter(({ recording }) => state.distrusted.has(recording)) };
}

function notesOn(events: readonly ComparedEvent[], counting: readonly ComparedEvent[]): string[] {
  const stations = sightingsOf(events).map(([first]) => first!.station);
  const timed = groupBy(
    counting.flatMap((event) => event.stations.filter(({ residual }) => residual)),
    ({ recording }) => recording,
  );
  const names = (some: MeasuredStation[]) => listed(some.map(({ name }) => name).sort(compareNames));
  const unplaced = stations.filter(({ path }) => !path);
  const seldom = stations.filter(({ path, recording }) => path && (timed.get(recording)?.length ?? 0) < 2);
  const usable = counting.filter((event) => event.stations.some(({ residual }) => residual)).length;
  const notes = unplaced.length > 0 ? [`Without a position, the clock of ${names(unplaced)} cannot be checked.`] : [];
  if (seldom.length === 0) return notes;
  if (usable === 0) return [...notes, `No clock was checked: that takes events that ${MIN_PICKS} stations saw.`];
  if (usable === 1) return [...notes, 'Only one event was measured, and one is never enough to blame a clock.'];
  return [...notes, `Too few arrivals were measured on ${names(seldom)} to check a clock.`];
}

/** Sets each station's arrivals against the others', over all events, and says which are late, early or reversed. */
export function compareArrivals(measured: readonly MeasuredEvent[], handPicks: readonly HandPick[] = []): Comparison {
  const picked = measured.map((one) => {
    const hands = handPicks.filter(({ event }) => event === one.event.id);
    if (hands.length === 0) return one;
    const stations = one.stations.map((station) =>
      corrected(
        station,
        hands.findLast(({ recording }) => recording === station.recording),
      ),
    );
    return { ...one, stations };
  });
  const counted = distinct(picked);
  const { events: counting, distrusted, wrong } = checkClocks(counted);
  const events = picked.map((one) => counting[counted.indexOf(one)] ?? withResiduals([one], distrusted)[0]!);
  const reversed = reversals(counting);
  const byName = (all: StationFinding[]) => all.sort((a, b) => compareNames(a.name, b.name));
  return {
    events,
    findings: byName([...wrong, ...reversed.findings]),
    unconfirmed: byName(offOnce(counting).filter(({ recording }) => !distrusted.has(recording))),
    notes: [...reversed.notes, ...notesOn(events, counting)],
  };
}
