import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { undo } from '../../../src/app/core/base/notices';
import { eventsToSave, mergeEvents } from '../../../src/app/core/events/files';
import { addEvents, deleteList, useEvents } from '../../../src/app/core/events/lists';
import { correctPick, handPicksOf, keepPicks, resetPicks, usePicks } from '../../../src/app/core/events/picks';
import { parseDraft } from '../../../src/app/core/events/typing';
import { campaignFile, parseCampaignEvents } from '../../../src/health/campaignFile';
import { checkedEvent } from '../../../src/model/event';
import { isRecorded, rankEvents } from '../../../src/model/eventRanking';
import { EventListSchema, MAX_KEPT_EVENTS } from '../../../src/model/keptEvents';
import { parseAs } from '../../../src/model/schema';

vi.mock('../../../src/app/core/engine/client', () => ({}));
vi.mock('../../../src/app/core/base/settings', () => ({}));
vi.mock('../../../src/app/core/events/database', () => ({ editStoredList: async () => undefined }));

const stored = (name) => readFileSync(`test/fixtures/stored/${name}`, 'utf8');
const picks = () => [...usePicks.getState().picks.values()];
const PICK = JSON.parse(stored('pick-1.json'));
const KEY = `tracedrop.pick.${PICK.event}.${PICK.recording}`;
const [EVENT] = JSON.parse(stored('events-1.json')).events;
const card = (skewUs = 0, id = PICK.recording) => ({ id, correction: [{ from: 0, to: skewUs, scale: 1 }] });

let storage;

beforeEach(() => {
  storage = Object.create({
    getItem: (key) => storage[key] ?? null,
    setItem: (key, value) => (storage[key] = value),
    removeItem: (key) => Reflect.deleteProperty(storage, key),
  });
  vi.stubGlobal('localStorage', storage);
  vi.stubGlobal('addEventListener', () => {});
  useEvents.setState(useEvents.getInitialState());
  usePicks.setState(usePicks.getInitialState());
});

afterEach(() => vi.unstubAllGlobals());

test('a list, a pick and a campaign with both open whole', () => {
  const { version: _, ...list } = JSON.parse(stored('events-1.json'));
  expect(parseAs(EventListSchema, list)).toEqual(list);
  storage[KEY] = stored('pick-1.json');
  keepPicks();
  expect({ version: 1, ...picks()[0] }).toEqual(PICK);
  mergeEvents(parseCampaignEvents(stored('campaign-3-events.json')));
  expect(JSON.parse(campaignFile([], [], eventsToSave()))).toEqual(JSON.parse(stored('campaign-3-events.json')));
  expect(parseCampaignEvents(stored('campaign-2.json'))).toEqual({ lists: [], picks: [] });
  expect(() => parseCampaignEvents(stored('campaign-3-events.json').replace(':54.62', ':154.62'))).toThrow('latitude');
});

test('a pick by hand stays with its samples when a skew is typed, and serves a copy of the card', () => {
  correctPick(EVENT, card(), { time: 5e6 });
  correctPick(EVENT, card(), { polarity: 1 });
  const copy = card(-1e6, `${PICK.recording}-copy2`);
  expect(handPicksOf(picks(), [copy, card(0, 'other')])).toEqual([
    { event: EVENT.id, recording: copy.id, time: 4e6, polarity: 1 },
  ]);
  correctPick(EVENT, copy, { time: 4.5e6 });
  expect(JSON.parse(storage[KEY]).time).toBe(5.5e6);
});

test('a pick from a newer release is not overwritten', () => {
  const newer = (storage[KEY] = JSON.stringify({ ...PICK, version: 2 }));
  correctPick(EVENT, card(), { time: 1 });
  resetPicks(picks());
  expect(storage[KEY]).toBe(newer);
});

test('of two corrections a merge keeps the later, and can be undone', () => {
  const theirs = parseCampaignEvents(stored('campaign-3-events.json'));
  const [older, newer] = theirs.picks.map((pick, i) => ({
    ...pick,
    time: 7,
    changedAt: pick.changedAt + (i ? 1 : -1),
  }));
  mergeEvents({ lists: [], picks: [older, newer] });
  const outcome = mergeEvents(theirs);
  expect(picks()).toEqual([theirs.picks[0], newer]);
  expect(outcome.text).toMatch(/1 event added.*later ones replaced 1.*overrule 1/);
  outcome.undo();
  expect(picks()).toEqual([newer, older]);
  expect(useEvents.getState().events).toEqual([]);
});

test('events are added once, within a limit, and a deleted list comes back', () => {
  const list = addEvents({ name: 'a.csv', events: [EVENT, EVENT] });
  expect([list.events, addEvents({ name: 'b.csv', events: [EVENT] }).events]).toEqual([[EVENT], []]);
  const many = Array.from({ length: MAX_KEPT_EVENTS }, (_, i) => ({ ...EVENT, id: String(i) }));
  expect(() => addEvents({ name: 'c.csv', events: many })).toThrow('no more than 100,000 events');
  deleteList(list);
  expect(useEvents.getState().lists).toEqual([]);
  undo();
  expect(useEvents.getState().lists).toEqual([list]);
});

test('a typed event takes a time of day within the recorded time, and each slip is named', () => {
  const recorded = { start: EVENT.time - 3600e6, end: EVENT.time + 3600e6 };
  const draft = {
    time: '13:12:00.25',
    position: `54°37.2' N 30°18.6' W`,
    depthKm: '8',
    magnitude: '3,9',
    place: ' Ridge,  north',
  };
  expect(parseDraft(draft, recorded).event).toMatchObject({
    id: EVENT.id,
    time: EVENT.time,
    magnitude: 3.9,
    place: EVENT.place,
  });
  const { event, problems } = parseDraft({ ...draft, time: 'noon', depthKm: '8000' }, recorded);
  expect([event, Object.keys(problems).filter((key) => problems[key])]).toEqual([undefined, ['time', 'depthKm']]);
});

test('a small event nearby ranks above a large one far off, and a recording may begin after the origin', () => {
  const at = (latitude, magnitude) => checkedEvent({ time: 0, latitude, longitude: 179.9, magnitude });
  const stations = [
    { latitude: -40, longitude: 0 },
    { latitude: 0, longitude: -179.9 },
  ];
  const ranked = rankEvents([at(60, 4), at(60, 6.5), at(0.1, 3)], stations);
  expect(ranked.map(({ event, visibility }) => [event.magnitude, visibility > 0])).toEqual([
    [3, true],
    [6.5, true],
    [4, false],
  ]);
  expect(ranked.map((one) => isRecorded(one, [{ start: 540e6, end: 900e6 }]))).toEqual([false, true, true]);
  expect(isRecorded(ranked[0], [{ start: -2, end: -1 }])).toBe(false);
});
