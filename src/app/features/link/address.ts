import { create } from 'zustand';
import { attempt } from '../../../model/attempt';
import { causeOf } from '../../../model/wording';
import { useLibrary } from '../../core/library/store';
import { currentView, useChosenView } from '../../core/routing/currentView';
import { usePanel } from '../../core/routing/panel';
import { allViews } from '../../core/routing/views';
import { useView } from '../../core/view/store';
import { type Link, type LinkedRecording, linkText, parseLink } from './link';
import { currentLink, openIdsOf, showLink } from './view';

/** Keeps the address's fragment and the view in step. The path and the query are never touched. */

/** Safari refuses more than 100 changes of the address in 30 s. */
const REPLACE_INTERVAL_MS = 400;

interface Links {
  /** A link of which some recordings are not open yet. */
  awaited?: { fragment: string; link: Link; missing: LinkedRecording[] };
  /** Why the address's view could not be read. */
  problem?: string;
}

export const useLinks = create<Links>(() => ({}));

interface Seen {
  fragment: string;
  /** All that makes a new step of the history when it changes. */
  step: string;
  /** A gesture changes the window many times, but this only once. */
  past?: unknown;
}

let seen: Seen = { fragment: '', step: '' };
let isLookDue = false;
let unwritten: string | undefined;
let resting: ReturnType<typeof setTimeout> | undefined;

function see(): Seen {
  const link = currentLink();
  const { mainOf, past } = useView.getState();
  if (!link) return { fragment: '', step: '', past };
  // What the scan finds, a lane's size and a view's own zoom only amend the present step.
  const lanes = mainOf ?? link.lanes.map((lane) => ({ ...lane, height: 0, width: 0 }));
  const zoom = [currentView().settings?.zoom].flat();
  const viewSettings = Object.entries(link.viewSettings ?? {}).filter(([name]) => !zoom.includes(name));
  const step = JSON.stringify({ ...link, recordings: link.recordings[0]!.id, lanes, window: undefined, viewSettings });
  return { fragment: linkText(link), step, past };
}

export function addressWith(fragment: string): string {
  return location.href.replace(/#.*/s, '') + fragment;
}

function write(how: 'pushState' | 'replaceState', fragment: string): void {
  // A browser may refuse a long address, or many in a row. Share does not depend on it.
  attempt(() => history[how](null, '', addressWith(fragment)));
}

function flush(): void {
  if (unwritten !== undefined) write('replaceState', unwritten);
  unwritten = undefined;
}

function replaceSoon(): void {
  if (resting || unwritten === undefined) return;
  flush();
  resting = setTimeout(() => {
    resting = undefined;
    replaceSoon();
  }, REPLACE_INTERVAL_MS);
}

function look(): void {
  isLookDue = false;
  if (useLibrary.getState().opening) return;
  const before = seen;
  seen = see();
  if (seen.fragment === before.fragment) return;
  // The first view takes the place of the empty page, which could not be brought back without closing the cards.
  if ((seen.step !== before.step || seen.past !== before.past) && (unwritten ?? location.hash) !== '') {
    flush();
    write('pushState', seen.fragment);
  } else if (location.hash !== useLinks.getState().awaited?.fragment) {
    unwritten = seen.fragment;
    replaceSoon();
  }
}

/** One action may change several stores, and is one step. */
function lookSoon(): void {
  if (!isLookDue) setTimeout(look);
  isLookDue = true;
}

/** Shows the awaited link again whenever one more of its recordings has been opened. */
function meetAwaited(): void {
  const { awaited } = useLinks.getState();
  if (!awaited || useLibrary.getState().opening) return;
  const open = openIdsOf(awaited.link);
  const missing = awaited.link.recordings.filter(({ id }) => !open.has(id));
  if (missing.length === awaited.missing.length) return;
  useLinks.setState({ awaited: missing.length > 0 ? { ...awaited, missing } : undefined });
  if (missing.length > awaited.missing.length) return;
  showLink(awaited.link);
  if (location.hash === awaited.fragment) seen = see();
}

function readAddress(): void {
  const fragment = location.hash;
  unwritten = undefined;
  try {
    const link = parseLink(fragment);
    useLinks.setState({ awaited: link && { fragment, link, missing: link.recordings }, problem: undefined });
  } catch (error) {
    useLinks.setState({ awaited: undefined, problem: causeOf(error) });
  }
  meetAwaited();
}

/** Gives up the address's link, and puts what is on screen in its place. */
export function dismissLink(): void {
  useLinks.setState({ awaited: undefined, problem: undefined });
  seen = see();
  write('replaceState', seen.fragment);
}

export function startLinks(): void {
  readAddress();
  addEventListener('popstate', readAddress);
  const settings = allViews().flatMap((view) => view.settings?.store ?? []);
  for (const store of [useView, usePanel, useChosenView, ...settings]) store.subscribe(lookSoon);
  useLibrary.subscribe(({ recordings, opening }, before) => {
    if (recordings === before.recordings && opening === before.opening) return;
    meetAwaited();
    lookSoon();
  });
}
