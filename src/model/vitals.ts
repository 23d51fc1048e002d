import type { FindingKind, Place } from './finding';

/** Decimal degrees. */
export interface Position {
  latitude: number;
  longitude: number;
}

export interface Dipole {
  label: string;
  channels: string[];
  lengthM?: number;
  contactOhms: number[];
}

export interface Coil {
  label: string;
  channels: string[];
  /** The type that the crew entered. */
  planned?: string;
  /** The type that the receiver found: null if it found none, absent if it does not say. */
  detected?: string | null;
  serial?: string;
}

/** What a sensor of ground motion or of sound can be expected to hear. */
export interface Sensing {
  /**
   * A `broadband` seismometer and a `hydrophone` must hear the sea. A `seismometer` may be one of short period, which need
   * not, and a geophone or accelerometer of `lowGain` may show only its digitiser.
   */
  type: 'broadband' | 'seismometer' | 'lowGain' | 'hydrophone' | 'unknown';
  /** The components of one sensor share this. */
  housing?: string;
  vertical?: boolean;
}

export const COMPONENTS = ['ex', 'ey', 'hx', 'hy', 'hz'] as const;
export type Component = (typeof COMPONENTS)[number];

/** A channel of a magnetotelluric station. A response file's azimuth and response go before what is said here. */
export interface FieldSensor {
  channel: string;
  component: Component;
  /** Degrees clockwise from north. */
  azimuth?: number;
  /** Of a dipole. */
  lengthM?: number;
  coilType?: string;
  /** The crew noted that it is reversed. */
  markedReversed?: boolean;
  /** The crew noted that its leads are reversed. Its values are as they were recorded. */
  notedReversed?: boolean;
}

/** What the checks need to know of an instrument, besides its findings. Channels go by id. */
export interface Vitals {
  /**
   * The channels that must carry a live signal, each with its kind of sensor. Any other channel may be constant or
   * unlike its neighbours without being at fault.
   */
  sensors: { channel: string; kind: string; sensing?: Sensing }[];
  /** By channel, how many records hold its samples, where each channel fills its own in its own time. */
  records?: Record<string, number>;
  /** How long the instrument says that it recorded, and the file that says so. */
  statedLength?: { seconds: number; place: Place };
  /** Switched on, and without any data. */
  absent?: string[];
  /** The stamps tell nothing about UTC. */
  timeless?: boolean;
  /** Seconds that the clock loses in a second. */
  drift?: { value: number; place: Place };
  /** When recording ended and when the instrument was back in hand, on its own clock. */
  recovery?: { stoppedAt: number; recoveredAt: number; place: Place };
  /**
   * `volts` is a reading outside the channel. Only a 12 V lead-acid battery has a known lower limit. `unscaled`: the
   * channel rises with the voltage of some supply, by a factor that the files do not give.
   */
  battery?: { channel: string; volts?: number; leadAcid?: boolean; unscaled?: boolean };
  /** Relative humidity in a sealed housing, and the temperature there. */
  housing?: { humidity: string; temperature: string };
  /** Set for an instrument that is sunk and released, with the channels that show its way, in °C and degrees. */
  seafloor?: { temperature: string; tilts: string[] };
  /** How a seismometer stands: the tilts of its sensor and its frame in degrees, and its masses with the value of their stops. */
  levelling?: { tilt?: { sensor: string; frame: string }; masses: { channel: string; stop?: number }[] };
  satellites?: string;
  /** Channels that rate the clock, in per cent. */
  timingQuality?: string[];
  /** What the crew laid out, and the file that says so. */
  layout?: { dipoles: Dipole[]; coils: Coil[]; disagreements: string[]; place: Place };
  /** The electric and magnetic channels, at all their rates. */
  fields?: FieldSensor[];
  /** Of an instrument that moves, thinned. */
  track?: Position[];
  /** What a kind of finding means on this instrument and what to do, where that says more than the general advice. */
  advice?: Partial<Record<FindingKind, string>>;
}
