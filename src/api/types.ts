// What the package promises. Fields and options may be added, but none is removed or changed. It imports nothing, so
// that no change elsewhere can reach it.

/** Microseconds since 1970, or a frame number where a recording's `axis` is `frames`. */
export type Time = number;

export interface OpenOptions {
  /**
   * `physical`, the default, is at the instrument's input. `stored` is as in the file. `field` is at the sensor, such as
   * mV/km, where the files allow it. With a response it is m/s or Pa, by the sensitivity.
   */
  units?: 'physical' | 'stored' | 'field';
  /** `utc`, the default, corrects drift, skew and GPS time. `instrument` is the time as it was written. */
  clock?: 'utc' | 'instrument';
  /** The path of a station sheet, as CSV or StationXML. It gives recordings their codes, positions, sensors and skews. */
  stations?: string;
}

/** A path that has been scanned. It holds no file or thread open, so there is nothing to close. */
export interface Card {
  readonly path: string;
  /** The files that no recording uses, by their paths from `path`. */
  readonly skipped: readonly { path: string; reason: string }[];
  /** With `stations`: what the sheet served, how it was read, and which rows match nothing. A sentence each. */
  readonly stationSheet?: readonly string[];
}

export interface Recording {
  /** From content: the same for a renamed, nested or grown copy. */
  id: string;
  name: string;
  /** Such as `miniseed`. */
  format: string;
  axis: 'time' | 'frames';
  /** What its signal channels cover. Absent without samples. */
  start?: Time;
  end?: Time;
  cruise?: string;
  network?: string;
  station?: string;
  instrument?: string;
  serial?: string;
  /** Decimal degrees. */
  latitude?: number;
  longitude?: number;
  /** Metres, negative on the seafloor. */
  elevation?: number;
  /** `station sheet`, or the name of the StationXML file, where one of those gave the position. */
  positionFrom?: string;
  channels: Channel[];
  findings: Finding[];
  /** A sentence on how its times were decided. */
  clock: string;
  /** Microseconds that its clock loses in a second, where two synchronisations tell. */
  driftPpm?: number;
  /** What the page's Summary shows, such as synchronisations, gains and comments. */
  summary: SummarySection[];
}

/** Labelled values, or a small table. For people: the wording may change. */
export type SummarySection =
  { title: string; facts: { label: string; value: string }[] } | { title: string; columns: string[]; rows: string[][] };

export interface Channel {
  id: string;
  role: 'signal' | 'housekeeping';
  /** Its text, for a channel that `define` made. */
  equation?: string;
  unit: string;
  /** Nominal samples a second or a frame; 0 if irregular. */
  rate: number;
  samples: number;
  /** One for each epoch, where it has any. */
  responses?: Response[];
  /** What to know before trusting them, or why there is none. For people: the wording may change. */
  responseNotes?: string[];
}

/** A channel that is computed from others, as `{ name: 'err', text: 'az - az_cmd', unit: 'deg' }`. */
export interface Equation {
  name: string;
  text: string;
  unit?: string;
}

export interface Response {
  /** The file, the built-in sensor, or the calibrated parts. */
  from: string[];
  sensor?: string;
  /** What it measures, such as `m/s`. */
  unit?: string;
  /** Counts for each `unit` at `frequency` hertz; volts for a coil. */
  sensitivity?: number;
  frequency?: number;
  /** In UTC, where it does not hold for all the samples. */
  start?: Time;
  end?: Time;
}

export interface ResponseChoice extends Pick<Selection, 'recording' | 'channel'> {
  /** The path of a StationXML or RESP file, or a built-in sensor such as `trillium-compact-120`. `null` takes it back. */
  response: string | null;
}

/** Where something happened, as far as is known. */
export interface Place {
  start?: Time;
  end?: Time;
  /** From the card's `path`. */
  file?: string;
  /** In bytes. */
  offset?: number;
  line?: number;
}

export interface Finding {
  /** As `tracedrop info --json` has it, such as `gap`. Later releases may add kinds. */
  kind: string;
  severity: 'error' | 'warning' | 'info';
  /** For people. Its wording may change. */
  message: string;
  /** Channel ids; none when it concerns the whole recording. */
  channels: string[];
  /** How often it happened. `places` holds the first 1,000. */
  count: number;
  places: Place[];
}

