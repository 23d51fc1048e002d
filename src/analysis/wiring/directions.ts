import { groupBy, sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Corrections } from '../../model/sounding';
import { LEADS, type Parallel, type WiringChecks } from '../../model/wiring';
import { EX, EY, HX, HY } from '../sounding/rows';
import type { Matrix } from './matrix';
import type { Station } from './survey';

/**
 * A dipole follows the magnetic field at right angles to it, so the field that it follows tells which way it points.
 * Neither its length nor static shift changes that. A two-dimensional earth draws both dipoles towards one direction,
 * but never past each other, and turns the two together by less than 45°.
 */

const RADIANS = Math.PI / 180;
/**
 * E leads H by 0° to 90°, and a coil below its corner takes up to 90° from that. Whatever the sensor, the phase thus
 * lies on this side of the circle, and a reversed one on the other.
 */
const USUAL_PHASE = { slow: 0, fast: 25 * RADIANS, fastFromHz: 2 };
/** A band whose phase lies over 70° from that has no vote. */
const MIN_IN_PHASE = Math.cos(70 * RADIANS);
const MIN_COHERENCE = 0.3;
/** Coherence times the number of independent values, which makes a direction good to about 10°. */
const MIN_EVIDENCE = 25;
/** Of Hx with Hy. The natural field comes from many sides, and stays below it. */
const ONE_SOURCE = 0.8;
/** Coils side by side are coherent, alike in size, and followed by a dipole. A copy of any size is more coherent still. */
const PARALLEL_COILS = { coherence: 0.9, powerRatio: 1.6, followed: 0.7, copy: 0.99 };
/** Of Ex with Ey, where the field has two directions and the earth does not draw them into one. */
const UNLIKE_DIPOLES = 0.6;
/** The ratio of the field's powers along and across its polarisation. */
const SOURCE = { leastRatio: 1.3, margin: 0.7 };
const MIN_BANDS = 2;
const MAJORITY = 0.75;
/** In degrees: noise may carry two directions this far past each other, and near-surface bodies may turn both this far. */
const MAX_CROSSING = 12;
const MAX_TURN = 70;
/** Dipoles are parallel within this angle, less a share of their angle to the layout, where an earth can do the same. */
const PARALLEL = { degrees: 15, offAxisShare: 0.4, copyDegrees: 0.5, copy: 0.9999 };

/** A dipole's factors on Hx and Hy, as far as they are in phase with an earth. */
export type Row = [number, number];

export function rowOf(matrix: Matrix, dipole: number): { row: Row; isClear: boolean } {
  const factors = matrix.factors(dipole);
  const phase = matrix.hz < USUAL_PHASE.fastFromHz ? USUAL_PHASE.slow : USUAL_PHASE.fast;
  const row = factors.map(([real, imaginary]) => real * Math.cos(phase) + imaginary * Math.sin(phase));
  const size = Math.hypot(...factors.flat());
  return { row: row as Row, isClear: Math.hypot(...row) >= MIN_IN_PHASE * size };
}

export function hasOneSource(matrix: Matrix): boolean {
  return matrix.coherence(HX, HY) >= ONE_SOURCE;
}

/** Into the turn that begins at `from`. */
export function wrapped(degrees: number, from = -180): number {
  return degrees - 360 * Math.floor((degrees - from) / 360);
}

/** Between two lines, from 0° to 90°. */
function angleBetween(a: number, b: number): number {
  return Math.abs(wrapped(2 * (a - b))) / 2;
}

function azimuthOf([onHx, onHy]: Row, azimuths: readonly number[]): number {
  const [x, y] = [azimuths[HX]! * RADIANS, azimuths[HY]! * RADIANS];
  return Math.atan2(-onHx * Math.cos(x) - onHy * Math.cos(y), onHx * Math.sin(x) + onHy * Math.sin(y)) / RADIANS;
}

function most<One>(all: readonly One[], holds: (one: One) => boolean): boolean {
  return all.length >= MIN_BANDS && all.filter(holds).length >= MAJORITY * all.length;
}

function isClear(matrix: Matrix, channel: number): boolean {
  const coherence = matrix.follows(channel);
  return coherence >= MIN_COHERENCE && coherence * matrix.count >= MIN_EVIDENCE;
}

/**
 * A local source gives dipoles and coils any relation. To explain a share of a dipole's power, though, it must polarise
 * the coils' field by as much. A band that is polarised that far can accuse nobody.
 */
