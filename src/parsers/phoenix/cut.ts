import { firstSequence, type Header } from './header';
import { parseDataName } from './names';

/** Phoenix's script for cutting recordings assumes that every file is this long. */
const SCRIPT_PERIOD_S = 360;

/**
 * A file's header as its name corrects it, if Phoenix's script has cut the recording. The script gives the names a
 * later id and numbers them from 1, but writes that id into only one first file of each channel, and no new numbers.
 * `numberIsRight` is set where other files show that a first file was merely misnamed.
 */
export function headerAfterCut(header: Header, fileName: string, numberIsRight = false): Header {
  const named = parseDataName(fileName);
  if (named?.serial !== header.serial.toUpperCase() || named.channel !== header.channel) return header;
  const { recordingId, sequence } = named;
  const [files, laterS] = [header.sequence - sequence, recordingId - header.recordingId];
  const isRewritten = laterS === 0 && files > 0 && sequence === firstSequence(header.layout) && !numberIsRight;
  const isLeft = laterS > 0 && [header.periodS, SCRIPT_PERIOD_S].some((eachS) => Math.floor(laterS / eachS) === files);
  if (!isRewritten && !isLeft) return header;
  return { ...header, recordingId, sequence, cut: { files, lateS: isLeft ? laterS - files * header.periodS : 0 } };
}
