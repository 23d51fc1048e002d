import type { ByteWindow } from '../../io/byteWindow';
import type { NumberSamples } from '../../model/samples';
import { MINUTE_US, SECOND_US } from '../../model/time';
import { plainRate } from '../../model/wording';
import { FILL_VALUE, type Fills, findFills } from '../fillValue';
import type { PointWriter, Sink, TrackWriter } from '../sink';
import { channelId, type Codes } from './codes';
import { ExtraReader } from './extraHeaders';
import type { Header } from './header';
import { Encoding, encodingName, Flag } from './layout';
import { flaggedLeap, type Leap, leapRepairUs, uniteLeaps } from './leapSeconds';
import { noTraits, type Params, signalTrack, type StreamNotes, type StreamTopic, timingTrack, widen } from './notes';
import type { Payload } from './payload';
import { addSpot, extendSpot, tallyOf } from './tally';

const LEAP_FLAGS = Flag.leapSecondAdded | Flag.leapSecondRemoved;
const FLAG_TOPICS: readonly { flags: number; topic: StreamTopic }[] = [
  { flags: Flag.amplifierSaturated | Flag.digitiserClipped, topic: 'saturated' },
  { flags: Flag.dataMissing, topic: 'missing' },
  { flags: Flag.timeQuestionable, topic: 'questionable' },
  { flags: Flag.calibration, topic: 'calibration' },
  { flags: LEAP_FLAGS, topic: 'leap' },
];
const TALLIED_FLAGS = FLAG_TOPICS.reduce((all, { flags }) => all | flags, 0);

/** Timing qualities are joined by a line across the longer of these: a full record of 4096 bytes, or some minutes. */
const HOLD_SAMPLES = 7000;
const MIN_HOLD_US = 5 * MINUTE_US;

/** Logs often state 1 Hz, for want of a rate. From this rate on, even readable text is a waveform. */
const MIN_WAVEFORM_HZ = 10;

/** Takes the records of one channel in one piece: samples go to the sink, and the rest into notes. */
export class Stream {
  readonly notes: StreamNotes;
  readonly #extraReader = new ExtraReader();
  readonly #sink: Sink;
  readonly #timingStepUs: number;
  readonly #leaps: readonly Leap[];
  readonly #clips: boolean;
  #track: TrackWriter | undefined;
  #timing: PointWriter | undefined;

  constructor(codes: Codes, sink: Sink, { timingStepUs, hindsight }: Params) {
    const known = hindsight?.find(({ id }) => id === channelId(codes));
    this.#leaps = known?.leaps ?? [];
    this.#clips = known?.clips ?? false;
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
    if (payload === 'mislabelled') return this.tally('mislabelled', header, offset, plainRate(header.rateHz));

    const extras = this.#extraReader.read(header, window);
    traits.equipment ??= extras.equipment;
    traits.flags |= header.flags;
    if (!extras.parsed) this.tally('json', header, offset);
    if (header.flags & TALLIED_FLAGS)
      for (const { flags, topic } of FLAG_TOPICS) if (header.flags & flags) this.tally(topic, header, offset);
    if (header.flags & LEAP_FLAGS) this.#noteLeap(header, offset);
    if (payload === 'text') this.#noteText(header, offset);
    if (payload === 'suspect') this.tally('steim', header, offset);
    if (payload === 'samples' || payload === 'suspect') this.#writeSamples(header, offset, values);
  }

  tally(topic: StreamTopic, header: Header, offset: number, detail?: string, part?: Fills): void {
    const tally = tallyOf(this.notes.tallies, topic);
    const { length } = header;
    const stepUs = header.hasPossibleRate ? SECOND_US / header.rateHz : 0;
    const { count, from, to } = part ?? { count: header.count, from: 0, to: header.count };
    const originUs = header.startUs + leapRepairUs(header, offset, this.#leaps);
    const [startUs, endUs] = [originUs + from * stepUs, originUs + to * stepUs];
    tally.count += 1;
    tally.amount += count;
    if (!tally.full && !extendSpot(tally, offset + length, startUs, endUs, detail))
      addSpot(tally, { offset, length, span: { start: startUs, end: endUs }, detail });
  }

  #noteLeap(header: Header, offset: number): void {
    const leap = flaggedLeap(header, offset);
    if (leap) this.notes.leaps = uniteLeaps([...(this.notes.leaps ?? []), leap]);
  }

  #noteFills(header: Header, offset: number, values: NumberSamples, track: TrackWriter): void {
    const { encoding, count } = header;
    // Steim2's differences are too small for the jump to a fill value, so its writers begin a new record there.
    const isRuledOut = encoding === Encoding.steim2 && values[0] !== FILL_VALUE && values[count - 1] !== FILL_VALUE;
    const fills = this.#clips || isRuledOut ? undefined : findFills(values, count);
    if (!fills) return;
    if (fills.areClipping) this.notes.clips = true;
    else {
      track.setFill?.(FILL_VALUE);
      this.tally('fill', header, offset, undefined, fills);
    }
  }

  #noteText(header: Header, offset: number): void {
    const { length, rateHz } = header;
    if (rateHz >= MIN_WAVEFORM_HZ && this.notes.codes.channel !== 'LOG')
      this.tally('mislabelled', header, offset, plainRate(rateHz));
    const text = (this.notes.text ??= { min: offset, max: offset });
    widen(text, offset, offset + length);
  }

  #writeSamples(header: Header, offset: number, values: NumberSamples): void {
    const { traits, codes } = this.notes;
    const { startUs, endUs, rateHz, timingQuality } = header;
    const track = (this.#track ??= this.#sink.track(signalTrack(channelId(codes))));
    const repairUs = leapRepairUs(header, offset, this.#leaps);
    this.#noteFills(header, offset, values, track);
    track.record(startUs, rateHz, 0, repairUs);
    track.write(values, 0, header.count);

    traits.seriesRecords += 1;
    traits.samples += header.count;
    traits.encodings |= 1 << header.encoding;
    if (startUs + repairUs < traits.timeUs.min) traits.firstRateHz = rateHz;
    widen(traits.timeUs, startUs + repairUs, endUs + repairUs);
    widen(traits.rateHz, rateHz);
    widen(traits.correctionUs, header.correctionUs);
    if (timingQuality < 0) return;

    widen(traits.timingQuality, timingQuality);
    const stepUs = this.#timingStepUs;
    if (stepUs > 0 && Math.ceil(startUs / stepUs) * stepUs >= endUs) return;
    this.#timing ??= this.#sink.points(
      timingTrack(channelId(codes)),
      Math.max(MIN_HOLD_US, (HOLD_SAMPLES * SECOND_US) / rateHz),
    );
    this.#timing.point(startUs, timingQuality, repairUs);
  }
}