function mayBeSource(matrix: Matrix, { scales }: Station): boolean {
  const [x, y] = [matrix.power(HX) * (scales[HX]! / scales[HY]! || 1) ** 2, matrix.power(HY)];
  const polarised = Math.sqrt((x - y) ** 2 + 4 * x * y * Math.max(0, matrix.coherence(HX, HY))) / (x + y);
  const unexplained = 1 - Math.min(matrix.follows(EX), matrix.follows(EY));
  return (1 + polarised) / (1 - polarised) > Math.max(SOURCE.leastRatio, SOURCE.margin / unexplained);
}

/** The rows of both dipoles, in each band that has a vote. */
function votersOf(bands: readonly Matrix[]): { rows: Row[]; matrix: Matrix }[] {
  return bands.flatMap((matrix) => {
    if (!isClear(matrix, EX) || !isClear(matrix, EY) || hasOneSource(matrix)) return [];
    const rows = [EX, EY].map((dipole) => rowOf(matrix, dipole));
    return rows.every((one) => one.isClear) ? { rows: rows.map(({ row }) => row), matrix } : [];
  });
}

/** The coils see one direction, while the dipoles show that the field had two. */
function parallelCoils(bands: readonly Matrix[], { scales }: Station): Parallel | undefined {
  const clear = bands.filter((matrix) => isClear(matrix, HX) && isClear(matrix, HY));
  const coherenceOf = (matrix: Matrix) => matrix.coherence(HX, HY);
  const isParallel = (matrix: Matrix) => {
    const [ofCoils, ofDipoles] = [coherenceOf(matrix), matrix.coherence(EX, EY)];
    // Where the earth makes the dipoles agree too, they still explain the coils far better than the coils explain them.
    const unexplained = 1 - Math.min(matrix.follows(EX), matrix.follows(EY));
    const isEarth = unexplained >= Math.max(10 * (1 - ofCoils), 3 * (1 - matrix.follows(HX)));
    const ratio = (matrix.power(HX) / matrix.power(HY)) * (scales[HX]! / scales[HY]! || 1) ** 2;
    const isAlike =
      Math.max(ratio, 1 / ratio) <= PARALLEL_COILS.powerRatio && matrix.follows(HX) >= PARALLEL_COILS.followed;
    return ofCoils >= PARALLEL_COILS[isAlike ? 'coherence' : 'copy'] && (ofDipoles < UNLIKE_DIPOLES || isEarth);
  };
  if (!most(clear, isParallel)) return undefined;
  const [withEx, withEy] = [EX, EY].map((dipole) => median(clear.map((matrix) => matrix.coherence(dipole, HX))));
  const turned = withEy! > 4 * withEx! ? 'hy' : withEx! > 4 * withEy! ? 'hx' : undefined;
  return { sensors: 'coils', turned, coherence: median(clear.map(coherenceOf)) };
}

function parallelDipoles(bands: readonly Matrix[], station: Station): Parallel | undefined {
  const { azimuths = [0, 90, 0, 90], scales } = station;
  const free = bands.filter((matrix) => !mayBeSource(matrix, station) || matrix.coherence(EX, EY) >= PARALLEL.copy);
  const voters = votersOf(free).map(({ rows }) => {
    const [x, y] = rows.map((row) => azimuthOf(row, azimuths));
    const sizes = rows.map((row, dipole) => Math.hypot(...row) * (scales[dipole]! / scales[EX]! || 1));
    const offAxes = [EX, EY].map(
      (dipole) => (angleBetween(x!, azimuths[dipole]!) + angleBetween(y!, azimuths[dipole]!)) / 2,
    );
    return { angle: angleBetween(x!, y!), offAxes, likeness: Math.min(...sizes) / Math.max(...sizes) };
  });
  const isParallel = ({ angle, offAxes, likeness }: (typeof voters)[number]) => {
    const offAxis = Math.min(...offAxes);
    // An earth that drives its current along one dipole leaves little for the other.
    const areAlike = likeness >= Math.min(0.7, Math.max(0.25, 2 * Math.tan(offAxis * RADIANS)));
    return angle <= PARALLEL.copyDegrees || (areAlike && angle + PARALLEL.offAxisShare * offAxis <= PARALLEL.degrees);
  };
  if (!most(voters, isParallel)) return undefined;
  const offX = median(voters.map(({ offAxes }) => offAxes[EX]!));
  const coherences = bands.filter((matrix) => isClear(matrix, EX)).map((matrix) => matrix.coherence(EX, EY));
  return { sensors: 'dipoles', turned: offX < 25 ? 'ey' : offX > 65 ? 'ex' : undefined, coherence: median(coherences) };
}

