import { useEffect, useLayoutEffect, useRef } from 'react';
import { seriesColour } from '../../../export/drawing/palette';
import type { Pen, Size } from '../../../export/drawing/pen';
import { valueTicks } from '../../../export/drawing/valueTicks';
import { tracePaths, unreadBand } from '../../../export/plots/lanes/tracePaths';
import { DRAFT } from '../../../model/equation/equation';
import { axisOn, type Recording } from '../../../model/recording';
import { plainLength, type Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { plainNumber } from '../../../model/wording';
import { ask } from '../../core/engine/client';
import { useLoadedLive } from '../../core/engine/useLoadedLive';
import { dataRevisionOf, useLibrary } from '../../core/library/store';
import { equationsDefined, setDraft, useEquations } from '../../core/view/equations';
import { useFrame } from '../../core/view/frame';
import { useInUse } from '../../core/view/useInUse';
import { sizedPen } from '../../widgets/sizedPen';
import { useSize } from '../../widgets/useSize';

/** Typing must rest this long before files are read for it. */
const REST_MS = 200;
const MARGIN_PX = { left: 58, vertical: 9 };

function rangeOf({ min, max }: Trace) {
  return { low: min.reduce((a, b) => Math.min(a, b), Infinity), high: max.reduce((a, b) => Math.max(a, b), -Infinity) };
}

function draw(pen: Pen, size: Size, trace: Trace, window: Span): void {
  const range = rangeOf(trace);
  const room = range.high > range.low ? 0 : Math.abs(range.high) / 10 || 1;
  const [low, high] = [range.low - room, range.high + room];
  const [width, height] = [size.width - MARGIN_PX.left, size.height - 2 * MARGIN_PX.vertical];
  const x = (time: number) => MARGIN_PX.left + ((time - window.start) / (window.end - window.start)) * width;
  const y = (value: number) => MARGIN_PX.vertical + ((high - value) / (high - low)) * height;
  const ticks = valueTicks(low, high, height);
  for (const [i, value] of ticks.values.entries()) {
    pen.fill(pen.colours.grid, MARGIN_PX.left, Math.round(y(value)), width, 1);
    pen.write(ticks.labels[i]!, MARGIN_PX.left - 6, y(value), { align: 'right' });
  }
  const [projection, colour, band] = [{ x, y, pixel: 1, width }, seriesColour(pen.colours, 0), pen.path()];
  const paths = tracePaths(trace, projection, () => pen.path(), pen.scale);
  if (trace.quality === 'preview') unreadBand(trace, projection, band);
  pen.within({ left: MARGIN_PX.left, top: 0, width, height: size.height }, () => {
    pen.fillPath(colour, band, 0.22);
    pen.strokePath(colour, paths.stroke);
    pen.fillPath(colour, paths.fill);
    pen.fillBoxes(colour, paths.columns);
  });
  if (ticks.offset) pen.write(`axis ${ticks.offset}`, MARGIN_PX.left + 6, MARGIN_PX.vertical, { halo: true });
}

function captionOf(trace: Trace, unit: string, length: string): string {
  if (trace.problem) return trace.problem;
  const isDone = trace.quality === 'exact' || trace.quality === 'coarse';
  if (trace.first.length === 0) return isDone ? `No finite value in ${length}.` : 'Computing…';
  const { low, high } = rangeOf(trace);
  return `From ${plainNumber(low, 6)} to ${plainNumber(high, 6)} ${unit} in ${length}${isDone ? '' : ', so far'}`;
}

/** What an equation gives in the window that is in view. Without a `text` it is blank. */
export function Preview({ recording, text, unit }: { recording: Recording; text: string | undefined; unit: string }) {
  const [frameElement, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(frameElement);
  const { clock, ...frame } = useFrame();
  const window = frame.recordings.some(({ id }) => id === recording.id) ? frame.window : recording.extent[clock];
  useEffect(() => {
    const timer = setTimeout(() => setDraft(text), REST_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const ref = { recording: recording.id, channel: DRAFT };
  const draft = useEquations((equations) => equations.draft);
  useInUse('equation preview', draft === undefined ? [] : [ref]);

  const growth = useLibrary((library) => dataRevisionOf(library, recording.id)) ?? '';
  const columns = size.width - MARGIN_PX.left;
  const { value } = useLoadedLive(recording.id, { chose: `${columns} ${draft}`, growth }, async () => {
    if (draft === undefined || !window || columns < 1) return undefined;
    await equationsDefined();
    const trace = await ask((coordinator) => coordinator.trace({ ...ref, window, columns, clock, refine: true }));
    return { trace, window, draft };
  });
  const shown = text === undefined ? undefined : value;
  useLayoutEffect(() => {
    const pen = sizedPen(canvas.current!, size);
    if (shown?.trace.first.length) draw(pen, size, shown.trace, shown.window);
  }, [canvas, size, shown]);

  const length = shown && plainLength(shown.window.end - shown.window.start, axisOn(recording, clock));
  return (
    <figure className="equation-preview" aria-label="Preview">
      <div ref={frameElement} data-stale={(shown && shown.draft !== text) || undefined}>
        <canvas ref={canvas} />
      </div>
      <figcaption className="muted">
        {shown && shown.draft === text ? captionOf(shown.trace, unit, length!) : text !== undefined && 'Computing…'}
      </figcaption>
    </figure>
  );
}
