import {
  type KeyboardEvent,
  type PointerEvent,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { themeOf, useSettings } from '../../core/base/settings';
import { drag } from '../../widgets/drag';
import { sizedPen } from '../../widgets/sizedPen';
import { useSize } from '../../widgets/useSize';
import { drawFigure, MARGIN_PX } from '../../../export/plots/spectra/drawFigure';
import type { Figure } from '../../../export/plots/spectra/figure';
import { frequencyAt, shareOf } from '../../../export/drawing/frequencyAxis';
import { setShownSpectra, type SpectraPicture } from './picture';
import { changeSpectra } from './store';

const ZOOM_PER_WHEEL_PX = 0.0025;
const LINE_PX = 16;
/** A shorter drag is a click. */
const MIN_DRAG_PX = 4;
/** The cursor reads the highest bin this near, so that a narrow line can be hit. */
const REACH_PX = 3;
const NARROWEST_RATIO = 1.0005;

export interface FrequencyCursor {
  frequency: number;
  /** The factor of frequency that counts as near. */
  reach: number;
}

interface Props {
  picture: Omit<SpectraPicture, 'width' | 'height'>;
  stale: boolean;
  cursor: FrequencyCursor | undefined;
  onCursor: (cursor: FrequencyCursor | undefined) => void;
}

/** Shows from one share of the present band to another, moved so that it stays within the data. */
function zoomTo({ band, whole }: Figure, from: number, to: number): void {
  const ratio = Math.max(NARROWEST_RATIO, frequencyAt(band, to) / frequencyAt(band, from));
  const low = Math.max(whole.low, Math.min(frequencyAt(band, from), whole.high / ratio));
  changeSpectra({ band: ratio >= whole.high / whole.low ? undefined : { low, high: low * ratio } });
}

export function SpectraPlot({ picture, stale, cursor, onCursor }: Props) {
  const { figure, title } = picture;
  const [area, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const { width, height } = useSize(area);
  const theme = useSettings(themeOf);
  const [selection, setSelection] = useState<[number, number]>();
  useLayoutEffect(() => {
    drawFigure(sizedPen(canvas.current!, { width, height }), figure, { left: 0, top: 0, width, height });
  }, [canvas, figure, width, height, theme]);
  useLayoutEffect(() => {
    setShownSpectra(stale ? undefined : { ...picture, width, height });
    return () => setShownSpectra(undefined);
  }, [picture, stale, width, height]);

  const plotWidth = width - MARGIN_PX.left - MARGIN_PX.right;
  const shareAt = (clientX: number) =>
    (clientX - area.current!.getBoundingClientRect().left - MARGIN_PX.left) / plotWidth;
  const cursorShare = cursor && shareOf(figure.band, cursor.frequency);
  const moveCursor = (share: number) => {
    const reach = frequencyAt(figure.band, REACH_PX / plotWidth) / figure.band.low;
    onCursor(share >= 0 && share <= 1 ? { frequency: frequencyAt(figure.band, share), reach } : undefined);
  };
  const zoomBy = (factor: number, around: number) =>
    zoomTo(figure, around * (1 - factor), around + factor * (1 - around));

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PX;
    const sideways = ((event.deltaX || event.deltaY) * unit) / plotWidth;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) zoomTo(figure, sideways, 1 + sideways);
    else zoomBy(Math.exp(event.deltaY * unit * ZOOM_PER_WHEEL_PX), shareAt(event.clientX));
  });
  useEffect(() => {
    const listening = new AbortController();
    area.current!.addEventListener('wheel', (event) => onWheel(event), { signal: listening.signal, passive: false });
    return () => listening.abort();
  }, [area]);

  const press = (event: PointerEvent) => {
    const within = (clientX: number) => Math.max(0, Math.min(1, shareAt(clientX)));
    const from = within(event.clientX);
    let ends: [number, number] = [from, from];
    moveCursor(from);
    drag(
      event,
      ({ x }) => setSelection((ends = [Math.min(from, within(x)), Math.max(from, within(x))])),
      (finished) => {
        setSelection(undefined);
        if (finished && (ends[1] - ends[0]) * plotWidth >= MIN_DRAG_PX) zoomTo(figure, ...ends);
      },
    );
  };

  const onKeyDown = (event: KeyboardEvent) => {
    const at = cursorShare !== undefined && cursorShare >= 0 && cursorShare <= 1 ? cursorShare : 0.5;
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (direction && event.shiftKey) zoomTo(figure, direction / 4, 1 + direction / 4);
    else if (direction) moveCursor(Math.max(0, Math.min(1, at + (direction * 2 * REACH_PX) / plotWidth)));
    else if (event.key === '+' || event.key === '=') zoomBy(0.5, at);
    else if (event.key === '-' || event.key === '_') zoomBy(2, at);
    else if (event.key === '0') changeSpectra({ band: undefined });
    else if (event.key === 'Escape') onCursor(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={area}
      className="spectra-plot"
      role="group"
      aria-label={`${title}. Arrows move the cursor; plus, minus and 0 zoom in frequency.`}
      tabIndex={0}
      data-stale={stale || undefined}
      onPointerMove={({ clientX }) => moveCursor(shareAt(clientX))}
      onPointerLeave={({ pointerType }) => pointerType === 'mouse' && onCursor(undefined)}
      onPointerDown={press}
      onDoubleClick={() => changeSpectra({ band: undefined })}
      onKeyDown={onKeyDown}
    >
      <canvas ref={canvas} />
      <div className="lane-overlay" style={{ position: 'absolute', ...MARGIN_PX }}>
        {selection && (
          <div
            className="zoom-band"
            style={{ left: selection[0] * plotWidth, width: (selection[1] - selection[0]) * plotWidth }}
          />
        )}
        {cursorShare !== undefined && cursorShare >= 0 && cursorShare <= 1 && (
          <div className="cursor-line" style={{ left: cursorShare * plotWidth }} />
        )}
      </div>
    </div>
  );
}
