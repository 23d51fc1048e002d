import { flushSync } from 'react-dom';
import { currentView, onTraces, toggleView } from '../core/routing/currentView';
import type { Shortcut, View } from '../core/routing/views';
import { switchClock, toggleFilters } from '../core/view/filters';
import { openFilterMenu } from '../features/filter/store';
import { showExport } from '../features/export/ExportButton';
import { goToEnd, toggleFollowing } from '../core/follow/store';
import { pickWithInput } from '../core/opening/pickers';
import { toggleListening } from '../features/listen/player';
import { addMarker, stepThroughMarkers } from '../features/markers/actions';
import { clearCursors } from '../core/view/cursors';
import { placeAtPointer } from '../features/measure/actions';
import { stepThroughFindings } from '../core/places/places';
import { foldList, toggleSides, toggleTab } from '../core/routing/panel';
import { stepCursor } from '../plot/lanes/keyboardCursor';
import { focusLane } from '../plot/lanes/laneKeys';
import { editEquations } from '../core/view/equations';
import { currentFrame } from '../core/view/frame';
import { stepPage } from '../core/view/pages';
import { panBy, setWindow, stepHistory, zoomBy } from '../core/view/navigation';
import { changeDisplay, pointAt, setHighlight, useView, WHOLE } from '../core/view/store';
import { showDialog, undo } from '../core/base/notices';
import { toggleTheme } from '../core/base/settings';
import { PANEL_TABS } from './panels';
import { unitChoices } from '../core/view/unitChoices';
import { VIEWS } from './views';
import { SCALINGS } from './WindowTools';

function next<Value>(choices: readonly { value: Value }[], value: Value): Value {
  return choices[(choices.findIndex((choice) => choice.value === value) + 1) % choices.length]?.value ?? value;
}

const pan = (direction: number) => (event: KeyboardEvent) =>
  panBy(direction * (event.shiftKey ? 1 : 0.2), event.repeat ? 'key' : undefined);
const zoom = (factor: number) => (event: KeyboardEvent) => zoomBy(factor, undefined, event.repeat ? 'key' : undefined);
const focus = (id: string) => () => document.getElementById(id)?.focus();
const search = () => {
  flushSync(() => foldList(false));
  focus('search')();
};
const laneInFocus = ({ target }: KeyboardEvent) =>
  (target as HTMLElement).matches(':focus-visible')
    ? Number((target as HTMLElement).dataset.laneSlot) || undefined
    : undefined;
const firstLane = () => focusLane(useView.getState().lanes[0]?.key);
const panelKeys = (which: RegExp) =>
  Object.fromEntries(
    PANEL_TABS.filter(({ key }) => which.test(key)).map(({ id, key }) => [key.toLowerCase(), () => toggleTab(id)]),
  );

function viewShortcut(view: View): Shortcut[] {
  const { key, title } = view;
  if (!key) return [];
  return [
    { shown: key.toUpperCase(), does: `${title}, or back to the traces`, keys: { [key]: () => toggleView(view) } },
  ];
}

