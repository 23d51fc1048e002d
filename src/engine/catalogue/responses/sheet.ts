import { baseName } from '../../../io/inputFile';
import { positionText } from '../../../model/campaignText';
import type { Calibration } from '../../../model/calibration';
import type { ChannelInfo } from '../../../model/channel';
import { positionAt } from '../../../model/recording';
import { builtInSensor } from '../../../model/sensors';
import { NO_SENSOR, STATION_SHEET, type StationFacts, syncText } from '../../../model/station';
import { causeOf } from '../../../model/wording';
import type { RecordingDraft } from '../../../parsers/format';
import { chosenCalibration } from './calibrate';
import type { ResponseFile } from './files';
import { isSameCode, pickResponses, type Wanted } from './pick';

/** Lays the station sheet over what the files say. */

/** Of several with the right name, the one that has most of the path. */
function fileCalled(path: string, files: readonly ResponseFile[]): ResponseFile | undefined {
  const wanted = `/${path.replaceAll('\\', '/').replace(/^(\.{0,2}\/)+/, '')}`.toLowerCase();
  const named = files.filter(({ source }) => source.path === path || source.name.toLowerCase() === baseName(wanted));
  const pathOf = ({ source }: ResponseFile) => `/${source.path}`.toLowerCase();
  return (
    named.find(({ source }) => source.path === path) ?? named.find((file) => pathOf(file).endsWith(wanted)) ?? named[0]
  );
}

/** For a sensor that the sheet names. Without responses, its note says why. */
export function sheetCalibration(
  sensor: string,
  channel: ChannelInfo,
  { files, wanted, station }: { files: readonly ResponseFile[]; wanted: Wanted; station?: string },
): Calibration {
  if (sensor === NO_SENSOR) return chosenCalibration({}, channel);
  if (builtInSensor(sensor)) return chosenCalibration({ sensor }, channel);
  const lacking = (note: string): Calibration => ({ responses: [], missing: [], notes: [note] });
  const file = fileCalled(sensor, files);
  if (!file)
    return lacking(`The station sheet names “${sensor}”, which is no built-in sensor and no open response file.`);
  const own = file.channels.filter(({ codes }) => isSameCode(codes.station, station));
  try {
    const responses = pickResponses(file.source.name, own.length > 0 ? { ...file, channels: own } : file, wanted);
    file.used = true;
    return chosenCalibration({ responses }, channel);
  } catch (error) {
    return lacking(causeOf(error));
  }
}

export function withSheet(draft: RecordingDraft, sheet: StationFacts): RecordingDraft {
  const { site } = draft;
  const { cruise, network, station, position, elevationM, skew } = sheet;
  const own = positionAt(site);
  const isMoved = position && own && positionText(position) !== positionText(own);
  const notes = [
    isMoved && `Its position is the station sheet's, ${positionText(position)}. The files give ${positionText(own)}.`,
    skew &&
      !draft.loneSync &&
      `The typed skew, ${syncText(skew)}, is not used: it only stands in for a second synchronisation that a logger lacks.`,
  ];
  return {
    ...draft,
    sheet,
    siteInFiles: site,
    site: {
      ...site,
      ...(cruise && { cruise }),
      ...(network && { network }),
      ...(station && { station }),
      ...(position && { latitude: position.latitude, longitude: position.longitude, positionFrom: STATION_SHEET }),
      ...(elevationM !== undefined && { elevation: elevationM }),
    },
    notes: [...notes.filter((note) => typeof note === 'string'), ...draft.notes],
  };
}