export interface Selection {
  /** Its id or name. Needed when the card holds several. */
  recording?: string;
  /** Its id. */
  channel: string;
  /** By default, from the first sample. */
  start?: Time;
  /** A sample at `end` is left out. By default, to the last sample. */
  end?: Time;
}

/** Samples, each with its time. The arrays are the caller's own. */
export interface Samples {
  times: Float64Array;
  /** 64-bit integers stay exact unless they are scaled. */
  values: Float64Array | BigInt64Array | BigUint64Array;
}

export interface EnvelopeSelection extends Selection {
  /** How many equal parts the window is cut into, from 1 to 100,000. By default 1,000. */
  columns?: number;
}

/** The true extremes of the finite samples from `first` to `last`, both included. */
export interface Extremes {
  first: Time;
  last: Time;
  min: number;
  max: number;
  /** False where no line may lead here from the one before, as after a gap. */
  joined: boolean;
}

export interface SpectrumSelection extends Selection {
  /** Samples in a segment: a power of two from 2 to 4,194,304. By default, a length that suits the data. */
  segment?: number;
  /** By default `hann`. */
  taper?: 'hann' | 'hamming' | 'blackman-harris' | 'flat-top' | 'none';
  /** Whether to take out the channel's response, where it has one. Ground motion becomes m/s². By default false. */
  calibrate?: boolean;
}

export interface CoherenceSelection extends SpectrumSelection {
  /** By default of the same recording. */
  reference: { recording?: string; channel: string };
}

export interface SpectrogramSelection extends SpectrumSelection {
  /** How many equal parts the window is cut into, from 1 to 100,000. By default 1,000. */
  columns?: number;
}

/** What went into a spectrum. */
export interface Averaged {
  /** In hertz, or in cycles a frame where the recording's `axis` is `frames`. */
  frequencies: Float64Array;
  /** Samples a second or a frame. */
  rate: number;
  /** Samples in a segment. */
  segment: number;
  /** How many were averaged, and how many were left out for a value that is not finite. */
  segments: number;
  segmentsLeftOut: number;
  /** The stages of the response that were taken out, such as `coil 53880`, and those whose files the card lacks. */
  calibration: { applied: string[]; missing: string[] };
}

export interface Spectrum extends Averaged {
  /** Of the amplitude, such as `nT`. */
  unit: string;
  /** One-sided, in `unit` squared for each unit of frequency. NaN where a calibration does not reach. */
  density: Float64Array;
}

export interface Coherence extends Averaged {
  /** Magnitude squared, from 0 to 1. NaN where a channel has no power. */
  coherence: Float64Array;
  /** By which the channel leads its reference, from -180 to 180. NaN also where a calibration does not reach. */
  degrees: Float64Array;
}

/** For segments of over 1,024 samples, neighbouring frequencies are averaged in bands. `frequencies` has their middles. */
export interface Spectrogram extends Averaged {
  unit: string;
  /** In order of time, with `density` as in a `Spectrum`. Where there is no segment there is no column. */
  columns: { start: Time; end: Time; segments: number; density: Float64Array }[];
}

export interface NoiseSelection extends Selection {
  /** Whether to take out the channel's response, where it has one. By default true. Without one, values are as stored. */
  calibrate?: boolean;
}

/** Levels are in dB re 1 `unit`²/Hz, and NaN where a response does not reach. */
export interface Noise {
  /** Of the amplitude: `m/s²`, `Pa` or `counts`. */
  unit: string;
  /** The files or sensors whose response was taken out. */
  responses: string[];
  /** How many windows counted, and their length in microseconds or frames. */
  windows: number;
  windowLength: number;
  /** Rising, in seconds or frames. */
  periods: Float64Array;
  p10: Float64Array;
  p50: Float64Array;
  p90: Float64Array;
  /** `counts[period][i]` windows lie from `lowDb + i` up to 1 dB above that. */
  histogram: { lowDb: number; counts: Uint32Array[] };
  /** At most 400, in order of time. Each is the mean of its windows, at each of the periods. */
  columns: { start: Time; end: Time; windows: number; decibels: Float32Array }[];
  /** What was adapted or left out, a sentence each. */
  notes: string[];
}

