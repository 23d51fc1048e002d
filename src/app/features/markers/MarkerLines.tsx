import { intersects, plainMoment, type Span } from '../../../model/time';
import { showTab } from '../../core/routing/panel';
import { placementIn } from '../../plot/lanes/TimeAxis';
import type { Frame } from '../../core/view/frame';
import { Button } from '../../widgets/Button';
import { type ShownMarker, useMarkers, useShownMarkers } from './store';
import './markers.css';

/** Markers that start closer together than this are drawn as one. */
const SLOT_PX = 4;
const LABEL_PX = { min: 9, max: 180 };

/** The markers over the lanes, each with as much of its note as fits before the next. */
export function MarkerLines({ frame, window, widthPx }: { frame: Frame; window: Span; widthPx: number }) {
  const markers = useShownMarkers(frame);
  const current = useMarkers((state) => state.current);
  const pxOf = (time: number) => Math.max(0, ((time - window.start) / (window.end - window.start)) * widthPx);
  const slots = new Map<string, ShownMarker>();
  for (const one of markers.filter(({ span }) => intersects(span, window))) {
    const slot = [one.span.start, one.span.end].map((time) => Math.floor(pxOf(time) / SLOT_PX)).join();
    if (!slots.has(slot) || one.key === current) slots.set(slot, one);
  }
  const drawn = [...slots.values()];
  const pick = (key: string) => {
    useMarkers.setState({ current: key });
    showTab('markers');
  };
  return drawn.map(({ key, span, marker: { note } }, i) => {
    const room = pxOf(drawn[i + 1]?.span.start ?? window.end) - pxOf(span.start) - 2;
    const title = [plainMoment(span.start, frame.axis), note].filter(Boolean).join(': ');
    return (
      <div key={key} className="marker" data-current={key === current} style={placementIn(window, span)}>
        <Button
          tabIndex={-1}
          title={title}
          aria-label={`Marker at ${title}`}
          style={{ maxWidth: Math.max(LABEL_PX.min, Math.min(LABEL_PX.max, room)) }}
          onClick={() => pick(key)}
        >
          {note}
        </Button>
      </div>
    );
  });
}
