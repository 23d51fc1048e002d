import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import { MINUTE_US, SECOND_US } from '../../model/time';
import type { DecodeRange } from '../format';
import type { Sink } from '../sink';
import { Cursor } from './cursor';
import { METADATA_BYTES, stampUs as stampIn, WORD_BYTES } from './frames';
import { closeDamage, count, type Incident } from './incidents';
import { Lookahead } from './lookahead';
import type { Anchor, Handover, Layout, Notes, Params } from './notes';
import { Output, type Timing } from './output';
import { enterFrames, findAnchor, searchBorder } from './search';
import { approach, keepsStep, lineThrough, nearest, type Stamp, STEADY_STAMPS, toleranceOf } from './stampLine';
import { MAX_STRETCH_BYTES, Stretch } from './stretch';

/** Wrong timestamps are a glitch if the clock is back on its old line within this time. */
const MAX_GLITCH_US = MINUTE_US;
const SMOOTHING_US = 30 * SECOND_US;

/** Decodes the stretches whose anchors lie in the range. The last of them may reach beyond it. */
export function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const { files, from, to, resume, params } = range;
  const { layout } = params;
  const start = (resume === undefined ? params.entry?.position : undefined) ?? searchBorder(from);
  return disk.walk(files[0]!, start, Math.min(to, layout.framesTo), async (window) => {
    const entry = resume === undefined ? params.entry : await anchorBehindStamp(window, resume);
    const cursor = new Cursor(window, layout);
    const decoder = new Decoder(cursor, sink);
    if (entry?.kind === 'anchor') return { began: entry, passedOver: false, ...(await decoder.run(entry, to)) };
    const found = entry ? { began: await findAnchor(cursor, to), passedOver: false } : await enterFrames(cursor, to);
    const began = await decoder.settle(found.began);
    return { ...found, began, ...(await decoder.run(began, to)) };
  });
}

function anchorAt(position: number, timeUs: number, smoothingUs = 0): Anchor {
  return { kind: 'anchor', position, timeUs, smoothingUs: smoothingUs || undefined };
}

/** A mark holds only the smoothed time. The timestamp itself is the frame before it. */
async function anchorBehindStamp(window: ByteWindow, timeUs: number): Promise<Anchor> {
  const held = await window.need(METADATA_BYTES);
  const smoothingUs = held ? timeUs - stampIn(window.view, window.at) : 0;
  window.seek(window.position + METADATA_BYTES);
  return anchorAt(window.position, timeUs, smoothingUs);
}

/** Follows the logger's clock from anchor to anchor. */
class Decoder {
  readonly #cursor: Cursor;
  readonly #layout: Layout;
  readonly #sink: Sink;
  readonly #output: Output;
  readonly #lookahead: Lookahead;
  readonly #toleranceUs: number;
  readonly #timing: Timing = { fromUs: NaN, rateHz: 0, readingsUs: NaN, nextUs: NaN };
  /** Serves while nothing has been read ahead. */
  readonly #own: Stretch;
  /** Whether the timestamp that ends the stretch was believed. */
  #believed = false;

  constructor(cursor: Cursor, sink: Sink) {
    this.#cursor = cursor;
    this.#layout = cursor.layout;
    this.#sink = sink;
    this.#output = new Output(sink, cursor.layout);
    this.#lookahead = new Lookahead(cursor);
    this.#toleranceUs = toleranceOf(cursor.layout.rateHz);
    this.#own = new Stretch(cursor.layout);
  }

  /** Smooths the timestamp that a search has found. */
  async settle(found: Handover): Promise<Handover> {
    if (found.kind !== 'anchor') return found;
    const timeUs = await this.#segmentStart(found.timeUs);
    return anchorAt(found.position, timeUs, timeUs - found.timeUs);
  }