export function findParallel(bands: readonly Matrix[], station: Station): Parallel | undefined {
  return parallelCoils(bands, station) ?? parallelDipoles(bands, station);
}

/** One way to plug in two sensors: swapped or not, and then each with a sign. */
interface Plugging {
  swapped: boolean;
  signs: number[];
}

/** The right one comes first. */
const PLUGGINGS: Plugging[] = [false, true].flatMap((swapped) =>
  [1, -1].flatMap((y) => [1, -1].map((x) => ({ swapped, signs: [x, y] }))),
);
const RIGHT = PLUGGINGS[0]!;

function replugged(rows: Row[], dipoles: Plugging, coils: Plugging): Row[] {
  const from = ({ swapped }: Plugging, i: number) => (swapped ? 1 - i : i);
  return dipoles.signs.map(
    (sign, i) => coils.signs.map((other, j) => sign * other * rows[from(dipoles, i)]![from(coils, j)]!) as Row,
  );
}

/** How far the dipoles seem to point from where they were laid, in degrees. Infinity if no earth does that. */
function misfitOf(rows: Row[], azimuths: readonly number[]): number {
  const [x, y] = rows.map((row) => azimuthOf(row, azimuths));
  const hand = Math.sign(wrapped(azimuths[EY]! - azimuths[EX]!));
  const [laid, seen] = [azimuths[EY]! - azimuths[EX]!, y! - x!].map((opening) => wrapped(hand * opening, -90));
  const turn = wrapped(x! - azimuths[EX]! + (hand * (seen! - laid!)) / 2);
  if (Math.abs(seen! - 90) > 90 + MAX_CROSSING || Math.abs(turn) > MAX_TURN) return Infinity;
  return Math.abs(wrapped(x! - azimuths[EX]!)) + Math.abs(wrapped(y! - azimuths[EY]!));
}

function bestOf(costOf: (dipoles: Plugging) => number): Plugging {
  return PLUGGINGS.reduce((a, b) => (costOf(b) < costOf(a) ? b : a));
}

function correctionOf(dipoles: Plugging, coils: Plugging): Required<Corrections> {
  const signs = [...dipoles.signs, ...coils.signs];
  return {
    swap: [dipoles, coils].flatMap(({ swapped }, i) => (swapped ? [[LEADS[2 * i]!, LEADS[2 * i + 1]!]] : [])),
    reverse: LEADS.filter((_, channel) => signs[channel]! < 0),
  };
}

/** Whether the leads are plugged in as declared. A station alone sees only how its dipoles stand to its coils. */
export function judgePolarity(bands: readonly Matrix[], station: Station): WiringChecks['polarity'] {
  const { azimuths } = station;
  const voters = votersOf(bands);
  if (voters.length < MIN_BANDS) {
    const coherent = bands.filter((matrix) => isClear(matrix, EX) && isClear(matrix, EY));
    return {
      unknown: coherent.length < MIN_BANDS ? 'incoherent' : most(coherent, hasOneSource) ? 'one-source' : 'phases',
    };
  }
  if (!azimuths) return { unknown: 'azimuths' };
  const misfit = (rows: Row[], dipoles: Plugging, coils = RIGHT) => misfitOf(replugged(rows, dipoles, coils), azimuths);
  const votes = groupBy(voters, ({ rows }) =>
    misfit(rows, RIGHT) < Infinity ? RIGHT : bestOf((one) => misfit(rows, one)),
  );
  const [winner, agreeing] = [...votes].reduce((a, b) => (b[1].length > a[1].length ? b : a));
  const sound = votes.get(RIGHT)?.length ?? 0;
  if (winner === RIGHT && sound > voters.length / 2) return { corrections: [] };
  if (sound > (1 - MAJORITY) * voters.length || agreeing.length < MIN_BANDS) return { unknown: 'phases' };
  if (agreeing.filter(({ matrix }) => !mayBeSource(matrix, station)).length < MIN_BANDS)
    return { unknown: 'polarised' };
  const total = (dipoles: Plugging, coils: Plugging) =>
    sumOf(agreeing, ({ rows }) => Math.min(360, misfit(rows, dipoles, coils)));
  return {
    corrections: PLUGGINGS.map((coils) =>
      correctionOf(
        bestOf((dipoles) => total(dipoles, coils)),
        coils,
      ),
    ),
  };
}
