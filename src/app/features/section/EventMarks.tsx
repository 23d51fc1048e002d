import { eventName, magnitudeText } from '../../../export/section/wording';
import { uncorrect } from '../../../model/correction';
import type { RankedEvent } from '../../../model/eventRanking';
import { lengthOf, plainTime } from '../../../model/time';
import { showEvent, useRecordedEvents } from '../../core/events/shown';
import type { OverlayProps } from '../../plot/lanes/slots';
import { positionIn } from '../../plot/lanes/TimeAxis';
import { Button } from '../../widgets/Button';
import './section.css';

/** The room that an event keeps free of less likely ones. One that is unlikely to be seen needs more. */
const ROOM_PX = { likely: 58, unlikely: 140 };

/** The events in view, as flags on the time axis. The likeliest come first, and zooming in shows the rest. */
export function EventMarks({ frame, window, widthPx }: OverlayProps) {
  const events = useRecordedEvents();
  if (frame.axis !== 'time') return null;
  const correction = frame.clock === 'utc' ? [] : (frame.recordings[0]?.correction ?? []);
  const shown: (RankedEvent & { time: number })[] = [];
  const usPerPx = lengthOf(window) / widthPx;
  for (const one of events) {
    const time = correction.length > 0 ? uncorrect(correction, one.event.time) : one.event.time;
    if (time < window.start || time > window.end) continue;
    const roomUs = ROOM_PX[one.visibility < 0 ? 'unlikely' : 'likely'] * usPerPx;
    if (shown.every((other) => Math.abs(other.time - time) >= roomUs)) shown.push({ ...one, time });
  }
  return shown.map(({ event, time, visibility }) => {
    const title = `${eventName(event)} at ${plainTime(event.time)}: show it on every station`;
    return (
      <div key={event.id} className="event-mark" data-faint={visibility < 0} style={{ left: positionIn(window, time) }}>
        <Button tabIndex={-1} title={title} aria-label={title} onClick={() => showEvent(event)}>
          ★{visibility >= 0 && ` ${magnitudeText(event)}`}
        </Button>
      </div>
    );
  });
}
