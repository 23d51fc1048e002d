import { create } from 'zustand';
import { parseNumber } from '../../../io/typed/number';
import { parsePosition } from '../../../io/typed/position';
import { checkedEvent, MAX_DEPTH_KM, type SeismicEvent } from '../../../model/event';
import { middleOf, plainTime, type Span, unite } from '../../../model/time';
import { offerUndo } from '../base/notices';
import { showView } from '../routing/currentView';
import { parseTypedSpan } from '../view/typedTime';
import { addEvents, removeEvents, takeEvent, TYPED_LIST } from './lists';
import { putPicks, usePicks } from './picks';
import { chooseEvent, openStations, SECTION } from './shown';

/** An event that is being typed. What was typed stays when the dialog is closed. */

export type Draft = Record<'time' | 'position' | 'depthKm' | 'magnitude' | 'place', string>;

const BLANK: Draft = { time: '', position: '', depthKm: '', magnitude: '', place: '' };

/** `changing` is the event that it will replace. */
export const useTyping = create<{ isOpen: boolean; draft: Draft; changing?: SeismicEvent }>(() => ({
  isOpen: false,
  draft: BLANK,
}));

/** A `time` in UTC is proposed as the origin. */
export function typeEvent(time?: number): void {
  const { draft: last, changing } = useTyping.getState();
  const draft = { ...(changing ? BLANK : last), ...(time !== undefined && { time: plainTime(time) }) };
  useTyping.setState({ isOpen: true, draft, changing: undefined });
  showView(SECTION);
}

export function editEvent(event: SeismicEvent): void {
  const { time, latitude, longitude, depthKm = '', magnitude = '', place = '' } = event;
  const position = `${latitude}, ${longitude}`;
  const draft = { time: plainTime(time), position, depthKm: String(depthKm), magnitude: String(magnitude), place };
  useTyping.setState(
    useTyping.getState().changing === event ? { isOpen: true } : { isOpen: true, draft, changing: event },
  );
}

export function changeDraft(change: Partial<Draft>): void {
  useTyping.setState(({ draft }) => ({ draft: { ...draft, ...change } }));
}

export function closeTyping(): void {
  useTyping.setState({ isOpen: false });
}

/** The event, or what is wrong with each field. A time of day alone is sought within `recorded`. */
export function parseDraft(draft: Draft, recorded: Span): { event?: SeismicEvent; problems: Partial<Draft> } {
  const optional = (text: string, min: number, max: number, problem: string) => {
    const { value = NaN } = parseNumber(text, 'decimal');
    return text.trim() === '' ? {} : value >= min && value <= max ? { value } : { problem };
  };
  const time = parseTypedSpan(draft.time, 'time', middleOf(recorded), recorded);
  const position = parsePosition(draft.position);
  const depthKm = optional(draft.depthKm, -10, MAX_DEPTH_KM, `Type a depth of up to ${MAX_DEPTH_KM} km, or nothing.`);
  const magnitude = optional(draft.magnitude, -10, 10, 'Type a magnitude such as 4.5, or nothing.');
  const problems = {
    time: time.problem && time.problem.replace(/, or two with.*/, '.'),
    position: position.problem,
    depthKm: depthKm.problem,
    magnitude: magnitude.problem,
  };
  if (!time.value || Object.values(problems).some(Boolean)) return { problems };
  const sizes = { depthKm: depthKm.value, magnitude: magnitude.value };
  return { event: checkedEvent({ time: time.value.start, ...position.value, ...sizes, place: draft.place }), problems };
}

/** The picks of an event that is changed go with it. */
function replace(old: SeismicEvent, event: SeismicEvent): void {
  const gone = takeEvent(old);
  const added = addEvents({ name: TYPED_LIST, events: [event] });
  const picks = [...usePicks.getState().picks.values()].filter((pick) => pick.event === old.id);
  putPicks(picks.map((pick) => ({ ...pick, event: event.id })));
  offerUndo('The event was changed.', () => {
    removeEvents(added);
    gone.forEach(addEvents);
    chooseEvent(old);
    return 'The event is as it was.';
  });
}

/** Keeps and shows the typed event, or gives what is wrong with it. */
export function submitDraft(): Partial<Draft> {
  const { draft, changing } = useTyping.getState();
  const recorded = openStations().spans.reduce<Span | undefined>(unite, undefined) ?? { start: 0, end: 0 };
  const { event, problems } = parseDraft(draft, recorded);
  if (!event) return problems;
  if (changing) replace(changing, event);
  else addEvents({ name: TYPED_LIST, events: [event] });
  chooseEvent(event);
  useTyping.setState({ isOpen: false, draft: BLANK, changing: undefined });
  return {};
}
