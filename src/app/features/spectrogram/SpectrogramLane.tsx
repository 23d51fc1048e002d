import { type PointerEvent, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { densityUnit } from '../../../model/spectrum';
import type { Axis } from '../../../model/time';
import { plainCount } from '../../../model/wording';
import { filterInForce } from '../../core/view/filterInForce';
import { Unfiltered } from '../../core/view/Unfiltered';
import { TroubleTag } from '../../core/follow/TroubleTag';
import { themeOf, useSettings } from '../../core/base/settings';
import { averagedText, frequencyText, frequencyUnit } from '../../../export/drawing/spectralText';
import { scalesByDeployed } from '../../plot/lanes/outside';
import type { SpectrogramProps } from '../../plot/lanes/slots';
import { offerLaneDrawing } from '../../plot/pictures/laneDrawings';
import { sizedContext } from '../../widgets/sizedContext';
import { usePictureWaitsFor } from '../../core/analysis/computing';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import { dragLane } from '../../plot/lanes/laneDrag';
import { palette } from '../../widgets/palette';
import { StationText, useStationLabel, withStation } from '../../core/view/Station';
import { useCursor, useView } from '../../core/view/store';
import { Progress } from '../../widgets/Progress';
import { COLOUR_STOPS } from '../../../export/drawing/colours';
import { type Captions, drawCells, drawLane, HEADER_PX, INSET_PX, type SpectrogramPicture } from './draw';
import { bandAt, frequencyScale, levelsOf } from './image';
import { inUnits } from './units';
import './spectrogram.css';

/** About one for a pixel, but fixed, so that opening a panel does not start a year's work again. */
const COLUMNS = 1200;
/** More samples than this get a preview first. */
const PREVIEW_ABOVE_SAMPLES = 4e6;

const signed = (decibels: number, digits = 0) => decibels.toFixed(digits).replace('-', '−');

export function SpectrogramLane(props: SpectrogramProps) {
  const { laneKey, settings, plotted, frame, window, width, height, children } = props;
  const { ref, channel, deployed, extent } = plotted;
  const { axis, clock } = frame;
  const { segment, taper, frequency } = settings;
  const how = { segment, taper, shorten: true, columns: COLUMNS, mostSamples: PREVIEW_ABOVE_SAMPLES };
  const estimating = useAnalysis('spectrogram', [{ channel: ref, clock, window, ...how }], { inView: true });
  usePictureWaitsFor(estimating);
  const [answer] = estimating.answers;
  // Columns know their times, so the old ones serve while the window moves, but not on another clock.
  const stored = answer?.settings.clock === clock ? answer.result : undefined;
  const units = useView((view) => view.units);
  const { spectrogram, unit, factor } = useMemo(() => inUnits(stored, channel, units), [stored, channel, units]);

  // Handling on deck is so loud that it would take up most of the colours.
  const { start: from = -Infinity, end: to = Infinity } = scalesByDeployed(deployed, window, extent) ? deployed : {};
  const levels = useMemo(() => {
    if (!spectrogram) return undefined;
    const columns = spectrogram.columns.filter((column) => column.start >= from && column.end <= to);
    return levelsOf({ ...spectrogram, columns }, factor) ?? levelsOf(spectrogram, factor);
  }, [spectrogram, factor, from, to]);
  const plotHeight = height - HEADER_PX - 1;
  const { start, end } = window;
  const picture = useMemo((): SpectrogramPicture | undefined => {
    const scale = spectrogram && frequencyScale(spectrogram, frequency);
    return scale && { spectrogram, window: { start, end }, scale, levels, width, height: plotHeight };
  }, [spectrogram, start, end, frequency, levels, width, plotHeight]);

  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useSettings(themeOf);
  useLayoutEffect(() => {
    const context = sizedContext(canvas.current!, width, plotHeight, devicePixelRatio);
    if (picture) drawCells(context, picture, palette());
  }, [picture, width, plotHeight, theme]);

  const isPreview = spectrogram?.sampled || spectrogram?.unscanned;
  const besideFilter = useView((view) => filterInForce(ref, view) !== undefined);
  const station = useStationLabel(ref.recording);
  const about = spectrogram && `${plainCount(spectrogram.segment)} samples a segment`;
  const captions: Captions = {
    name: withStation(station, channel.label),
    about: [frequencyUnit(axis), about, besideFilter && 'unfiltered', isPreview && 'sampled preview']
      .filter(Boolean)
      .join(' · '),
    key: levels && [signed(levels.low), `${signed(levels.high)} dB ${densityUnit(unit, axis)}`],
  };
  useLayoutEffect(() => offerLaneDrawing(laneKey, picture && ((on, scale) => drawLane(on, scale, picture, captions))));

  const [pointerShare, setPointerShare] = useState<number>();
  const follow = ({ nativeEvent: { offsetY } }: PointerEvent) =>
    setPointerShare(1 - (offsetY - INSET_PX.top) / (plotHeight - INSET_PX.top - INSET_PX.bottom));
  const note = answer?.problem ?? (spectrogram?.columns.length === 0 ? 'no finite values in view' : undefined);

  return (
    <div className="spectrogram" aria-busy={estimating.state === 'working'}>
      <header className="lane-header" onPointerDown={(event) => dragLane(event, laneKey)}>
        <span className="lane-names">
          <StationText name={station} />
          <strong>{channel.label}</strong>
          <span className="lane-unit">in {frequencyUnit(axis)}</span>
          <span className="muted lane-about" title={note ?? (spectrogram && averagedText(spectrogram, axis))}>
            {note ?? about}
          </span>
          <TroubleTag curves={[{ ref, name: channel.label }]} />
          {besideFilter && <Unfiltered />}
          {isPreview && <span className="tag warning">{spectrogram.sampled ? 'sampled preview' : 'preview'}</span>}
        </span>
        {picture && <Readout picture={picture} share={pointerShare} axis={axis} />}
        <Progress label="Share averaged" of={estimating} />
        {captions.key && (
          <span className="colour-key" role="img" aria-label={`Colour scale from ${captions.key.join(' to ')}`}>
            {captions.key[0]}
            <span style={{ background: `linear-gradient(to right, ${COLOUR_STOPS.join()})` }} />
            {captions.key[1]}
          </span>
        )}
        {children}
      </header>
      <canvas
        ref={canvas}
        className="lane-canvas"
        style={{ width, height: plotHeight }}
        data-stale={estimating.stale || undefined}
        onPointerMove={follow}
        onPointerLeave={() => setPointerShare(undefined)}
      />
    </div>
  );
}

/** The cell under the pointer or, while that is elsewhere, the loudest one at the cursor's time. */
function Readout({ picture, share, axis }: { picture: SpectrogramPicture; share: number | undefined; axis: Axis }) {
  const time = useCursor((cursor) => cursor.time);
  const { spectrogram, scale, levels } = picture;
  if (time === undefined || !levels) return null;
  const { bands, rate, segment, columns } = spectrogram;
  // A burst can be narrower than the pixel that it is drawn as.
  const slack = (picture.window.end - picture.window.start) / picture.width;
  const within = (by: number) => columns.find(({ start, end }) => time >= start - by && time < end + by);
  const density = (within(0) ?? within(slack))?.density;
  let text = 'no data';
  if (density) {
    const band =
      share === undefined
        ? density.indexOf(Math.max(...density.subarray(1)), 1)
        : bandAt(spectrogram, scale.at(Math.max(0, Math.min(1, share))));
    const frequency = (((bands[band]! + bands[band + 1]! - 1) / 2) * rate) / segment;
    const level = density[band]! > 0 ? `${signed(10 * Math.log10(density[band]! * levels.factor), 1)} dB` : 'no power';
    text = `${share === undefined ? 'peak ' : ''}${frequencyText(frequency, axis, 4)} ${level}`;
  }
  return (
    <output className="lane-readout" aria-live="off">
      {text}
    </output>
  );
}
