import { showTab, usePanel } from '../../core/routing/panel';
import { clearCursors, type CursorName, pointedTime } from '../../core/view/cursors';
import { currentFrame } from '../../core/view/frame';
import { useView } from '../../core/view/store';
import { measureSpan, placeCursor } from '../../plot/lanes/placeCursors';

export function placeAtPointer(name: CursorName): void {
  const time = pointedTime();
  if (time === undefined) return;
  placeCursor(name, time);
  showTab('measure');
}

/** Sets both cursors around the middle third of the window, or takes them away. */
export function toggleMeasuring(): void {
  const { window } = currentFrame();
  if (useView.getState().cursors) {
    clearCursors();
    if (usePanel.getState().tab === 'measure') showTab('summary');
  } else if (window) {
    const third = (window.end - window.start) / 3;
    measureSpan({ start: window.start + third, end: window.end - third });
  }
}
