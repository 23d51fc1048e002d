import { densityUnit, type Spectrogram } from '../../../model/spectrum';
import { plainCount } from '../../../model/wording';
import { COLOUR_STOPS } from '../../drawing/colours';
import type { Box, Pen } from '../../drawing/pen';
import { frequencyUnit } from '../../drawing/spectralText';
import type { Plotted } from '../lanes/laneModel';
import { scalesByDeployed } from '../lanes/outside';
import { betweenGutters, type Plot, type Scene } from '../plot';
import { type FrequencyScale, type Levels, levelsOf, paintSpectrogram } from './image';
import type { InUnits } from './units';

export const INSET_PX = { top: 2, bottom: 3 };
const LABEL_HALF_PX = 5;
/** About one for a pixel, but fixed, so that opening a panel does not start a year's work again. */
export const SPECTROGRAM_COLUMNS = 1200;

/** A spectrogram in the units that are shown, with its scales. */
export interface SpectrogramPicture {
  spectrogram: Spectrogram;
  unit: string;
  scale: FrequencyScale;
  levels: Levels | undefined;
}

export const signed = (decibels: number, digits = 0) => decibels.toFixed(digits).replace('-', '−');

/** The time that sets the colours. Handling on deck is so loud that it would take up most of them. */
export function colouredSpan({ deployed, extent }: Plotted, window: Scene['window']): [from: number, to: number] {
  return scalesByDeployed(deployed, window, extent) ? [deployed.start, deployed.end] : [-Infinity, Infinity];
}

export function levelsWithin({ spectrogram, factor }: InUnits, from: number, to: number): Levels | undefined {
  if (!spectrogram) return undefined;
  const columns = spectrogram.columns.filter((column) => column.start >= from && column.end <= to);
  return levelsOf({ ...spectrogram, columns }, factor) ?? levelsOf(spectrogram, factor);
}

export function segmentText({ segment }: Spectrogram): string {
  return `${plainCount(segment)} samples a segment`;
}

export function spectrogramPlot(
  { spectrogram, unit, scale, levels }: SpectrogramPicture,
  { window, axis }: Pick<Scene, 'window' | 'axis'>,
): Plot {
  const draw = (pen: Pen, lane: Box) => {
    const box = betweenGutters(lane, INSET_PX);
    const [width, height] = [Math.round(box.width * pen.scale), Math.round(box.height * pen.scale)];
    if (width < 1 || height < 1) return;
    pen.image({ data: paintSpectrogram(spectrogram, { window, scale, levels }, width, height), width, height }, box);
    for (const { value, label } of scale.ticks(box.height)) {
      const y = box.top + Math.min(box.height - 1, Math.round((1 - scale.share(value)) * box.height));
      const length = label ? 4 : 2;
      pen.fill(pen.colours.muted, box.left - length, y, length, 1);
      const inside = Math.max(lane.top + LABEL_HALF_PX, Math.min(lane.top + lane.height - LABEL_HALF_PX, y));
      if (label) pen.write(label, box.left - 6, inside + 0.5, { size: 10.5, align: 'right' });
    }
  };
  const isPreview = spectrogram.sampled || spectrogram.unscanned;
  return {
    about: [frequencyUnit(axis), segmentText(spectrogram), isPreview && 'sampled preview'],
    key: levels && {
      low: signed(levels.low),
      high: `${signed(levels.high)} dB ${densityUnit(unit, axis)}`,
      stops: COLOUR_STOPS,
    },
    draw,
  };
}