  async run(began: Handover, to: number): Promise<Omit<Notes, 'began' | 'passedOver'>> {
    let left = began;
    let openDamage: Incident | undefined;
    while (left.kind === 'anchor' && left.position < to) {
      const anchor: Anchor = left;
      if (this.#believed) this.#sink.mark(anchor.position, anchor.timeUs);
      const stretch = this.#lookahead.take() ?? this.#own;
      if (stretch === this.#own && !stretch.readHeld(this.#cursor)) await stretch.readRest(this.#cursor);

      if (!this.#timePlainly(stretch, anchor)) await this.#timeByLookingAhead(stretch, anchor);
      this.#output.write(stretch, this.#timing);

      if (stretch.stop === 'ending') left = stretch.ending!;
      else if (stretch.stop === 'damage') {
        const damage = this.#damageAfter(stretch, anchor);
        left = await this.settle(await findAnchor(this.#cursor, to));
        this.#believed = true;
        if (left.kind === 'adrift') openDamage = damage;
        else left = closeDamage(this.#output.tallies, damage, left);
      } else {
        const { nextUs } = this.#timing;
        const position = stretch.to + (stretch.stop === 'timestamp' ? METADATA_BYTES : 0);
        left = anchorAt(position, nextUs, this.#believed ? nextUs - stretch.stampUs : anchor.smoothingUs);
      }
    }
    const { frames, untimedFrames, tallies } = this.#output;
    return { left, frames, untimedFrames, tallies, openDamage };
  }

  /** Times the stretch by counting, or by a timestamp that keeps step. Gives false if later timestamps must decide. */
  #timePlainly(stretch: Stretch, { timeUs, smoothingUs }: Anchor): boolean {
    const { stop, stampUs, lengthUs } = stretch;
    const timing = this.#timing;
    timing.fromUs = timing.readingsUs = timeUs;
    timing.rateHz = this.#layout.rateHz;
    timing.nextUs = stop === 'timestamp' || stop === 'length' ? timeUs + lengthUs : NaN;
    this.#believed = stop === 'timestamp';
    if (stop !== 'timestamp') return stop !== 'damage' || !Number.isNaN(timeUs);
    const errorUs = stampUs - timing.nextUs;
    if (smoothingUs || !this.#fits(errorUs) || !keepsStep(errorUs, lengthUs)) return false;
    this.#spreadUpTo(stampUs, stretch);
    return true;
  }

  async #timeByLookingAhead(stretch: Stretch, { timeUs, smoothingUs }: Anchor): Promise<void> {
    const { stampUs, lengthUs } = stretch;
    const timing = this.#timing;
    stretch.planes.keep();
    if (stretch.stop === 'damage') {
      // Readings before the first timestamp take its time, even with damage between.
      const found = await this.#peekBehindDamage(stretch);
      if (found.kind === 'anchor') timing.readingsUs = found.timeUs;
    } else if (Number.isNaN(timeUs)) timing.readingsUs = timing.nextUs = await this.#segmentStart(stampUs);
    else if (this.#fits(stampUs - timing.nextUs, smoothingUs)) {
      const line = lineThrough(stampUs, await this.#lookahead.stamps(SMOOTHING_US), this.#toleranceUs);
      const smoothUs = line ? approach(line, timing.nextUs, lengthUs) : timing.nextUs;
      this.#spreadUpTo(nearest(smoothUs, stampUs, this.#toleranceUs), stretch);
    } else if (stretch.rebooted || (await this.#leavesLine(timing.nextUs, smoothingUs)))
      timing.nextUs = await this.#segmentStart(stampUs);
    else this.#passOverStamp(stretch);
  }

  #spreadUpTo(nextUs: number, { periods }: Stretch): void {
    const timing = this.#timing;
    if (nextUs <= timing.fromUs || periods === 0) return;
    timing.nextUs = nextUs;
    timing.rateHz = (periods * SECOND_US) / (nextUs - timing.fromUs);
  }

  /** The time at a timestamp that no earlier one predicts. A few more show whether it needs smoothing at all. */
  async #segmentStart(stampUs: number): Promise<number> {
    const lineOf = (later: Stamp[]) => lineThrough(stampUs, later, this.#toleranceUs);
    const few = await this.#lookahead.stamps(SMOOTHING_US, ({ length }) => length === STEADY_STAMPS);
    return (lineOf(few) ?? lineOf(await this.#lookahead.stamps(SMOOTHING_US)))?.timeUs ?? stampUs;
  }

  /** Whether timestamps follow, and none of the next minute is back on the line that leads to `predictedUs`. */
  async #leavesLine(predictedUs: number, smoothingUs?: number): Promise<boolean> {
    const isBack = ({ stampUs, countedUs }: Stamp) => this.#fits(stampUs - predictedUs - countedUs, smoothingUs);
    const later = await this.#lookahead.stamps(MAX_GLITCH_US, (stamps) => isBack(stamps.at(-1)!));
    if (later.some(isBack)) return false;
    const last = this.#lookahead.last!;
    const countedUs = later.at(-1)?.countedUs ?? 0;
    if (last.stop !== 'damage' || countedUs >= MAX_GLITCH_US) return later.length > 0;
    if (this.#damageIsNext()) return false;
    const found = await this.#peekBehindDamage(last);
    if (found.kind === 'anchor') return !isBack({ stampUs: found.timeUs, countedUs: countedUs + last.lengthUs });
    return found.kind === 'adrift' || later.length > 0;
  }

  /** With no frame between a timestamp and damage, the damage began inside the timestamp. */
  #damageIsNext(): boolean {
    const { next } = this.#lookahead;
    return next?.stop === 'damage' && next.to === next.from;
  }

  #passOverStamp({ to, stampUs }: Stretch): void {
    const { nextUs } = this.#timing;
    this.#believed = false;
    if (this.#damageIsNext()) return;
    const amount = Math.round(stampUs - nextUs);
    count(this.#output.tallies.glitch, { offset: to, length: METADATA_BYTES, fromUs: nextUs, toUs: nextUs, amount });
  }

  async #peekBehindDamage({ to }: Stretch): Promise<Handover> {
    const found = await findAnchor(this.#cursor, to + MAX_STRETCH_BYTES);
    this.#cursor.seek(to);
    return found;
  }

  #damageAfter({ to, lengthUs, damage }: Stretch, { timeUs }: Anchor): Incident {
    const length = this.#layout.channels * WORD_BYTES;
    return { offset: to, length, fromUs: timeUs + lengthUs, toUs: NaN, amount: length, detail: damage };
  }

  /** `errorUs` counts from the smooth line. A timestamp also fits if it continues the last one that was believed. */
  #fits(errorUs: number, smoothingUs = 0): boolean {
    return Math.min(Math.abs(errorUs), Math.abs(errorUs + smoothingUs)) <= this.#toleranceUs;
  }
}
