import type { OverlayProps } from './slots';
import type { Recording, TimelineEvent } from '../../../model/recording';
import { intersects, isoTime, plainMoment, type Span } from '../../../model/time';
import { showPlace } from '../../core/places/places';
import { clockName, type Frame, shownTime } from '../../core/view/frame';
import { stationLabel, withStation } from '../../core/view/Station';
import { SeverityMark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';
import { GUTTER_PX } from '../../../export/plots/plot';
import { CHARACTER_PX, type Tick } from '../../../export/drawing/timeTicks';

const EVENT_SPACING_PX = 9;

export function positionIn(window: Span, time: number): string {
  return `${(100 * (time - window.start)) / (window.end - window.start)}%`;
}

/** The style that lays an element over the part of a span that is in view, if any is. */
export function placementIn(window: Span, span: Span): { left: string; width: string } | undefined {
  if (!intersects(span, window)) return undefined;
  const [start, end] = [Math.max(span.start, window.start), Math.min(span.end, window.end)];
  return { left: positionIn(window, start), width: positionIn(window, window.start + end - start) };
}

/** The events in view; where several fall together, the first stands for them. */
function eventsInView({ recordings, clock }: Frame, window: Span, widthPx: number) {
  const slots = new Map<number, { count: number; time: number; recording: Recording; event: TimelineEvent }>();
  for (const recording of recordings)
    for (const event of recording.events) {
      const time = shownTime(recording, clock, event.time);
      if (time < window.start || time > window.end) continue;
      const slot = Math.floor((((time - window.start) / (window.end - window.start)) * widthPx) / EVENT_SPACING_PX);
      const known = slots.get(slot);
      if (known && (known.event.severity !== 'info' || event.severity === 'info')) known.count += 1;
      else slots.set(slot, { count: 1 + (known?.count ?? 0), time, recording, event });
    }
  return [...slots];
}

export function AxisName({ frame, window }: Omit<OverlayProps, 'widthPx'>) {
  const dates =
    frame.axis === 'time' ? [...new Set([window.start, window.end].map((time) => isoTime(time).slice(0, 10)))] : [];
  return (
    <span className="axis-name">
      {dates.join(' to ')} {clockName(frame) === 'instrument' ? "on the instrument's clock" : clockName(frame)}
    </span>
  );
}

type AxisProps = OverlayProps & { ticks: Tick[] };

/** Below stacked lanes. */
export function TimeAxis(props: AxisProps) {
  return (
    <div className="time-axis" role="group" aria-label="Time axis">
      <div className="plot-span">
        <Marks {...props} hasEvents />
        <AxisName {...props} />
      </div>
    </div>
  );
}

/** Below one plot of a grid. */
export function TimeLabels(props: AxisProps & { hasEvents: boolean }) {
  return (
    <div className="time-axis">
      <div className="plot-span">
        <Marks {...props} />
      </div>
    </div>
  );
}

function Marks({ frame, window, ticks, widthPx, hasEvents }: AxisProps & { hasEvents: boolean }) {
  const fits = (time: number, label: string) =>
    ((window.end - time) / (window.end - window.start)) * widthPx + GUTTER_PX.right >=
    (label.length * CHARACTER_PX) / 2;
  return (
    <>
      {ticks.map(({ time, label }) => (
        <span key={time} className="tick" style={{ left: positionIn(window, time) }}>
          {fits(time, label) && label}
        </span>
      ))}
      {(hasEvents ? eventsInView(frame, window, widthPx) : []).map(([slot, { count, time, recording, event }]) => {
        const title = `${plainMoment(time, frame.axis)}: ${withStation(stationLabel(recording.id), event.label)}${count > 1 ? ` (and ${count - 1} more)` : ''}`;
        const place = { ...event.place, span: { start: event.time, end: event.time } };
        return (
          <Button
            key={slot}
            className="event"
            style={{ left: positionIn(window, time) }}
            title={title}
            aria-label={title}
            onClick={() => showPlace(recording, place, 'both')}
          >
            <SeverityMark severity={event.severity} />
          </Button>
        );
      })}
    </>
  );
}
