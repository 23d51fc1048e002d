import type { ByteWindow } from '../../io/byteWindow';
import type { NumberSamples } from '../../model/samples';
import { MINUTE_US, SECOND_US } from '../../model/time';
import type { PointWriter, Sink, TrackWriter } from '../sink';
import { channelId, type Codes } from './codes';
import { ExtraReader } from './extraHeaders';
import type { Header } from './header';
import { encodingName, Flag } from './layout';
import { noTraits, type Params, signalTrack, type StreamNotes, type StreamTopic, timingTrack, widen } from './notes';
import type { Payload } from './payload';
import { addSpot, extendSpot, tallyOf } from './tally';

const FLAG_TOPICS: readonly { flags: number; topic: StreamTopic }[] = [
  { flags: Flag.amplifierSaturated | Flag.digitiserClipped, topic: 'saturated' },
  { flags: Flag.dataMissing, topic: 'missing' },
  { flags: Flag.timeQuestionable, topic: 'questionable' },
  { flags: Flag.calibration, topic: 'calibration' },
  { flags: Flag.leapSecondAdded | Flag.leapSecondRemoved, topic: 'leap' },
];
const TALLIED_FLAGS = FLAG_TOPICS.reduce((all, { flags }) => all | flags, 0);

/** Timing qualities are joined by a line across the longer of these: a full record of 4096 bytes, or some minutes. */
const HOLD_SAMPLES = 7000;
const LEAST_HOLD_US = 5 * MINUTE_US;

/** Takes the records of one channel in one piece: samples go to the sink, and the rest into notes. */
export class Stream {
  readonly notes: StreamNotes;
  readonly #extraReader = new ExtraReader();
  readonly #sink: Sink;
  readonly #timingStepUs: number;
  #track: TrackWriter | undefined;
  #timing: PointWriter | undefined;

  constructor(codes: Codes, sink: Sink, { timingStepUs }: Params) {
    this.notes = { codes, traits: noTraits(), tallies: {} };
    this.#sink = sink;
    this.#timingStepUs = timingStepUs;
  }

  /** Takes a record that is not dropped. `values` count only if the payload has samples. */
  take(header: Header, window: ByteWindow, payload: Payload, values: NumberSamples): void {
    const { traits } = this.notes;
    const offset = window.position;
    traits.records += 1;
    widen(traits.version, header.version);
    widen(traits.recordBytes, header.length);
    if (!traits.qualities.includes(header.quality)) traits.qualities.push(header.quality);
    if (payload === 'unsupported') return this.tally('unsupported', header, offset, encodingName(header.encoding));

    const extras = this.#extraReader.read(header, window);
    traits.equipment ??= extras.equipment;
    traits.flags |= header.flags;
    if (!extras.parsed) this.tally('json', header, offset);
    if (header.flags & TALLIED_FLAGS)
      for (const { flags, topic } of FLAG_TOPICS) if (header.flags & flags) this.tally(topic, header, offset);
    if (payload === 'text') this.#noteText(header, offset);
    if (payload === 'suspect') this.tally('steim', header, offset);
    if (payload === 'samples' || payload === 'suspect') this.#writeSamples(header, values);
  }

  tally(topic: StreamTopic, header: Header, offset: number, detail?: string): void {
    const tally = tallyOf(this.notes.tallies, topic);
    const { startUs, endUs, length } = header;
    tally.count += 1;
    tally.amount += header.count;
    if (!tally.full && !extendSpot(tally, offset + length, startUs, endUs, detail))
      addSpot(tally, { offset, length, span: { start: startUs, end: endUs }, detail });
  }

  #noteText({ length }: Header, offset: number): void {
    const text = (this.notes.text ??= { min: offset, max: offset });
    widen(text, offset, offset + length);
  }

  #writeSamples(header: Header, values: NumberSamples): void {
    const { traits, codes } = this.notes;
    const { startUs, endUs, rateHz, timingQuality } = header;
    const track = (this.#track ??= this.#sink.track(signalTrack(channelId(codes))));
    track.record(startUs, rateHz);
    track.write(values, 0, header.count);

    traits.seriesRecords += 1;
    traits.encodings |= 1 << header.encoding;
    if (startUs < traits.timeUs.min) traits.firstRateHz = rateHz;
    widen(traits.timeUs, startUs, endUs);
    widen(traits.rateHz, rateHz);
    widen(traits.correctionUs, header.correctionUs);
    if (timingQuality < 0) return;

    widen(traits.timingQuality, timingQuality);
    const stepUs = this.#timingStepUs;
    if (stepUs > 0 && Math.ceil(startUs / stepUs) * stepUs >= endUs) return;
    this.#timing ??= this.#sink.points(
      timingTrack(channelId(codes)),
      Math.max(LEAST_HOLD_US, (HOLD_SAMPLES * SECOND_US) / rateHz),
    );
    this.#timing.point(startUs, timingQuality);
  }
}
