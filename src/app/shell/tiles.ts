import { ImageOptions, ImageTile } from '../features/channelImage/ImageTile';
import { HistogramOptions, HistogramTile } from '../features/histogram/HistogramTile';
import { ValuesOptions, ValuesTile } from '../features/values/ValuesTile';
import { SpectrumOptions, SpectrumTile } from '../features/spectra/SpectrumTile';
import { PairsTile } from '../features/xy/PairsTile';
import type { LaneSlots } from '../plot/lanes/slots';

/** What draws each kind of tile. */
export const TILE_VIEWS: LaneSlots['tiles'] = {
  spectrum: { Body: SpectrumTile, Options: SpectrumOptions },
  xy: { Body: PairsTile },
  histogram: { Body: HistogramTile, Options: HistogramOptions },
  values: { Body: ValuesTile, Options: ValuesOptions },
  image: { Body: ImageTile, Options: ImageOptions },
};
