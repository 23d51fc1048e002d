import type { Disk } from '../../io/disk';
import { SECOND_US } from '../../model/time';
import type { DecodeRange } from '../format';
import type { Sink } from '../sink';
import { Cursor } from './cursor';
import { METADATA_BYTES, WORD_BYTES } from './frames';
import { closeDamage, count, type Incident } from './incidents';
import type { Anchor, Handover, Layout, Notes, Params } from './notes';
import { Output, type Timing } from './output';
import { enterFrames, findAnchor, searchBorder } from './search';
import { LONGEST_STRETCH_BYTES, Stretch } from './stretch';

/** Timestamps jitter, and whole-second ones leave a second one sample long or short. */
const TOLERANCE_SAMPLES = 1.5;

/** Decodes the stretches whose anchors lie in the range. The last of them may reach beyond it. */
export function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const { files, from, to, resume, params } = range;
  const { layout } = params;
  const entry: Params['entry'] =
    resume === undefined ? params.entry : { kind: 'anchor', position: from, timeUs: resume };
  return disk.walk(files[0]!, entry?.position ?? searchBorder(from), Math.min(to, layout.framesTo), async (window) => {
    const cursor = new Cursor(window, layout);
    const { began, passedOver } = entry
      ? { began: entry.kind === 'anchor' ? entry : await findAnchor(cursor, to), passedOver: false }
      : await enterFrames(cursor, to);
    return { began, passedOver, ...(await new Decoder(cursor, sink).run(began, to)) };
  });
}

/** Follows the logger's clock from anchor to anchor. */
class Decoder {
  readonly #cursor: Cursor;
  readonly #layout: Layout;
  readonly #sink: Sink;
  readonly #output: Output;
  readonly #timing: Timing = { fromUs: NaN, rateHz: 0, readingsUs: NaN, nextUs: NaN };
  #stretch: Stretch;
  /** The stretch after, which is read early to judge a doubtful timestamp. */
  #ahead: Stretch;
  #isAhead = false;

  constructor(cursor: Cursor, sink: Sink) {
    this.#cursor = cursor;
    this.#layout = cursor.layout;
    this.#sink = sink;
    this.#output = new Output(sink, cursor.layout);
    this.#stretch = new Stretch(cursor.layout);
    this.#ahead = new Stretch(cursor.layout);
  }

  async run(began: Handover, to: number): Promise<Omit<Notes, 'began' | 'passedOver'>> {
    let left = began;
    let openDamage: Incident | undefined;
    while (left.kind === 'anchor' && left.position < to) {
      const anchor: Anchor = left;
      this.#sink.mark(anchor.position, anchor.timeUs);
      if (this.#isAhead) [this.#stretch, this.#ahead] = [this.#ahead, this.#stretch];
      else if (!this.#stretch.readHeld(this.#cursor)) await this.#stretch.readRest(this.#cursor);
      this.#isAhead = false;

      const stretch = this.#stretch;
      if (!this.#timePlainly(anchor.timeUs)) await this.#timeByLookingAhead();
      this.#output.write(stretch, this.#timing);

      if (stretch.stop === 'ending') left = stretch.ending!;
      else if (stretch.stop === 'damage') {
        const damage = this.#damageAfter(anchor);
        left = await findAnchor(this.#cursor, to);
        if (left.kind === 'adrift') openDamage = damage;
        else closeDamage(this.#output.tallies, damage, left);
      } else {
        const position = stretch.to + (stretch.stop === 'timestamp' ? METADATA_BYTES : 0);
        left = { kind: 'anchor', position, timeUs: this.#timing.nextUs };
      }
    }
    const { frames, untimedFrames, tallies } = this.#output;
    return { left, frames, untimedFrames, tallies, openDamage };
  }

  /** Times the stretch. Gives false if that takes more than the stretch itself can tell. */
  #timePlainly(fromUs: number): boolean {
    const stretch = this.#stretch;
    const timing = this.#timing;
    const predictedUs = this.#predict(fromUs, stretch);
    const untimed = Number.isNaN(fromUs);
    timing.fromUs = timing.readingsUs = fromUs;
    timing.rateHz = this.#layout.rateHz;
    if (stretch.stop !== 'timestamp') {
      timing.nextUs = stretch.stop === 'length' ? predictedUs : NaN;
      return !untimed || stretch.stop !== 'damage';
    }
    timing.nextUs = stretch.stampUs;
    if (untimed) timing.readingsUs = stretch.stampUs;
    else if (!this.#fits(stretch.stampUs, predictedUs)) return stretch.rebooted;
    else if (stretch.stampUs > fromUs && stretch.periods > 0)
      timing.rateHz = (stretch.periods * SECOND_US) / (stretch.stampUs - fromUs);
    return true;
  }

  async #timeByLookingAhead(): Promise<void> {
    this.#stretch.planes.keep();
    if (this.#stretch.stop === 'timestamp') return this.#judgeStamp();
    // Readings before the first timestamp take its time, even with damage between.
    const found = await this.#peekBehindDamage(this.#stretch);
    if (found.kind === 'anchor') this.#timing.readingsUs = found.timeUs;
  }

  async #peekBehindDamage({ to }: Stretch): Promise<Handover> {
    const found = await findAnchor(this.#cursor, to + LONGEST_STRETCH_BYTES);
    this.#cursor.seek(to);
    return found;
  }

  /** A timestamp that is off the line is a glitch, unless the next one is off it too. */
  async #judgeStamp(): Promise<void> {
    const [stretch, ahead] = [this.#stretch, this.#ahead];
    await ahead.read(this.#cursor);
    this.#isAhead = true;
    const predictedUs = this.#predict(this.#timing.fromUs, stretch);
    const isOnLine = (stampUs: number) => this.#fits(stampUs, this.#predict(predictedUs, ahead));
    if (ahead.stop === 'damage') {
      // With no frame between, the damage began inside the timestamp.
      if (ahead.to === ahead.from) return void (this.#timing.nextUs = predictedUs);
      const next = await this.#peekBehindDamage(ahead);
      if (next.kind === 'adrift' || (next.kind === 'anchor' && !isOnLine(next.timeUs))) return;
    }
    if (ahead.stop === 'timestamp' && !isOnLine(ahead.stampUs)) return;
    this.#timing.nextUs = predictedUs;
    count(this.#output.tallies.glitch, {
      offset: stretch.to,
      length: METADATA_BYTES,
      fromUs: predictedUs,
      toUs: predictedUs,
      amount: Math.round(stretch.stampUs - predictedUs),
    });
  }

  #damageAfter({ timeUs }: Anchor): Incident {
    const stretch = this.#stretch;
    const [fromUs, length] = [this.#predict(timeUs, stretch), this.#layout.channels * WORD_BYTES];
    return { offset: stretch.to, length, fromUs, toUs: NaN, amount: length, detail: stretch.damage };
  }

  #predict(fromUs: number, { periods }: Stretch): number {
    return fromUs + (periods * SECOND_US) / this.#layout.rateHz;
  }

  #fits(stampUs: number, predictedUs: number): boolean {
    return Math.abs(stampUs - predictedUs) <= (TOLERANCE_SAMPLES * SECOND_US) / this.#layout.rateHz;
  }
}
