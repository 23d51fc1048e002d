import { type CampaignRow, codesOf } from '../../../../model/campaign';
import { sheetOf, TYPED_FIELD_OF } from '../../../../model/campaignSheet';
import { positionText } from '../../../../model/campaignText';
import type { Recording } from '../../../../model/recording';
import { NO_SENSOR, sheetChannels, type StationField, type StationValues } from '../../../../model/station';
import { overlapUs } from '../../../../model/visit';
import { plainNumber } from '../../../../model/wording';
import { isSensor } from '../../../core/campaign/sheet';

/** What the sheet says below the cell that has the focus. */

export const HINTS: Record<StationField, string> = {
  cruise: '',
  network: 'Up to 2 letters or digits, as the FDSN gave them.',
  station: 'Up to 5 letters or digits.',
  position: `Latitude, then longitude: 54.33, -10.2 or 54°19.8' N 10°12' W.`,
  elevationM: 'Metres above sea level: negative on the seafloor.',
  seismometer: 'A built-in sensor, or the name of a response file that you drop.',
  hydrophone: 'A built-in sensor, or the name of a response file that you drop.',
  skew: 'UTC minus the logger’s clock, and when that was measured: +77.3 ms at 2025-06-04 06:40.',
};

export function rivalsOf<Field extends StationField>(row: CampaignRow, field: Field): StationValues[Field][] {
  const rivals: unknown[] = row.rivals?.[TYPED_FIELD_OF[field]] ?? [];
  return rivals as StationValues[Field][];
}

/** Why a valid value may still be wrong. */
export function doubtOf(
  row: CampaignRow,
  field: StationField,
  others: readonly CampaignRow[],
  open?: Recording,
): string | undefined {
  if (field === 'station' && row.typedStation) {
    const isTwin = (other: CampaignRow) =>
      other.recordingId !== row.recordingId &&
      codesOf(other) === codesOf(row) &&
      row.span &&
      other.span &&
      overlapUs(row.span, other.span) > 0;
    const twin = others.find(isTwin);
    return twin && `${twin.name} has the same code at the same time.`;
  }
  if (field === 'skew' && row.skew && open && !open.loneSync) return 'It is not used: this clock needs no typed skew.';
  if (!isSensor(field) || !open?.sheet?.[field] || row[field] === NO_SENSOR) return undefined;
  const ids = sheetChannels(open.vitals, field);
  const bare = open.channels.find(({ id, calibration }) => ids.includes(id) && calibration?.responses.length === 0);
  return bare?.calibration?.notes?.[0];
}

/** What follows from a value. */
export function consequenceOf(row: CampaignRow, field: StationField): string | undefined {
  const { position, skew } = sheetOf(row);
  if (field === 'position' && position && row.position)
    return `It goes before the instrument’s own, ${positionText(row.position)}.`;
  if (field !== 'skew' || !skew || !row.loneSync) return undefined;
  const drift = (skew.skewUs - row.loneSync.skewUs) / (skew.timeUs - row.loneSync.timeUs);
  return `The clock was ${skew.skewUs < 0 ? 'fast' : 'slow'}, and drifted by ${plainNumber(drift * 1e6, 3)} ppm since the first synchronisation.`;
}
