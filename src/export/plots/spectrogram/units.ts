import { densitiesOf, scalingOf } from '../../../analysis/spectra/calibrate';
import { responseOf } from '../../../model/calibration';
import type { Channel, Units } from '../../../model/channel';
import type { Spectrogram } from '../../../model/spectrum';

export type InUnits = ReturnType<typeof inUnits>;

/** In ground units where the channel has a sensor's response. Its densities times `factor` are in `unit`. */
export function inUnits(stored: Spectrogram | undefined, channel: Channel, units: Units) {
  const treatment = { units, calibrate: responseOf(channel)?.input !== undefined };
  const { unit, factor } = scalingOf(channel, treatment);
  if (!stored || !treatment.calibrate) return { spectrogram: stored, unit, factor: factor ** 2 };
  const densities = densitiesOf(stored, channel, treatment);
  // Where the response is unknown, the cell stays dark.
  const columns = stored.columns.map((column, i) => ({ ...column, density: densities[i]!.map((value) => value || 0) }));
  return { spectrogram: { ...stored, columns }, unit, factor: 1 };
}
