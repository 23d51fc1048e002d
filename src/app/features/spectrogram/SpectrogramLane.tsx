import { type PointerEvent, useMemo, useState } from 'react';
import { averagedText, frequencyText, frequencyUnit } from '../../../export/drawing/spectralText';
import { HEADER_PX } from '../../../export/plots/plot';
import { bandAt, frequencyScale } from '../../../export/plots/spectrogram/image';
import {
  colouredSpan,
  INSET_PX,
  levelsWithin,
  segmentText,
  signed,
  SPECTROGRAM_COLUMNS,
  type SpectrogramPicture,
  spectrogramPlot,
} from '../../../export/plots/spectrogram/plot';
import { inUnits } from '../../../export/plots/spectrogram/units';
import type { Axis } from '../../../model/time';
import { usePictureWaitsFor } from '../../core/analysis/computing';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import { TroubleTag } from '../../core/follow/TroubleTag';
import { filterInForce } from '../../core/view/filterInForce';
import { StationText, useStationLabel } from '../../core/view/Station';
import { useCursor, useView } from '../../core/view/store';
import { Unfiltered } from '../../core/view/Unfiltered';
import { dragLane } from '../../plot/lanes/laneDrag';
import type { SpectrogramProps } from '../../plot/lanes/slots';
import { ColourKeyBar } from '../../plot/pictures/ColourKeyBar';
import { PlotCanvas } from '../../plot/pictures/PlotCanvas';
import { Progress } from '../../widgets/Progress';
import './spectrogram.css';

/** More samples than this get a preview first. */
const PREVIEW_ABOVE_SAMPLES = 4e6;

export function SpectrogramLane(props: SpectrogramProps) {
  const { laneKey, settings, plotted, frame, window, width, height, children } = props;
  const { ref, channel } = plotted;
  const { axis, clock } = frame;
  const { segment, taper, frequency } = settings;
  const how = { segment, taper, shorten: true, columns: SPECTROGRAM_COLUMNS, mostSamples: PREVIEW_ABOVE_SAMPLES };
  const estimating = useAnalysis('spectrogram', [{ channel: ref, clock, window, ...how }], { inView: true });
  usePictureWaitsFor(estimating);
  const [answer] = estimating.answers;
  // Columns know their times, so the old ones serve while the window moves, but not on another clock.
  const stored = answer?.settings.clock === clock ? answer.result : undefined;
  const units = useView((view) => view.units);
  const shown = useMemo(() => inUnits(stored, channel, units), [stored, channel, units]);
  const { spectrogram, unit } = shown;

  const [from, to] = colouredSpan(plotted, window);
  const levels = useMemo(() => levelsWithin(shown, from, to), [shown, from, to]);
  const picture = useMemo(
    () => spectrogram && { spectrogram, unit, scale: frequencyScale(spectrogram, frequency), levels },
    [spectrogram, unit, frequency, levels],
  );
  const besideFilter = useView((view) => filterInForce(ref, view) !== undefined);
  const { start, end } = window;
  const plot = useMemo(
    () => picture && spectrogramPlot(picture, { window: { start, end }, axis }),
    [picture, start, end, axis],
  );
  const plotHeight = height - HEADER_PX - 1;
  const isPreview = spectrogram?.sampled || spectrogram?.unscanned;
  const station = useStationLabel(ref.recording);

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
            {note ?? (spectrogram && segmentText(spectrogram))}
          </span>
          <TroubleTag curves={[{ ref, name: channel.label }]} />
          {besideFilter && <Unfiltered />}
          {isPreview && <span className="tag warning">{spectrogram.sampled ? 'sampled preview' : 'preview'}</span>}
        </span>
        {picture && <Readout picture={picture} share={pointerShare} axis={axis} slack={(end - start) / width} />}
        <Progress label="Share averaged" of={estimating} />
        {plot?.key && <ColourKeyBar {...plot.key} />}
        {children}
      </header>
      <PlotCanvas
        laneKey={laneKey}
        plot={plot}
        width={width}
        height={plotHeight}
        data-stale={estimating.stale || undefined}
        onPointerMove={follow}
        onPointerLeave={() => setPointerShare(undefined)}
      />
    </div>
  );
}

interface ReadoutProps {
  picture: SpectrogramPicture;
  share: number | undefined;
  axis: Axis;
  /** The time of a pixel. A burst can be narrower than the pixel that it is drawn as. */
  slack: number;
}

/** The cell under the pointer or, while that is elsewhere, the loudest one at the cursor's time. */
function Readout({ picture, share, axis, slack }: ReadoutProps) {
  const time = useCursor((cursor) => cursor.time);
  const { spectrogram, scale, levels } = picture;
  if (time === undefined || !levels) return null;
  const { bands, rate, segment, columns } = spectrogram;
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
