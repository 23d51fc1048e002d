import { lengthOf } from '../../../model/time';
import { changeSection, chooseStation, componentsOf, openStations, settingsInUse } from '../../core/events/shown';
import type { Shortcut } from '../../core/routing/views';
import { stepThroughEvents } from './order';
import {
  anchorOf,
  chosenRow,
  nudgePick,
  onChosen,
  pickAtPointer,
  resetOrRemove,
  showTraces,
  stepThroughStations,
  turnPolarity,
} from './picking';
import { changeGain, panTime, showAll, shownPart, zoomTime } from './screen';

/** Around the chosen station's pick while that is in view, so that it stays there. */
export function zoomAroundPick(factor: number): void {
  const [row, { window }] = [chosenRow(), shownPart()];
  const share = row && window ? (anchorOf(row) - window.start) / lengthOf(window) : NaN;
  zoomTime(factor, share >= 0 && share <= 1 ? share : 0.5);
}

export function reduceBy(reduction: number | 'P' | undefined): void {
  changeSection({ reduction, window: undefined });
}

function nextComponent(): void {
  const components = componentsOf(openStations().recordings);
  changeSection({ component: components[(components.indexOf(settingsInUse().component) + 1) % components.length] });
}

const zoom = (factor: number) => () => zoomAroundPick(factor);
const pan = (direction: number) => (event: KeyboardEvent) => panTime(direction * (event.shiftKey ? 1 : 0.2));
const nudge = (direction: number) => (event: KeyboardEvent) =>
  onChosen((row) => nudgePick(row, direction * (event.shiftKey ? 10 : 1)));
const upOrDown = (direction: 1 | -1) => (event: KeyboardEvent) =>
  event.shiftKey ? changeGain(2 ** -direction) : stepThroughStations(direction);
const reset = () => onChosen(resetOrRemove);

export const SECTION_KEYS: Shortcut[] = [
  {
    shown: 'J K',
    does: 'Previous, next event',
    keys: { j: () => stepThroughEvents(-1), k: () => stepThroughEvents(1) },
  },
  { shown: '+ −', does: 'Zoom in, out', keys: { '+': zoom(0.5), '=': zoom(0.5), '-': zoom(2), _: zoom(2) } },
  {
    shown: '← → 0',
    does: 'Pan; show all',
    keys: { ArrowLeft: pan(-1), ArrowRight: pan(1), '0': showAll, Home: showAll },
  },
  {
    shown: '↑ ↓',
    does: 'Choose a station; with Shift, more or less gain',
    keys: { ArrowUp: upOrDown(-1), ArrowDown: upOrDown(1), Escape: () => chooseStation(undefined) },
  },
  {
    shown: ', .',
    does: 'Move its pick; with Shift, ten times as far',
    // What Shift makes of these keys depends on the keyboard.
    keys: { ',': nudge(-1), '<': nudge(-1), ';': nudge(-1), '.': nudge(1), '>': nudge(1), ':': nudge(1) },
  },
  { shown: 'X', does: 'Pick at the pointer', keys: { x: pickAtPointer } },
  { shown: 'P', does: 'First motion up, down, not clear', keys: { p: () => onChosen(turnPolarity) } },
  { shown: 'Del', does: 'Reset the pick, or take a measured one away', keys: { Delete: reset, Backspace: reset } },
  { shown: 'G', does: 'Go to its traces', keys: { g: () => onChosen(showTraces) } },
  { shown: 'C', does: 'Next component', keys: { c: nextComponent } },
  {
    shown: 'S',
    does: 'Scale each, or all alike',
    keys: { s: () => changeSection({ scale: settingsInUse().scale === 'each' ? 'alike' : 'each' }) },
  },
  {
    shown: 'A',
    does: 'Align on the expected P, or not',
    keys: { a: () => reduceBy(settingsInUse().reduction === 'P' ? undefined : 'P') },
  },
  { shown: 'Wheel', does: 'Zoom in time, and beside the plot in distance. With Shift, pan' },
  { shown: 'Drag', does: 'Move a pick, or zoom to a span or a box. With Shift, or on an axis, pan' },
  { shown: 'Click', does: 'Choose a station. With Alt, pick there. Twice, show all' },
];
