import { attempt } from '../../../model/attempt';
import type { ChannelRef } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { definitionText, type Equation, parseDefinition } from '../../../model/equation/equation';
import type { LaneLook } from '../../../model/lane';
import { FIRST_PAGE, type Layout } from '../../../model/layout';
import type { Span } from '../../../model/time';
import type { ViewState } from '../../../model/viewState';
import { contentIdOf, takeId } from '../../../model/visit';
import { parseLayout } from '../../core/layout/layout';
import { findView, TRACES } from '../../core/routing/views';
import { checkViewState } from '../../core/routing/viewState';
import type { ViewWindow } from '../../core/view/store';
import { escaped, unescaped } from './escapes';
import { parseSettings, settingsText } from './settings';

/** A view as a URL's fragment. Links are kept for ever: see docs/sharing.md before changing it. */

const VERSION = '1';
/** About what a browser takes in an address. */
const MAX_CHARACTERS = 2_000_000;
const MAX_RECORDINGS = 1000;
const HEIGHTS = { least: 0.01, most: 100 };
/** Beyond the year 9000 there is no date to show, and a shorter window would have no ticks that a double tells apart. */
const WINDOWS = { farthest: 2.2e17, shortest: 1e-6, shortestShare: 2 ** -50 };
const NO_TAB = 'none';

export interface LinkedRecording {
  /** What the link's channels call it. Only its content id is written. */
  id: string;
  /** Its time, where the id alone may mean another. */
  visit?: Span;
  /** Only to say what to drop. */
  name: string;
  /** The channel that tells the time. */
  time?: string;
  /** The format, if it is a built-in sample. */
  sample?: string;
}

export interface Link extends ViewState {
  /** The panel is about the first. */
  recordings: LinkedRecording[];
  /** Absent for plain lanes. */
  pages?: { name: string; columns: number; shown?: true }[];
  /** Of all pages. `page` is an index into `pages`. */
  lanes: (LaneLook & { channels: ChannelRef[]; page?: number })[];
  /** Those that its channels need. */
  equations?: Equation[];
  /** What a layout sets for all lanes. */
  show: Pick<Layout, 'units' | 'clock' | 'scaling' | 'filter'>;
  window: ViewWindow;
  /** Absent while the panel is folded away. */
  tab?: string;
  isListFolded?: true;
}

export const roundedHeight = (height: number): number => Number(height.toPrecision(3));

function withSettings(text: string, settings: object): string {
  return [text, settingsText(settings)].filter(Boolean).join(';');
}

/** With its `#`. */
export function linkText(link: Link): string {
  const { recordings, pages, lanes, show, view, viewSettings, viewChannels = {}, tab } = link;
  const { kind, ...window } = link.window;
  const numbers = new Map(recordings.map(({ id }, i) => [id, i === 0 ? '' : `${i + 1}/`]));
  const refsText = (refs: ChannelRef[]) =>
    refs.map(({ recording, channel }) => `${numbers.get(recording)}${escaped(channel)}`).join();
  const laneText = ({ channels, height, page: _, ...look }: Link['lanes'][number]) =>
    `lane=${withSettings(refsText(channels), { height: height === 1 ? undefined : roundedHeight(height), ...look })}`;
  const parts = [
    `v=${VERSION}`,
    ...recordings.flatMap(({ id, name, time, sample, visit }) => [
      ...Object.entries({ recording: contentIdOf(id), name, time, sample }).map(
        ([key, text]) => text && `${key}=${escaped(text)}`,
      ),
      visit && `visit=${settingsText(visit)}`,
    ]),
    ...(link.equations ?? []).map((equation) => `define=${escaped(definitionText(equation))}`),
    ...(pages?.flatMap(({ name, columns, shown }, i) => [
      `page=${withSettings(escaped(name), { columns: columns > 1 ? columns : undefined, shown })}`,
      ...lanes.filter(({ page }) => page === i).map(laneText),
    ]) ?? lanes.map(laneText)),
    kind !== 'whole' && `window=${settingsText(window)}`,
    `show=${settingsText(show)}`,
    view !== TRACES && `view=${view}`,
    viewSettings && `${view}=${settingsText(viewSettings)}`,
    ...Object.entries(viewChannels).map(([name, refs]) => `${name}=${refsText(refs)}`),
    link.isListFolded && 'list=none',
    // Last, so that a link that was cut short is known by its absence.
    `tab=${tab ?? NO_TAB}`,
  ];
  return `#${parts.filter(Boolean).join('&')}`;
}