export type FieldComponent = 'ex' | 'ey' | 'hx' | 'hy' | 'hz';

/** They mend wiring in the estimate, never in the files. Swaps come first. */
export interface Corrections {
  reverse?: FieldComponent[];
  swap?: [FieldComponent, FieldComponent][];
}

export interface SoundingOptions {
  /** An id, a name or a station. By default the only recording. */
  recording?: string;
  /** Another recording of the card, as the remote reference. */
  remote?: string;
  /** In UTC. With neither, the deployed window. */
  start?: Time;
  end?: Time;
  corrections?: Corrections;
}

/** A complex number for each period, with one standard error of each part. x is north and y east, with exp(+iωt). */
export interface Transfer {
  real: number[];
  imaginary: number[];
  error: number[];
}

/** In (mV/km)/nT. `rho` is in Ω·m and `phase` in degrees, and each is NaN where it is unknown. */
export interface Impedance extends Transfer {
  rho: number[];
  rhoError: number[];
  phase: number[];
  phaseError: number[];
}

export interface SoundingCurve {
  /** In seconds, rising. */
  periods: number[];
  xy: Impedance;
  yx: Impedance;
  xx: Impedance;
  yy: Impedance;
  tipper?: { x: Transfer; y: Transfer };
  /** The share of each dipole's power that the coils explain. */
  coherence: { ex: number[]; ey: number[] };
  /** For each period: whether the remote served it, and whether it is good. */
  referenced: boolean[];
  good: boolean[];
}

export interface Sounding extends SoundingCurve {
  /** The recording's id. */
  recording: string;
  station: string;
  span: { start: Time; end: Time };
  remote?: { recording: string; station: string };
  /** With a remote: the curve of the station alone. */
  single?: SoundingCurve;
  /** The longest period to which the curve is good, if it is good anywhere. */
  goodTo?: number;
  /** Equal parts of `span`, each with the share of it that is usable. */
  cells: { start: Time; end: Time; usable: number }[];
  /** False where a sensor's response or a dipole's length is unknown. */
  levelKnown: boolean;
  corrections: Corrections;
  /** On corrections, the remote and calibration. For people: their wording may change. */
  notes: string[];
}

/** An earthquake or a shot. */
export interface SeismicEvent {
  /** The origin, in UTC. */
  time: Time;
  latitude: number;
  longitude: number;
  /** Below sea level. Default: 10. */
  depthKm?: number;
  magnitude?: number;
  place?: string;
}

export type FirstMotion = 'up' | 'down';

export interface ArrivalsOptions {
  /** The path of an event list, of which the 30 likeliest to be seen are measured; or events, which all are. */
  events: string | SeismicEvent[];
  /** Corrections by hand, each for an event's `id` and a recording. What is left out stays, and `null` takes it away. */
  picks?: { event: string; recording: string; time?: Time | null; polarity?: FirstMotion | null }[];
}

/** One event on one station. Without a position it has no distance, no expected times and no residual. */
export interface StationArrival {
  recording: string;
  station: string;
  /** From the epicentre, on the ellipsoid. Azimuths are degrees clockwise from north. */
  km?: number;
  azimuth?: number;
  backAzimuth?: number;
  /** Seconds after the origin: the first arrival, S, and P's echo from the sea's surface. */
  expected?: { phase: string; p: number; s?: number; echo?: number };
  pick?: {
    /** Always UTC. */
    time: Time;
    /** After the origin, with its standard deviation. */
    seconds: number;
    uncertainty: number;
    quality: 'good' | 'fair' | 'poor';
    by: 'onset' | 'correlation' | 'hand';
    channel?: string;
    snr?: number;
    /** Of the vertical and of the hydrophone, where they are clear. */
    polarity?: FirstMotion;
    pressurePolarity?: FirstMotion;
    agreesWithHydrophone?: boolean;
  };
  /** How much later it is than the other stations lead one to expect, with the standard deviation. */
  residual?: { seconds: number; uncertainty: number };
  /** Why there is no pick. */
  problem?: string;
}

