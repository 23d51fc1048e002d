import { type PointerEvent, useLayoutEffect, useMemo, useRef } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { plainLength, plainMoment, type Span } from '../../../model/time';
import { useClipTimes } from '../../core/campaign/clipTimes';
import { findChannel, findRecording } from '../../core/library/store';
import { themeOf, useSettings } from '../../core/base/settings';
import type { Frame } from '../../core/view/frame';
import { showSpan } from '../../core/view/navigation';
import { useView } from '../../core/view/store';
import { drag } from '../../widgets/drag';
import { unbroken } from '../../widgets/unbroken';
import { useSize } from '../../widgets/useSize';
import { Feeds, useFeeds } from './feeds';
import { timedPlaces } from '../../core/view/timedPlaces';
import { palette } from '../../widgets/palette';
import { positionIn } from './TimeAxis';

const MAX_ROWS = 8;
const FINDINGS_PX = 9;

const coverageFeeds = new Feeds(false);

/** A bar for each channel where it has samples, and above them a mark for each finding. */
function draw(canvas: HTMLCanvasElement, frame: Frame, extent: Span, refs: readonly ChannelRef[]): void {
  const context = canvas.getContext('2d')!;
  const colours = palette();
  const pixel = devicePixelRatio;
  const x = (time: number) => ((time - extent.start) / (extent.end - extent.start)) * canvas.width;
  const bar = (start: number, end: number, top: number, height: number, least: number) => {
    const left = Math.max(0, Math.min(canvas.width - least, Math.floor(x(start))));
    context.fillRect(left, top, Math.max(least, Math.ceil(x(end)) - left), height);
  };
  context.clearRect(0, 0, canvas.width, canvas.height);
  const rowHeight = Math.floor((canvas.height - (FINDINGS_PX + 2) * pixel) / Math.max(1, refs.length));
  context.fillStyle = colours.series[0]!;
  context.globalAlpha = 0.5;
  for (const [row, ref] of refs.entries()) {
    const { first = [], last = [], breaks = [] } = coverageFeeds.traceOf(ref) ?? {};
    for (let i = 0, from = 0; i < first.length; i++) {
      if (breaks[i]) from = first[i]!;
      if (breaks[i + 1] !== 0)
        bar(from, last[i]!, FINDINGS_PX * pixel + row * rowHeight, Math.max(1, rowHeight - Math.floor(pixel)), pixel);
    }
  }
  context.globalAlpha = 1;
  for (const { span, finding } of frame.recordings.flatMap((recording) =>
    timedPlaces(recording, frame.clock, extent),
  )) {
    // Errors stand taller than warnings, so that colour is not the only difference.
    const height = { error: 7, warning: 4, info: 2 }[finding.severity];
    context.fillStyle = colours[finding.severity];
    bar(span.start, span.end, (FINDINGS_PX - 1 - height) * pixel, height * pixel, 2 * pixel);
  }
}

export function Overview({ frame, extent, window }: { frame: Frame; extent: Span; window: Span }) {
  const [strip, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const { width, height } = useSize(strip);
  const lanes = useView((view) => view.lanes);
  const theme = useSettings(themeOf);
  const refs = useMemo(() => {
    const all = lanes.flatMap(({ channels }) => channels);
    const signals = all.filter(
      (ref) => findChannel(findRecording(ref.recording, frame.recordings), ref.channel)?.role === 'signal',
    );
    return (signals.length > 0 ? signals : all).slice(0, MAX_ROWS);
  }, [lanes, frame.recordings]);
  const withClipTimes = useClipTimes();
  const version = useFeeds(coverageFeeds, refs, frame, extent, width);
  useLayoutEffect(
    () => draw(canvas.current!, { ...frame, recordings: frame.recordings.map(withClipTimes) }, extent, refs),
    [canvas, frame, extent, refs, version, width, height, theme, withClipTimes],
  );

  const length = window.end - window.start;
  const perPx = (extent.end - extent.start) / width;
  const press = (event: PointerEvent) => {
    const at = extent.start + (event.clientX - strip.current!.getBoundingClientRect().left) * perPx;
    const { grip } = (event.target as HTMLElement).dataset;
    const whole = length >= extent.end - extent.start;
    const from = grip ? window : { start: at - length / 2, end: at + length / 2 };
    if (!grip && !whole) showSpan(from, 'overview');
    drag(event, ({ dx }) => {
      const by = dx * perPx;
      const [a, b] =
        grip === 'start'
          ? [window.start + by, window.end]
          : grip === 'end'
            ? [window.start, window.end + by]
            : whole
              ? [at, at + by]
              : [from.start + by, from.end + by];
      showSpan({ start: Math.min(a, b), end: Math.max(a, b) }, 'overview');
    });
  };
  const shown = {
    start: Math.max(extent.start, Math.min(window.start, extent.end)),
    end: Math.max(extent.start, Math.min(window.end, extent.end)),
  };

  return (
    <div className="overview" role="group" aria-label="Whole recording">
      <span
        className="overview-length"
        title={`${plainMoment(extent.start, frame.axis)} to ${plainMoment(extent.end, frame.axis)}`}
      >
        {unbroken(plainLength(extent.end - extent.start, frame.axis))}
      </span>
      <div ref={strip} className="overview-strip" onPointerDown={press}>
        <canvas
          ref={canvas}
          width={Math.round(width * devicePixelRatio)}
          height={Math.round(height * devicePixelRatio)}
        />
        <div
          className="overview-window"
          data-grip="window"
          style={{
            left: positionIn(extent, shown.start),
            width: positionIn(extent, extent.start + shown.end - shown.start),
          }}
        >
          <span data-grip="start" />
          <span data-grip="end" />
        </div>
      </div>
    </div>
  );
}
