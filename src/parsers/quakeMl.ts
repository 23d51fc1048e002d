import { SaxesParser } from 'saxes';
import { MAX_EVENTS, tooManyEvents } from '../io/typed/eventTable';
import { parseTimeParts, timeOf } from '../io/typed/time';
import { checkedEvent, type ListedEvents, type SeismicEvent } from '../model/event';
import { counted, plainCount } from '../model/wording';
import { BARE_AMPERSAND, numberIn } from './responses/values';

/** QuakeML 1.2: of each event, the preferred origin and magnitude. */

/** The schema nests 9 deep. */
const MAX_DEPTH = 64;
const MAX_ERRORS = 100;
const PARTS = new Set(['origin', 'magnitude', 'description']);

/** An event, or one of its `PARTS`: the texts in it by their paths, such as `time/value`. */
interface Part {
  name: string;
  id?: string;
  texts: Map<string, string>;
}

function preferred(event: Part, parts: readonly Part[], name: string, reference: string) {
  const all = parts.filter((part) => part.name === name);
  const wanted = event.texts.get(reference)?.trim();
  return (all.find(({ id }) => wanted && id === wanted) ?? all[0])?.texts;
}

function eventOf(event: Part, parts: readonly Part[]): SeismicEvent | undefined {
  const origin = preferred(event, parts, 'origin', 'preferredOriginID');
  const time = parseTimeParts(origin?.get('time/value')?.trim() ?? '', 'day');
  return checkedEvent({
    time: time && timeOf(time),
    latitude: numberIn(origin?.get('latitude/value')),
    longitude: numberIn(origin?.get('longitude/value')),
    depthKm: (numberIn(origin?.get('depth/value')) ?? NaN) / 1000,
    magnitude: numberIn(preferred(event, parts, 'magnitude', 'preferredMagnitudeID')?.get('mag/value')),
    place: parts.find(({ name }) => name === 'description')?.texts.get('text') ?? origin?.get('region'),
  });
}

/** Only one event's elements are held at a time. An event with broken XML in it is left out. */
export function readQuakeMl(text: string): ListedEvents {
  const events: SeismicEvent[] = [];
  const parser = new SaxesParser();
  const state = { errors: 0, unplaced: 0, damage: '', isAtEnd: false };
  const path: string[] = [];
  /** The event that is being read, which is `path[depth - 1]`. */
  let open: { event: Part; parts: Part[]; depth: number; errors: number } | undefined;
  const stop = new Error();
  const addText = (piece: string) => {
    if (!open || path.length > open.depth + 3) return;
    const isInPart = PARTS.has(path[open.depth] ?? '');
    const { texts } = isInPart ? open.parts.at(-1)! : open.event;
    const key = path.slice(open.depth + Number(isInPart)).join('/');
    if (isInPart || path.length === open.depth + 1) texts.set(key, (texts.get(key) ?? '') + piece);
  };
  parser.on('error', () => {
    state.damage ||= `${state.isAtEnd ? 'it is cut short' : 'its XML is broken'} at line ${plainCount(parser.line)}`;
    if (++state.errors > MAX_ERRORS) throw stop;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name: full, attributes }) => {
    const name = full.slice(full.indexOf(':') + 1);
    const part: Part = { name, id: attributes.publicID?.trim(), texts: new Map() };
    if (path.push(name) > MAX_DEPTH) throw new Error(`its XML is nested deeper than the limit of ${MAX_DEPTH}`);
    if (!open && name === 'event') open = { event: part, parts: [], depth: path.length, errors: state.errors };
    else if (open && path.length === open.depth + 1 && PARTS.has(name)) open.parts.push(part);
  });
  parser.on('closetag', () => {
    path.pop();
    if (!open || path.length >= open.depth) return;
    // Agencies withdraw an event by giving it this type.
    const counts = state.errors === open.errors && open.event.texts.get('type')?.trim() !== 'not existing';
    const event = counts ? eventOf(open.event, open.parts) : undefined;
    if (event && events.push(event) > MAX_EVENTS) throw tooManyEvents();
    if (counts && !event) state.unplaced += 1;
    open = undefined;
  });
  try {
    parser.write(text.trimStart().replace(BARE_AMPERSAND, '&amp;'));
    state.isAtEnd = true;
    parser.close();
  } catch (error) {
    if (error !== stop) throw error;
  }
  const { damage, unplaced } = state;
  if (events.length === 0)
    throw new Error(damage || (unplaced > 0 ? 'no event in it has a time and a place' : 'it lists no event'));
  const notes = [
    damage && `Some may be missing, since ${damage}.`,
    unplaced > 0 && `Left out for lack of a time or place: ${counted(unplaced, 'event')}.`,
  ];
  return { events, notes: notes.flatMap((note) => note || []) };
}
