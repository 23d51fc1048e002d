import type { Recording } from '../model/recording';
import { type SensorUse, type Sounding, statementsOf, type Transfer } from '../model/sounding';
import { isoTime } from '../model/time';

const EMPTY = 1e32;
const VALUES_A_LINE = 5;
const INFO_WIDTH = 100;
const ORDER = ['hx', 'hy', 'hz', 'ex', 'ey'];

/** EDI has no escapes, and its readers act on these characters wherever they stand. It is ASCII. */
function plain(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[:=]/g, ' -')
    .replace(/[^ -~]|[<>"!|]/g, '_');
}

function sexagesimal(degrees: number): string {
  const hundredths = Math.round(Math.abs(degrees) * 360_000);
  // Readers take the sign from the whole degrees, and so lose that of -0:30:00.
  if (degrees < 0 && hundredths < 360_000) return degrees.toFixed(6);
  const minutes = String(Math.floor(hundredths / 6000) % 60).padStart(2, '0');
  const seconds = ((hundredths % 6000) / 100).toFixed(2).padStart(5, '0');
  return `${degrees < 0 ? '-' : ''}${Math.floor(hundredths / 360_000)}:${minutes}:${seconds}`;
}

function block(head: string, values: readonly number[]): string[] {
  const text = (value: number) =>
    (Number.isFinite(value) ? value : EMPTY)
      .toExponential(7)
      .replace(/e([+-])(\d)$/, 'e$10$2')
      .padStart(15);
  const lines = Array.from({ length: Math.ceil(values.length / VALUES_A_LINE) }, (_, i) =>
    values.slice(i * VALUES_A_LINE, (i + 1) * VALUES_A_LINE).map(text),
  );
  return [`>${head} //${values.length}`, ...lines.map((line) => line.join('')), ''];
}

/** The variance is that of the complex number. */
function transferBlocks(heads: string[], { real, imaginary, error }: Transfer): string[] {
  return [real, imaginary, error.map((part) => 2 * part * part)].flatMap((values, i) => block(heads[i]!, values));
}

function measurement({ component, azimuth, lengthM = 0 }: SensorUse, id: string): string {
  const start = `ID=${id} CHTYPE=${component.toUpperCase()}`;
  if (component.startsWith('h')) return `>HMEAS ${start} X=0.0 Y=0.0 Z=0.0 AZM=${azimuth.toFixed(1)}`;
  const end = (sign: number, of: typeof Math.cos) => ((sign * lengthM * of((azimuth * Math.PI) / 180)) / 2).toFixed(2);
  const ends = `X=${end(-1, Math.cos)} Y=${end(-1, Math.sin)} Z=0.0 X2=${end(1, Math.cos)} Y2=${end(1, Math.sin)} Z2=0.0`;
  return `>EMEAS ${start} ${ends} AZM=${azimuth.toFixed(1)}`;
}

/** A sentence, if a sounding cannot be written as an EDI. */
export function whyNoEdi({ levelKnown, station }: Sounding): string | undefined {
  if (levelKnown) return undefined;
  return `An EDI holds impedances in mV/km per nT, but the level of ${station} is unknown. Add its calibration files or StationXML.`;
}

/** The SEG's exchange file for a sounding, in north and east. It throws what `whyNoEdi` says. */
export function ediOf(sounding: Sounding, { site }: Pick<Recording, 'site'>, written = new Date()): string {
  const problem = whyNoEdi(sounding);
  if (problem) throw new Error(problem);
  const { periods, tipper, span } = sounding;
  // Readers use it in file names and keys, and refuse other characters.
  const name = plain(sounding.station).replace(/[^\w-]+/g, '_');
  const day = (timeUs: number) => isoTime(Math.round(timeUs)).replace(/^\d\d(\d\d)-(\d\d)-(\d\d).*/, '$2/$3/$1');
  const position = (prefix: string) => [
    ...(site.latitude === undefined ? [] : [`  ${prefix}LAT=${sexagesimal(site.latitude)}`]),
    ...(site.longitude === undefined ? [] : [`  ${prefix}LONG=${sexagesimal(site.longitude)}`]),
    ...(site.elevation === undefined ? [] : [`  ${prefix}ELEV=${site.elevation.toFixed(1)}`]),
  ];
  const sensors = ORDER.flatMap((component, i) =>
    sounding.sensors
      .filter((one) => one.component === component && (tipper || component !== 'hz'))
      .map((use) => ({ use, id: `${1001 + i}.001` })),
  );
  const info = ['A quick look by Tracedrop, with exp(+iwt), x north and y east.', ...statementsOf(sounding)]
    .flatMap((sentence) => plain(sentence).match(new RegExp(`\\S.{0,${INFO_WIDTH}}(?= |$)|\\S+`, 'g')) ?? [])
    .map((line) => `  ${line}`);
  const zeros = periods.map(() => 0);
  return [
    '>HEAD',
    `  DATAID="${name}"`,
    '  ACQBY=""',
    '  FILEBY="Tracedrop"',
    `  ACQDATE=${day(span.start)}`,
    `  ENDDATE=${day(span.end)}`,
    `  FILEDATE=${day(written.getTime() * 1000)}`,
    ...position(''),
    '  STDVERS="SEG 1.0"',
    '  PROGVERS="Tracedrop"',
    '  MAXSECT=999',
    '  EMPTY=1.0e+32',
    '',
    '>INFO',
    '  MAXINFO=999',
    ...info,
    '',
    '>=DEFINEMEAS',
    `  MAXCHAN=${sensors.length}`,
    '  MAXRUN=999',
    '  MAXMEAS=9999',
    '  UNITS=M',
    '  REFTYPE=CART',
    ...position('REF'),
    '',
    ...sensors.map(({ use, id }) => measurement(use, id)),
    '',
    '>=MTSECT',
    `  SECTID="${name}"`,
    `  NFREQ=${periods.length}`,
    ...sensors.map(({ use, id }) => `  ${use.component.toUpperCase()}=${id}`),
    '',
    ...block(
      'FREQ',
      periods.map((period) => 1 / period),
    ),
    ...block('ZROT', zeros),
    ...(['xx', 'xy', 'yx', 'yy'] as const).flatMap((element) =>
      transferBlocks(
        ['R', 'I', '.VAR'].map((part) => `Z${element.toUpperCase()}${part} ROT=ZROT`),
        sounding[element],
      ),
    ),
    ...(tipper ? block('TROT', zeros) : []),
    ...Object.entries(tipper ?? {}).flatMap(([axis, transfer]) =>
      transferBlocks(
        ['R', 'I', 'VAR'].map((part) => `T${axis.toUpperCase()}${part}.EXP ROT=TROT`),
        transfer,
      ),
    ),
    '>END',
    '',
  ].join('\n');
}