/** Undefined for a fragment that is no view. A view is read whole, or an Error says what is wrong with it. */
export function parseLink(fragment: string): Link | undefined {
  const [, version] = /^#v=([^&]*)/.exec(fragment) ?? [];
  if (version === undefined) return undefined;
  if (version !== VERSION)
    throw new Error(Number(version) > Number(VERSION) ? 'it is from a newer Tracedrop' : 'it states no known version');
  if (fragment.length > MAX_CHARACTERS) throw new Error('it is over 2 million characters long');
  const parts = fragment.split('&').map((part) => cut(part, '='));
  const byKey = groupBy(parts, ([key]) => key);
  const last = (key: string) => byKey.get(key)?.at(-1)?.[1];
  const tab = last('tab');
  if (!tab) throw new Error('its end is missing, as when a mail program breaks a long line');

  const recordings = parseRecordings(parts);
  const given = parsePages(parts);
  const { pages, equations, units, clock, scaling, filter } = parseLayout({
    units: 'physical',
    clock: 'utc',
    scaling: 'own',
    ...parseSettings(last('show')),
    name: 'link',
    pages: given.map(({ name, settings, lanes }) => ({
      name,
      columns: settings.columns,
      lanes: lanes.map(([, look]) => ({ height: 1, ...parseSettings(look), channels: [] })),
    })),
    board: [],
    equations: byKey.get('define')?.map(([, text]) => parseEquation(text)),
    view: undefined,
    page: undefined,
  });
  const hasPages = byKey.has('page');
  const lanes = pages.flatMap((one, page) =>
    one.lanes.map((lane, i) => ({
      ...lane,
      channels: parseRefs(new Set(given[page]!.lanes[i]![0].split(',')), recordings),
      page: hasPages ? page : undefined,
    })),
  );
  if (lanes.some(({ height }) => height < HEIGHTS.least || height > HEIGHTS.most))
    throw new Error(`height should be from ${HEIGHTS.least} to ${HEIGHTS.most}`);
  return {
    recordings,
    pages: hasPages
      ? pages.map(({ name, columns }, i) => ({ name, columns, shown: given[i]!.settings.shown === true || undefined }))
      : undefined,
    lanes,
    equations,
    show: { units, clock, scaling, filter },
    window: parseWindow(last('window')),
    ...parseView(last, recordings),
    tab: tab === NO_TAB ? undefined : tab,
    isListFolded: last('list') === 'none' || undefined,
  };
}

function cut(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

/** Each lane is on the page that is named before it, or else on the first. */
function parsePages(parts: readonly [string, string][]) {
  const pages = [{ name: FIRST_PAGE.name, settings: parseSettings(), lanes: [] as [string, string][] }];
  let named = 0;
  for (const [key, text] of parts) {
    const [own, settings] = cut(text, ';');
    if (key === 'lane') pages.at(-1)!.lanes.push([own, settings]);
    if (key !== 'page') continue;
    pages[named] = { name: unescaped(own), settings: parseSettings(settings), lanes: pages[named]?.lanes ?? [] };
    named += 1;
  }
  return pages;
}

function parseRecordings(parts: readonly [string, string][]): LinkedRecording[] {
  const recordings: LinkedRecording[] = [];
  for (const [key, text] of parts) {
    if (key === 'recording' && text) recordings.push({ id: unescaped(text), name: unescaped(text) });
    const latest = recordings.at(-1);
    if (latest && text && (key === 'name' || key === 'time' || key === 'sample')) latest[key] = unescaped(text);
    if (latest && key === 'visit') latest.visit = parseVisit(text);
  }
  if (recordings.length === 0) throw new Error('it names no recording');
  if (recordings.length > MAX_RECORDINGS) throw new Error(`it names over ${MAX_RECORDINGS} recordings`);
  const taken = new Set<string>();
  return recordings.map((recording) => {
    if (taken.has(recording.id) && !recording.visit) throw new Error('it names a recording twice');
    return { ...recording, id: takeId(recording.id, taken) };
  });
}

function parseEquation(text: string): Equation {
  const equation = attempt(() => parseDefinition(unescaped(text)));
  if (!equation) throw new Error(`“${text.slice(0, 40)}” is no equation`);
  return equation;
}

function parseVisit(text: string): Span {
  const { start, end } = parseSettings(text);
  if (typeof start === 'number' && typeof end === 'number' && start <= end) return { start, end };
  throw new Error('a visit should have a start and an end');
}

function parseRefs(items: Iterable<string>, recordings: readonly LinkedRecording[]): ChannelRef[] {
  return Array.from(items, (item) => {
    const [, number = '1', channel = ''] = /^(?:(\d+)\/)?(.*)$/s.exec(item) ?? [];
    const recording = recordings[Number(number) - 1]?.id;
    if (!recording || !channel) throw new Error(`“${item.slice(0, 40)}” is no channel of the recordings that it names`);
    return { recording, channel: unescaped(channel) };
  });
}

/** A view's settings stand under its id, and each group of its channels under that group's name. */
function parseView(partOf: (key: string) => string | undefined, recordings: readonly LinkedRecording[]): ViewState {
  const view = partOf('view') || TRACES;
  const settings = findView(view)?.settings;
  if (!settings) return { view };
  const groups = Object.keys(settings.channels ?? {}).flatMap((name) => {
    const text = partOf(name);
    return text === undefined ? [] : [[name, parseRefs(text.split(','), recordings)] as const];
  });
  return checkViewState({ view, viewSettings: parseSettings(partOf(view)), viewChannels: Object.fromEntries(groups) });
}

function parseWindow(text: string | undefined): ViewWindow {
  if (text === undefined) return { kind: 'whole' };
  const { axis, start, end, length } = parseSettings(text);
  if (axis !== 'time' && axis !== 'frames') throw new Error('axis should be one of time, frames');
  const canShow = (from: number, to: number) => {
    const far = Math.max(Math.abs(from), Math.abs(to));
    return far <= WINDOWS.farthest && to - from >= Math.max(WINDOWS.shortest, far * WINDOWS.shortestShare);
  };
  if (typeof start === 'number' && typeof end === 'number' && canShow(start, end))
    return { kind: 'fixed', axis, start, end };
  if (typeof length === 'number' && canShow(0, length) && (axis === 'frames' || length >= 1))
    return { kind: 'tail', axis, length };
  throw new Error('its window is empty or out of range');
}
