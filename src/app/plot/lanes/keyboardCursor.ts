import { currentFrame } from '../../core/view/frame';
import { panBy } from '../../core/view/navigation';
import { pointAt, useCursor, useView } from '../../core/view/store';
import { laneFeeds } from './feeds';

/** Zoomed out, a step is this share of the window. */
const STEP_SHARE = 0.01;

/** Moves the cursor to the next sample of the lane in focus, or by a small step where samples are not drawn. */
export function stepCursor(direction: 1 | -1): void {
  const { window } = currentFrame();
  const { lanes } = useView.getState();
  const cursor = useCursor.getState();
  const lane = lanes.find(({ key }) => key === cursor.lane) ?? lanes[0];
  if (!window || !lane) return;
  const length = window.end - window.start;
  const inView = cursor.time !== undefined && cursor.time >= window.start && cursor.time <= window.end;
  const from = inView ? cursor.time! : window.start + length / 2;
  const trace = laneFeeds.traceOf(lane.channels[0]!);
  const samples = trace?.detail === 'samples' ? trace.first : new Float64Array();
  const next = direction > 0 ? samples.find((time) => time > from) : samples.findLast((time) => time < from);
  const time = next ?? from + direction * STEP_SHARE * length;
  if (time < window.start || time > window.end) panBy(direction / 2, 'cursor');
  pointAt({ time, lane: lane.key });
}
