import { groupBy } from '../../model/collections';
import { MINUTE_US, SECOND_US } from '../../model/time';
import type { PointWriter, Sink, TrackWriter } from '../sink';
import { RAILS, signalTrack } from './channels';
import { frameText } from './frameFields';
import { AFTER_TIME_AT, FRAME, METADATA_BYTES } from './frames';
import { count, emptyTallies, type IncidentKind, MAX_INCIDENTS } from './incidents';
import type { Layout } from './notes';
import { type Reading, READINGS } from './readings';
import type { Stretch } from './stretch';

/** Readings come seconds or minutes apart; a longer pause is drawn as one. */
const READING_HOLD_US = 15 * MINUTE_US;

const INCIDENTS = new Map<number, IncidentKind>([
  [FRAME.loss, 'loss'],
  [FRAME.reboot, 'reboot'],
  [FRAME.log, 'log'],
  [FRAME.seismometerEvent, 'seismometer'],
]);

/** The times of a stretch, from the start of the recording. */
export interface Timing {
  /** Of its first sample; NaN before the first timestamp. */
  fromUs: number;
  rateHz: number;
  /** Of its readings. */
  readingsUs: number;
  /** Of the first sample after it; NaN if that is not known. */
  nextUs: number;
}

/** Writes stretches to the sink, and counts what happened in them. */
export class Output {
  frames = 0;
  untimedFrames = 0;
  readonly tallies = emptyTallies();
  readonly #startUs: number;
  readonly #signals: TrackWriter[];
  readonly #readings: Map<number, { reading: Reading; writer: PointWriter }[]>;

  constructor(sink: Sink, { startUs, channels }: Layout) {
    this.#startUs = startUs;
    this.#signals = Array.from({ length: channels }, (_, channel) => sink.track(signalTrack(channel), RAILS));
    const readings = READINGS.map((reading) => ({ reading, writer: sink.points(reading.id, READING_HOLD_US) }));
    this.#readings = groupBy(readings, ({ reading }) => reading.frame);
  }

  write(stretch: Stretch, timing: Timing): void {
    const { asideView, framesBefore } = stretch;
    let written = 0;
    let lost = 0;
    for (let aside = 0; aside < stretch.asides; aside++) {
      const at = aside * METADATA_BYTES;
      const id = asideView.getInt32(at);
      const before = framesBefore[aside]!;
      this.#writeReadings(id, asideView, at, timing.readingsUs);
      this.#noteIncident(id, stretch, aside, before + lost, timing);
      if (id !== FRAME.loss) continue;
      this.#writeSamples(stretch, written, before, lost, timing);
      written = before;
      lost += asideView.getUint32(at + AFTER_TIME_AT);
    }
    this.#writeSamples(stretch, written, stretch.frames, lost, timing);
    this.frames += stretch.frames;
    if (Number.isNaN(timing.fromUs)) this.untimedFrames += stretch.frames;
  }

  #writeSamples({ planes }: Stretch, from: number, to: number, lost: number, timing: Timing): void {
    if (to === from || Number.isNaN(timing.fromUs)) return;
    let plane = 0;
    for (const signal of this.#signals) {
      signal.record(this.#startUs + timing.fromUs, timing.rateHz, from + lost);
      signal.write(planes.values, plane + from, plane + to);
      plane += planes.stride;
    }
  }

  #writeReadings(id: number, view: DataView, at: number, timeUs: number): void {
    const readings = this.#readings.get(id);
    if (!readings || Number.isNaN(timeUs)) return;
    for (const { reading, writer } of readings) writer.point(this.#startUs + timeUs, reading.read(view, at));
  }

  #noteIncident(id: number, stretch: Stretch, aside: number, periodsBefore: number, timing: Timing): void {
    const kind = INCIDENTS.get(id);
    if (!kind) return;
    const tally = this.tallies[kind];
    const at = aside * METADATA_BYTES;
    const amount = kind === 'loss' ? stretch.asideView.getUint32(at + AFTER_TIME_AT) : 0;
    if (kind === 'loss' && amount === 0) return;
    const periodUs = SECOND_US / timing.rateHz;
    const fromUs = Number.isNaN(timing.fromUs) ? timing.readingsUs : timing.fromUs + periodsBefore * periodUs;
    const toUs = kind === 'reboot' ? timing.nextUs : fromUs + amount * periodUs;
    const kept = tally.first.length < MAX_INCIDENTS;
    const detail = kept ? frameText(new Uint8Array(stretch.asideView.buffer, at, METADATA_BYTES)) : undefined;
    count(tally, { offset: stretch.asideOffset(aside), length: METADATA_BYTES, fromUs, toUs, amount, detail });
  }
}