export const SHORTCUTS: Record<string, readonly Shortcut[]> = {
  Time: [
    { shown: '+ −', does: 'Zoom in, out', keys: { '+': zoom(0.5), '=': zoom(0.5), '-': zoom(2), _: zoom(2) } },
    { shown: '← →', does: 'Pan; with Shift by a whole window', keys: { ArrowLeft: pan(-1), ArrowRight: pan(1) } },
    { shown: '0', does: 'Whole recording', keys: { '0': () => setWindow(WHOLE), Home: () => setWindow(WHOLE) } },
    { shown: 'End', does: 'To the newest data', keys: { End: goToEnd } },
    {
      shown: '[ ]',
      does: 'Previous, next view',
      keys: { '[': () => stepHistory('back'), ']': () => stepHistory('forward') },
    },
    { shown: 'G', does: 'Go to a typed time or range', keys: { g: focus('go-to') } },
    {
      shown: ', .',
      does: 'Move the cursor by a sample',
      keys: { ',': () => stepCursor(-1), '.': () => stepCursor(1) },
    },
    {
      shown: 'P N',
      does: 'Previous, next finding',
      keys: { p: () => stepThroughFindings(-1), n: () => stepThroughFindings(1) },
    },
    {
      shown: 'Esc',
      does: 'Clear the cursors and the highlight',
      keys: {
        Escape() {
          pointAt({ time: undefined });
          setHighlight(undefined);
          clearCursors();
        },
      },
    },
  ],
  Lanes: [
    { shown: '↑ ↓', does: 'Choose a lane', keys: { ArrowUp: firstLane, ArrowDown: firstLane } },
    { shown: 'Alt ↑ ↓', does: 'Move it; in a grid also with ← →' },
    { shown: 'Shift ↑ ↓', does: 'Make it lower, taller; with ← → narrower, wider' },
    { shown: 'M', does: 'Overlay it on the one above; with Shift, split it' },
    { shown: 'Enter', does: 'Type its limits, and other options' },
    { shown: 'I', does: 'About its channel, or an image of its group' },
    { shown: 'Del', does: 'Remove it' },
    {
      shown: 'PgUp PgDn',
      does: 'Previous, next page',
      keys: { PageUp: onTraces(() => stepPage(-1)), PageDown: onTraces(() => stepPage(1)) },
    },
    {
      shown: 'S',
      does: 'Scale each, alike, or to the same gain',
      keys: { s: onTraces(() => changeDisplay({ scaling: next(SCALINGS, useView.getState().scaling) })) },
    },
    {
      shown: 'U',
      does: 'Change units',
      keys: {
        u() {
          const { lanes, units } = useView.getState();
          changeDisplay({ units: next(unitChoices(lanes, currentFrame().recordings), units) });
        },
      },
    },
    {
      shown: 'C',
      does: "UTC, or the instrument's clock",
      keys: { c: () => switchClock(useView.getState().clock === 'utc' ? 'instrument' : 'utc') },
    },
  ],
  'Filter and measure': [
    {
      shown: 'R',
      does: 'Filter all lanes or the chosen one; with Shift, off and on',
      keys: { r: onTraces((event) => (event.shiftKey ? toggleFilters() : openFilterMenu(laneInFocus(event)))) },
    },
    {
      shown: 'A B',
      does: 'Set a measuring cursor',
      keys: { a: onTraces(() => placeAtPointer('a')), b: onTraces(() => placeAtPointer('b')) },
    },
    {
      shown: 'X',
      does: 'Mark this time; with Shift, from A to B',
      keys: { x: ({ shiftKey }) => addMarker(shiftKey ? 'span' : 'moment') },
    },
    {
      shown: 'J K',
      does: 'Previous, next marker',
      keys: { j: () => stepThroughMarkers(-1), k: () => stepThroughMarkers(1) },
    },
    {
      shown: 'D Y',
      does: 'Show or hide Measure, Markers',
      keys: panelKeys(/\D/),
    },
    { shown: 'L', does: 'Listen to the window, or stop', keys: { l: onTraces(toggleListening) } },
  ],
  Page: [
    { shown: 'O', does: 'Open a folder', keys: { o: () => pickWithInput('folder') } },
    {
      shown: 'E',
      does: 'Export; with Shift, equations',
      keys: { e: ({ shiftKey }) => (shiftKey ? editEquations() : showExport()) },
    },
    { shown: '/', does: 'Search channels; Space ticks one', keys: { '/': search } },
    { shown: '\\', does: 'Fold both side panels away, or back', keys: { '\\': toggleSides } },
    {
      shown: '1…9',
      does: 'Show or hide Summary, Findings, Channels, Files, Header, Metadata, Logs, Values, X-Y',
      keys: panelKeys(/\d/),
    },
    ...VIEWS.flatMap(viewShortcut),
    { shown: 'F', does: 'Follow growing files, or pause', keys: { f: toggleFollowing } },
    { shown: 'Ctrl Z', does: 'Undo a deletion' },
    { shown: 'T', does: 'Light or dark', keys: { t: toggleTheme } },
    { shown: '?', does: 'This sheet', keys: { '?': () => showDialog('keys') } },
  ],
  Pointer: [
    { shown: 'Wheel', does: 'Zoom, as does a pinch. With Shift, pan. Over the labels, scroll' },
    { shown: 'Drag', does: 'Zoom to a span. With Shift, or on the axis, pan. With Alt, measure' },
    { shown: 'Double-click', does: 'Whole recording' },
    { shown: 'Name', does: "Drag a lane's name to move or overlay it, and its edge to resize it" },
    { shown: 'Channel', does: 'Drag it from the list into a plot, or between two' },
  ],
};

const ALL_SHORTCUTS = Object.values(SHORTCUTS).flat();

/** The view on screen has the first say. */
function actionOf(key: string) {
  return [...(currentView().keys ?? []), ...ALL_SHORTCUTS].find(({ keys }) => keys?.[key])?.keys?.[key];
}

export function handleKey(event: KeyboardEvent): void {
  // The focus may have left a dialog, as when its control was disabled. The keys are still the dialog's.
  if (document.querySelector('dialog:modal')) return;
  const target = event.target as HTMLElement;
  // AltGr, which some keyboards need for brackets, reports both Ctrl and Alt.
  const modified = event.metaKey || event.ctrlKey !== event.altKey;
  const types = target.matches('select, textarea, input:not([type=radio], [type=checkbox])');
  if (modified && event.key === 'z' && !event.altKey && !types) {
    // The browser would undo the typing in the field last used.
    event.preventDefault();
    return undo();
  }
  if (event.defaultPrevented || modified || target.closest('[popover]')) return;
  // A menu with nothing to choose leaves the focus outside it.
  if (event.key === 'Escape' && document.querySelector(':popover-open')) return;
  if (types && event.key === 'Escape' && !(target as HTMLInputElement).value) return target.blur();
  const scrolls = /^(Arrow|Home|End|Page)/.test(event.key) && target.matches('[type=radio], .scroller');
  const action = actionOf(event.key.length === 1 ? event.key.toLowerCase() : event.key);
  if (types || scrolls || !action) return;
  event.preventDefault();
  action(event);
}
