import { arrival, gaussian, redNoise, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { encodeSamples, type RawField, textFile } from './writer';

const FOLDER = 'balloon-flight';
/** One a second. */
const FRAMES = 3 * 3600;
const LAUNCH_FRAME = 600;
const FLOAT_FRAME = 7200;
const START_UNIX_S = Date.UTC(2025, 11, 21, 3) / 1000;
const FAST_RATE = 20;
const DETECTORS = [1, 2, 3, 4];
/** This detector's readout stops early, which is the sample's finding. */
const LOST = { name: 'bolo4', atFrame: 9900 };
const GYROS = [1, 2, 3];
const ARRAY = { rows: 4, columns: 8, rate: 2 };
/** This row of the array keeps its last values from then on. */
const DEAD = { row: 2, atFrame: 8700 };
/** A gust pushes the gondola off its course. */
const GUST_FRAME = 9300;

const SETTINGS = ['/VERSION 10', '/ENDIAN little', '/ENCODING none', '/FRAMEOFFSET 0'];

const DERIVED = `
/REFERENCE time
mission STRING "Synthetic long-duration balloon"
Time LINCOM time 1 0 time_usec 1e-6 0
Time/units STRING s
ALTITUDE LINCOM altitude 0.001 0
ALTITUDE/units STRING km
ALTITUDE/quantity STRING "GPS altitude"
PRESSURE POLYNOM pressure 0 0.0155 2e-9
PRESSURE/units STRING hPa
PRESSURE/quantity STRING "Air pressure"
T_AIR LINTERP t_air tables/thermistor.lut
T_AIR/units STRING ^oC
T_AIR/quantity STRING "Air temperature"
AZ LINCOM az 0.0054931640625 0
AZ/units STRING deg
AZ/quantity STRING Azimuth
/ALIAS azimuth AZ
az_before PHASE AZ -1
/HIDDEN az_before
AZ_SPEED LINCOM AZ ${FAST_RATE} 0 az_before -${FAST_RATE} 0
AZ_SPEED/units STRING deg/s
bus_cal CARRAY FLOAT64 0.001 0.0005
V_BUS LINCOM v_bus bus_cal<0> 0
V_BUS/units STRING V
V_BUS/quantity STRING "Battery voltage"
I_BUS LINCOM i_bus bus_cal<1> 0
I_BUS/units STRING A
POWER MULTIPLY V_BUS I_BUS
POWER/units STRING W
POWER/quantity STRING "Power drawn"
LOAD DIVIDE V_BUS I_BUS
LOAD/units STRING Ω
HEATER_ON BIT status 0
GPS_LOCK BIT status 1
mode BIT status 2 2
mode_names SARRAY "on the pad" ascent scanning
MODE SINDIR mode mode_names
gains CARRAY FLOAT64 1 1 10
GAIN INDIR mode gains
/INCLUDE cryostat.format
/INCLUDE pointing.format
/INCLUDE array.format`;

const POINTING = `AZ_CMD LINCOM az_cmd 0.0054931640625 0
AZ_CMD/units STRING deg
AZ_CMD/quantity STRING "Commanded azimuth"
${GYROS.map((n) => `gyro_${n}/units STRING deg/s`).join('\n')}`;

const CRYOSTAT = `# Two thermometers share one converter, and take turns.
stage_counts MPLEX cryo_mux cryo_slot 0 2
shield_counts MPLEX cryo_mux cryo_slot 1 2
/HIDDEN stage_counts
/HIDDEN shield_counts
T_STAGE LINCOM stage_counts 0.01 0
T_STAGE/units STRING mK
T_STAGE/quantity STRING "Detector stage"
T_SHIELD RECIP shield_counts 1.2e6
T_SHIELD/units STRING K
volts_per_count CONST FLOAT64 0.002
${DETECTORS.map((n) => `BOLO${n} LINCOM bolo${n} volts_per_count 0\nBOLO${n}/units STRING mV\nBOLO${n}/quantity STRING "Bolometer ${n}"`).join('\n')}
BOLO1_SCANS WINDOW BOLO1 mode EQ 2`;

function altitudeKm(second: number): number {
  const climb = Math.min(1, Math.max(0, (second - LAUNCH_FRAME) / (FLOAT_FRAME - LAUNCH_FRAME)));
  const bobbing = second > FLOAT_FRAME ? 0.12 * Math.sin((second - FLOAT_FRAME) / 48) : 0;
  return 0.05 + 36.5 * Math.sin((climb * Math.PI) / 2) + bobbing;
}

function airCelsius(km: number): number {
  return km < 9 ? -6 - 4.6 * km : -47.4 + 0.028 * (km - 9) ** 2;
}

function thermistorCounts(celsius: number): number {
  return 65_535 / (1 + Math.exp(0.045 * (celsius + 25)));
}

/** The gondola turns freely on the way up, and then scans to and fro. */
function azimuthDegrees(second: number): number {
  const drift = (at: number) => 180 + 110 * Math.sin(at / 410) * Math.sin(at / 1300) + 25 * Math.sin(at / 67);
  if (second < FLOAT_FRAME) return drift(Math.max(second, LAUNCH_FRAME));
  return drift(FLOAT_FRAME) + 20 * Math.sin((2 * Math.PI * (second - FLOAT_FRAME)) / 90);
}

/** The servo aims at where the gondola will be, but for a gust. */
function commandedDegrees(second: number): number {
  const sinceGust = second - GUST_FRAME;
  return azimuthDegrees(second + 0.1) - 1.8 * arrival(sinceGust, 2, 15) * Math.cos(sinceGust / 3);
}

function field(name: string, type: RawField['type'], rate: number, at: (second: number, n: number) => number) {
  return { name, type, rate, value: (n: number) => at(n / rate, n) };
}

function pointingFields(): RawField[] {
  const random = seededRandom(2026);
  const turning = (second: number) => azimuthDegrees(second + 0.5) - azimuthDegrees(second - 0.5);
  const swinging = (second: number, axis: number) => 0.05 * Math.sin(second / 3.3 + axis);
  return [
    field('az_cmd', 'UINT16', 5, (second) => (commandedDegrees(second) / 360) * 65_536),
    ...GYROS.map((axis) =>
      field(`gyro_${axis}`, 'FLOAT32', 5, (second) => {
        return (axis === 3 ? turning(second) : swinging(second, axis)) + 0.01 * gaussian(random);
      }),
    ),
  ];
}

/** Detectors that share the sky's drift, each with its own level and noise. */
function arrayFields(): RawField[] {
  const random = seededRandom(2027);
  const drift = redNoise(random, ARRAY.rate, 0.002);
  const sky = Float64Array.from({ length: FRAMES * ARRAY.rate }, () => 60 * drift());
  return Array.from({ length: ARRAY.rows * ARRAY.columns }, (_, i) => {
    const [row, column] = [Math.floor(i / ARRAY.columns), i % ARRAY.columns];
    const level = 2000 + 300 * gaussian(random);
    let value = 0;
    return field(`det_r${row}c${column}`, 'INT16', ARRAY.rate, (second, n) =>
      row === DEAD.row && second >= DEAD.atFrame ? value : (value = level + sky[n]! + 25 * gaussian(random)),
    );
  });
}

function rawFields(): RawField[] {
  const random = seededRandom(2025);
  const noise = (size: number) => size * gaussian(random);
  const heating = (second: number) => airCelsius(altitudeKm(second)) < -30 && second % 420 < 170;
  const mode = (second: number) => (second < LAUNCH_FRAME ? 0 : second < FLOAT_FRAME ? 1 : 2);
  const detector = (number: number) => {
    const drift = redNoise(random, FAST_RATE, 0.02);
    return field(`bolo${number}`, 'INT16', FAST_RATE, (second) => {
      const offSource = azimuthDegrees(second) - azimuthDegrees(FLOAT_FRAME) - 2 * number;
      const source = second > FLOAT_FRAME ? 2600 * Math.exp(-(offSource ** 2)) : 0;
      const cosmicRay = random() < 2e-6 * altitudeKm(second) ? 9000 * random() : 0;
      return 9000 * Math.exp(-altitudeKm(second) / 9) + 120 * drift() + noise(45) + source + cosmicRay;
    });
  };
  return [
    field('time', 'UINT32', 5, (second) => START_UNIX_S + Math.floor(second)),
    field('time_usec', 'UINT32', 5, (_, n) => (n % 5) * 200_000),
    field('frame_count', 'UINT32', 1, (second) => second),
    field('altitude', 'FLOAT32', 1, (second) => 1000 * altitudeKm(second) + noise(4)),
    field('pressure', 'UINT16', 1, (second) => 63_000 * Math.exp(-altitudeKm(second) / 6.9) + noise(3)),
    field('t_air', 'UINT16', 1, (second) => thermistorCounts(airCelsius(altitudeKm(second)) + noise(0.25))),
    field('az', 'UINT16', FAST_RATE, (second) => (azimuthDegrees(second) / 360) * 65_536 + noise(1)),
    field('v_bus', 'UINT16', 5, (second) => 28_900 - 0.09 * second - (heating(second) ? 260 : 0) + noise(12)),
    field('i_bus', 'UINT16', 5, (second) => 14_000 + 2500 * mode(second) + (heating(second) ? 6000 : 0) + noise(150)),
    field('status', 'UINT8', 1, (second) => Number(heating(second)) + (second > 45 ? 2 : 0) + 4 * mode(second)),
    field('cryo_slot', 'UINT8', 2, (_, n) => n % 2),
    field('cryo_mux', 'UINT16', 2, (second, n) =>
      n % 2 === 0
        ? 28_500 + 900 * Math.exp(-altitudeKm(second) / 9) + noise(8)
        : 30_000 + 90 * altitudeKm(second) + noise(10),
    ),
    ...DETECTORS.map(detector),
  ];
}

/** Three hours of a telescope's balloon: on the pad, climbing, and scanning a source at float. */
export function makeSample(): SampleFile[] {
  const [fields, pointing, array] = [rawFields(), pointingFields(), arrayFields()];
  const declared = (some: RawField[]) => some.map(({ name, type, rate }) => `${name} RAW ${type} ${rate}`);
  const files = [...fields, ...pointing, ...array].map((one) => {
    const numbers = new Float64Array(FRAMES * one.rate).map((_, n) => Number(one.value(n)));
    return { path: `${FOLDER}/${one.name}`, bytes: encodeSamples(one.type, numbers) };
  });
  const lost = files.find(({ path }) => path === `${FOLDER}/${LOST.name}`)!;
  lost.bytes = lost.bytes.slice(0, LOST.atFrame * FAST_RATE * 2);
  const rows = Array.from({ length: 61 }, (_, i) => `${thermistorCounts(2 * i - 80).toFixed(1)} ${2 * i - 80}`);
  return [
    textFile(`${FOLDER}/format`, [...SETTINGS, ...declared(fields), DERIVED]),
    ...files,
    textFile(`${FOLDER}/cryostat.format`, CRYOSTAT.split('\n')),
    textFile(`${FOLDER}/pointing.format`, [...declared(pointing), POINTING]),
    textFile(`${FOLDER}/array.format`, declared(array)),
    textFile(`${FOLDER}/tables/thermistor.lut`, ['# counts, degrees Celsius', ...rows]),
  ];
}
