import { type PointerEvent, useState } from 'react';
import { correct } from '../../../model/correction';
import { edgeText } from '../../../model/deployment';
import type { Recording } from '../../../model/recording';
import { SECOND_US } from '../../../model/time';
import { useDeployments } from '../../core/campaign/deployed';
import { useCampaign } from '../../core/campaign/store';
import { type Edge, setWindow, windowInUse } from '../../core/campaign/typedWindow';
import { shownSpan } from '../../core/view/frame';
import type { OverlayProps } from '../../plot/lanes/slots';
import { positionIn } from '../../plot/lanes/TimeAxis';
import { drag } from '../../widgets/drag';
import './deployed.css';

/** A shorter drag is a click. */
const MIN_DRAG_PX = 3;

/** The edges of the deployed window over the lanes, where they show one recording. Each has a grip to drag it by. */
export function DeployedEdges(props: OverlayProps) {
  const { recordings, axis } = props.frame;
  const [only] = recordings.length === 1 && axis === 'time' ? recordings : [];
  return (
    only && (['start', 'end'] as const).map((edge) => <EdgeLine key={edge} {...props} recording={only} edge={edge} />)
  );
}

function EdgeLine({ frame, window, widthPx, recording, edge }: OverlayProps & { recording: Recording; edge: Edge }) {
  const deployment = useDeployments(({ byId }) => byId.get(recording.id));
  const [dragged, setDragged] = useState<number>();
  // A recording without sensors is seldom deployed anywhere, and gets no grips until a window is typed.
  if (!deployment || (deployment.source === 'whole' && !recording.vitals?.sensors.length)) return null;
  const span = shownSpan(recording, frame.clock, deployment.span);
  const whole = shownSpan(recording, frame.clock, deployment.whole);
  const time = dragged ?? span[edge];
  const perPx = (window.end - window.start) / widthPx;
  if (time < window.start - perPx || time > window.end + perPx) return null;

  const press = (event: PointerEvent) => {
    const least = Math.max(SECOND_US, perPx);
    const [low, high] = edge === 'start' ? [whole.start, span.end - least] : [span.start + least, whole.end];
    let to: number | undefined;
    const move = ({ dx }: { dx: number }) => {
      if (to === undefined && Math.abs(dx) < MIN_DRAG_PX) return;
      setDragged((to = Math.max(low, Math.min(high, span[edge] + dx * perPx))));
    };
    drag(event, move, (finished) => {
      setDragged(undefined);
      const entry = useCampaign.getState().open.get(recording.id);
      if (!finished || to === undefined || !entry) return;
      const utc = frame.clock === 'utc' ? to : correct(recording.correction, to);
      const typed = to === whole[edge] ? undefined : Math.round(utc / SECOND_US) * SECOND_US;
      setWindow(entry, { ...windowInUse(recording, entry), [edge]: typed });
    });
  };
  const isAtEnd = time === whole[edge];
  return (
    <div
      className={`deployed-edge ${edge}`}
      data-at-end={isAtEnd || undefined}
      style={{ left: positionIn(window, time) }}
    >
      <span
        className="deployed-grip"
        title={`${edge === 'start' ? 'Start' : 'End'} of the deployed window, ${edgeText(time)}. Drag it to move it.`}
        onPointerDown={press}
      />
      {dragged !== undefined && <output>{edgeText(dragged)}</output>}
    </div>
  );
}
