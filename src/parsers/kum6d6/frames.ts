import { SECOND_US } from '../../model/time';

export const WORD_BYTES = 4;
export const METADATA_BYTES = 16;
export const HIGHEST_ID = 255;

/** The first word of a metadata frame. */
export const FRAME = {
  timestamp: 1,
  supply: 3,
  temperature: 5,
  loss: 7,
  recordingId: 9,
  reboot: 11,
  end: 13,
  log: 15,
  seismometerClimate: 101,
  caseAcceleration: 103,
  stageAcceleration: 105,
  massPositions: 107,
  seismometerEvent: 109,
} as const;

/** Where the payload starts, and where it goes on after a BCD time. */
export const PAYLOAD_AT = 4;
export const AFTER_TIME_AT = 10;

export const COUNTS_PER_G = 16_384;

/** The time in the timestamp frame at `at`, from the start of the recording. */
export function stampUs(view: DataView, at: number): number {
  return view.getUint32(at + 4) * SECOND_US + view.getUint32(at + 8);
}
