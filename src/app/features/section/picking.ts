import { pickX } from '../../../export/section/draw';
import { type Row, secondsOf } from '../../../export/section/figure';
import type { HandPick } from '../../../model/arrivals';
import { roundStep } from '../../../model/steps';
import { lengthOf, middleOf, SECOND_US } from '../../../model/time';
import { notify } from '../../core/base/notices';
import { addEvents, SAMPLE_LIST, TYPED_LIST } from '../../core/events/lists';
import { correctPick, keptPickOf, resetPicks } from '../../core/events/picks';
import { chooseStation, useChosenStation } from '../../core/events/shown';
import { useSamples } from '../../core/library/samples';
import { findRecording } from '../../core/library/store';
import { plot } from '../../core/places/places';
import { showView } from '../../core/routing/currentView';
import { selectRecording } from '../../core/routing/panel';
import { TRACES } from '../../core/routing/views';
import { setClock, showSpan } from '../../core/view/navigation';
import { moved, screen, showPart, shownPart } from './screen';

/** What can be done with the chosen station. */

const GRIP_PX = 6;

export function chosenRow(): Row | undefined {
  return screen.plot?.layout.rows.find(({ trace }) => trace.recording === useChosenStation.getState().id);
}

/** Runs an action on the chosen station, or says how to choose one. */
export function onChosen(action: (row: Row) => void): void {
  const row = chosenRow();
  if (row) action(row);
  else notify('Choose a station first: click its trace, or press ↓.');
}

/** Over the labels it goes by those, since they may stand apart from their traces. Of traces that overlap, the chosen one wins. */
export function rowAt({ x, y }: { x: number; y: number }): Row | undefined {
  if (!screen.plot) return undefined;
  const { plot: box, rows, reachPx } = screen.plot.layout;
  const isOnLabels = x > box.left + box.width;
  const chosen = chosenRow();
  const gap = (row: Row) =>
    isOnLabels ? Math.abs((row.labelY ?? Infinity) - y) : Math.abs(row.y - y) - (row === chosen ? reachPx / 4 : 0);
  return rows.toSorted((a, b) => gap(a) - gap(b))[0];
}

export function isOnPick(row: Row | undefined, { x, y }: { x: number; y: number }): boolean {
  if (!row || !screen.plot) return false;
  const { section, layout } = screen.plot;
  return Math.abs((pickX(section, layout, row) ?? Infinity) - x) <= GRIP_PX && Math.abs(row.y - y) <= layout.reachPx;
}

export function stepThroughStations(direction: 1 | -1): void {
  if (!screen.plot) return;
  const { rows, plot: box } = screen.plot.layout;
  const at = rows.findIndex((row) => row === chosenRow());
  const next = at < 0 ? rows.at(direction > 0 ? 0 : -1) : rows[at + direction];
  if (!next) return;
  chooseStation(next.trace.recording);
  const share = (next.y - box.top) / box.height;
  if (share < 0.05 || share > 0.95) showPart({ part: moved(shownPart().part, share - 0.5) });
}

export function correct({ trace }: Row, change: Pick<HandPick, 'time' | 'polarity'>): void {
  const [recording, event] = [findRecording(trace.recording), screen.plot?.section.event];
  if (!recording || !event) return;
  // An event that came by a link must be kept too, or its picks could not be found again.
  addEvents({ name: useSamples.getState().ids.has(recording.id) ? SAMPLE_LIST : TYPED_LIST, events: [event] });
  correctPick(event, recording, change);
}

function timeAt({ trace }: Row, seconds: number): number {
  return screen.plot!.section.event.time + Math.round((seconds + trace.shift) * 1000) * 1000;
}

export function pickAt(row: Row, x: number): void {
  const { plot: box, secondsAt } = screen.plot!.layout;
  chooseStation(row.trace.recording);
  correct(row, { time: timeAt(row, secondsAt(Math.max(box.left, Math.min(box.left + box.width, x)))) });
}

/** Seconds on the axis of a station's pick, or else of its expected P, or else the middle of the window. */
export function anchorOf({ trace, arrival }: Row): number {
  const { section, layout } = screen.plot!;
  if (arrival?.pick) return secondsOf(section, trace, arrival.pick.time);
  return trace.path ? trace.path.p.seconds - trace.shift : middleOf(layout.window);
}

/** By about so many pixels. A station without a pick gets one. */
export function nudgePick(row: Row, pixels: number): void {
  const { plot: box, window } = screen.plot!.layout;
  const step = Math.max(0.001, roundStep(lengthOf(window) / box.width / 2));
  correct(row, { time: timeAt(row, anchorOf(row) + pixels * step) });
}

export function pickAtPointer(): void {
  const row = screen.pointer && rowAt(screen.pointer);
  if (row) pickAt(row, screen.pointer!.x);
  else onChosen((chosen) => nudgePick(chosen, 0));
}

/** Up, down, not clear, and round again. */
export function turnPolarity(row: Row): void {
  const pick = row.arrival?.pick;
  if (pick) correct(row, { polarity: pick.polarity === 1 ? -1 : pick.polarity === -1 ? null : 1 });
  else notify(`${row.trace.name} has no pick.`);
}

function handPickOf({ trace }: Row) {
  return screen.plot && keptPickOf(screen.plot.section.event.id, trace.recording);
}

/** Takes back a correction, and without one takes the measured pick away. */
export function resetOrRemove(row: Row): void {
  const own = handPickOf(row);
  if (own) resetPicks([own]);
  else if (row.arrival?.pick) correct(row, { time: null });
}

export function showTraces(row: Row): void {
  const [recording, { window }] = [findRecording(row.trace.recording), screen.plot!.layout];
  if (!recording) return;
  const start = timeAt(row, window.start);
  selectRecording(recording.id);
  plot(recording);
  setClock('utc');
  showSpan({ start, end: start + lengthOf(window) * SECOND_US });
  showView(TRACES);
}
