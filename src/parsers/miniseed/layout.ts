/** What the reader and the writers agree on. */

export const HEADER_2_BYTES = 48;
export const HEADER_3_BYTES = 40;
export const FRAME_BYTES = 64;
export const MIN_RECORD_2_BYTES = 64;
export const MAX_RECORD_2_BYTES = 65_536;
/** Version 2 counts fractions of a second and corrections in these. */
export const TICK_US = 100;
export const CRC_AT = 28;

export const Encoding = { text: 0, int16: 1, int32: 3, float32: 4, float64: 5, steim1: 10, steim2: 11 } as const;

/** Bytes a sample, for the encodings that are not compressed. */
export const SAMPLE_BYTES: readonly (number | undefined)[] = [1, 2, undefined, 4, 4, 8];

const ENCODING_NAMES: Record<number, string> = {
  0: 'text',
  1: 'Int16',
  2: 'Int24',
  3: 'Int32',
  4: 'Float32',
  5: 'Float64',
  10: 'Steim1',
  11: 'Steim2',
  12: 'GEOSCOPE 24-bit',
  13: 'GEOSCOPE 16/3',
  14: 'GEOSCOPE 16/4',
  15: 'US National Network',
  16: 'CDSN',
  17: 'Gräfenberg',
  18: 'IPG Strasbourg',
  19: 'Steim3',
  30: 'SRO',
  31: 'HGLP',
  32: 'DWWSSN',
  33: 'RSTN',
  100: 'opaque',
};

export function encodingName(encoding: number): string {
  return ENCODING_NAMES[encoding] ?? `code ${encoding}`;
}

/** The flags of both versions in one number. The low byte is version 2's quality byte. */
export const Flag = {
  amplifierSaturated: 1 << 0,
  digitiserClipped: 1 << 1,
  spikes: 1 << 2,
  glitches: 1 << 3,
  dataMissing: 1 << 4,
  telemetryError: 1 << 5,
  filterCharging: 1 << 6,
  timeQuestionable: 1 << 7,
  calibration: 1 << 8,
  correctionApplied: 1 << 9,
  leapSecondAdded: 1 << 12,
  leapSecondRemoved: 1 << 13,
  clockLocked: 1 << 21,
} as const;

/** Where version 2's activity and I/O bytes lie among the flags. */
export const ACTIVITY_SHIFT = 8;
export const IO_SHIFT = 16;

/** Version 3's flag byte, from bit 0. */
export const FLAGS_3 = [Flag.calibration, Flag.timeQuestionable, Flag.clockLocked] as const;

const FLAG_WORDS = Object.entries(Flag).map(
  ([name, bit]) => [bit, name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)] as const,
);

/** `digitiser clipped, clock locked`. */
export function flagsText(flags: number): string {
  return FLAG_WORDS.flatMap(([bit, words]) => (flags & bit ? words : [])).join(', ');
}