export interface StationFinding {
  recording: string;
  station: string;
  /** `off` is late or early, on too few events to blame the clock. */
  kind: 'late' | 'early' | 'drift' | 'reversed' | 'off';
  /** Negative if early. For a drift, at the last event. */
  seconds?: number;
  /** Those that are reversed, unless it is one of two and nothing tells which. */
  channels?: string[];
  /** The ids of the events that show it. */
  events: string[];
  text: string;
}

export interface Arrivals {
  /** Each with the band in Hz that it was picked in, the travel-time model in a sentence, and its stations by distance. */
  events: (SeismicEvent & {
    id: string;
    band: { low: number; high: number };
    model: string;
    stations: StationArrival[];
  })[];
  /** What is pointed out. */
  findings: StationFinding[];
  /** Stations that are off on one event, which is never enough. */
  unconfirmed: StationFinding[];
  /** On what could not be checked. For people: their wording may change. */
  notes: string[];
}

export interface CheckOptions {
  /** By the names that a thresholds file uses. Those left out keep their defaults. */
  thresholds?: Record<string, number>;
  /** By a recording's id or name: its deployed window, in place of the one that is found. An edge left out stays as found. */
  deployed?: Record<string, { start?: number; end?: number }>;
  /** What a layout file holds, as text or parsed. Its limits are judged too, with its equations. */
  layout?: string | object;
  /** A recording whose newest data is older than this is Check. It goes by the files as they were at `open`. */
  maxAgeSeconds?: number;
  /** How much of the end is held to the layout's limits. By default `maxAgeSeconds`, or else all. */
  lastSeconds?: number;
}

/** When an instrument stood at its site, in microseconds since 1970 on the card's clock. */
export interface Deployed {
  start: number;
  end: number;
  /** `whole` where nothing shows that it was handled, and `typed` where the caller set it. */
  source: 'whole' | 'found' | 'typed';
}

export interface Verdict {
  /** The recording's id. */
  recording: string;
  verdict: 'good' | 'check' | 'bad';
  /** The window that it was judged by. Absent without samples, and for frames that no channel times. */
  deployed?: Deployed;
  /** Of its newest data. Set with `layout` or `maxAgeSeconds`. */
  ageSeconds?: number;
  /** Worst first. */
  reasons: Reason[];
  /** What was looked at, and what could not be, with the cause. For people: their wording may change. */
  checked: string[];
  unchecked: string[];
}

export interface Reason {
  /** The check that gave it, as the field guide names it. Later releases may add checks. */
  check: string;
  /** A `note` is no fault. */
  level: 'bad' | 'check' | 'note';
  /** What was seen, and what to do. For people: their wording may change. */
  text: string;
  advice: string;
  channels: string[];
  places: Place[];
  /** For `reversed` and `swapped`: what mends the sounding, in components such as `ex`. Swaps come first. */
  corrections?: { swap?: [string, string][]; reverse?: string[] };
}

export interface DeliveryOptions {
  /** Whether battery, humidity, temperature and mass positions go along as channels. They do not by default. */
  stateOfHealth?: boolean;
}

export interface DeliverOptions extends DeliveryOptions {
  /** The archive's folder. It is made if need be, and may hold earlier deliveries. */
  folder: string;
  /** Whether to write every file anew, also over one that no delivery wrote. */
  force?: boolean;
  /** Stops it. What is finished stays. */
  signal?: AbortSignal;
  /** Called often, with a share from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface DeliveryProblem {
  /** `omitted`: samples are not in the archive. `lacking`: a data centre would refuse them as they stand. */
  level: 'omitted' | 'lacking' | 'note';
  /** The name of the recording or file. */
  of: string;
  text: string;
}

export interface DeliveryPreview {
  /** Those that would be written, with each channel's codes by its id: `XO.OBS01..BHZ`. */
  recordings: { recording: string; codes: Record<string, string> }[];
  /** Absent if no station has a position and an elevation. */
  stationXml?: string;
  problems: DeliveryProblem[];
}

/** What the folder holds, earlier deliveries included. */
export interface Delivered {
  /** The day files, by their paths from the folder. */
  files: { path: string; samples: number; bytes: number; sha256: string }[];
  /** How many of them were there already, and were verified. */
  kept: number;
  problems: DeliveryProblem[];
}
