import { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { entryOf, groupBy, mapConcurrently } from '../../model/collections';
import type { ChannelDraft } from '../../parsers/format';
import { endsFlat } from '../runs/bins';
import type { Catalogue, Entry } from './catalogue';
import { fieldChannels } from './examiner';

/** Each costs a browser about a millisecond. */
const FILES_PER_TURN = 32;
const TAIL_BYTES = 256;
/** A multiple of every sample's size, so that bytes this far apart are equal where a value repeats. */
const STRIDE = 8;
const MIN_LIVELY_BYTES = 16;
/** A channel of fewer samples has not yet shown what it is. It is read again once its file is so many times as long. */
const YOUNG = { samples: 256, growth: 4 };

interface Stop {
  entry: Entry;
  channel: ChannelDraft;
  file: InputFile;
}

interface Seen {
  size: number;
  sizeWhenYoung: number;
  wasLively: boolean;
  /** For how many rounds it has been flat, since it was lively. */
  flatRounds: number;
}

/**
 * Following reads only the channels in use. Where each of the others has a file of its own, the patrol looks at the ends of
 * those files in turn, and has the scan catch up on the few that the verdict should see again.
 */
export class Patrol {
  #round: Stop[] = [];
  readonly #seen = new WeakMap<InputFile, Seen>();
  readonly #catalogue: Catalogue;
  readonly #drop: number;

  constructor(catalogue: Catalogue, drop: number) {
    this.#catalogue = catalogue;
    this.#drop = drop;
  }

  /** Looks at the next few files. Gives true at the end of a round. */
  async turn(): Promise<boolean> {
    const disk = new Disk(this.#catalogue.openSource);
    const entries = this.#catalogue.entriesOf(this.#drop).filter(({ scan }) => scan.complete);
    if (this.#round.length === 0) this.#round = entries.flatMap(stopsOf);
    const stops = this.#round
      .splice(0, FILES_PER_TURN)
      .filter(({ entry }) => entries.some(({ scan }) => scan === entry.scan));
    // A file that cannot be read now has its turn again in the next round.
    const areDue = await mapConcurrently(stops, (stop) => this.#isDue(stop, disk).catch(() => false));
    const due = stops.filter((_, i) => areDue[i]);
    for (const { entry, file } of due) {
      entry.batch.disk.forget(file.id);
      this.#catalogue.context.ends.delete(file.ref);
    }
    for (const [scan, own] of groupBy(due, ({ entry }) => entry.scan))
      await scan.catchUpOn(own.map(({ channel }) => channel.id));
    return this.#round.length === 0;
  }

  async #isDue({ entry: { scan }, channel, file }: Stop, disk: Disk): Promise<boolean> {
    const timeline = scan.timeline(channel.track);
    const seen = entryOf(this.#seen, file, () => {
      const isFlat = endsFlat(timeline, TAIL_BYTES / STRIDE);
      // One that had stopped before may yet come back.
      const flatRounds = Number(isFlat && timeline.stats.min !== timeline.stats.max);
      return { size: 0, sizeWhenYoung: 0, wasLively: !isFlat, flatRounds };
    });
    const size = await disk.size(file);
    if (size === seen.size) return false;
    seen.size = size;
    if (scan.counters.has(channel.id)) return true;
    if (size < TAIL_BYTES) return false;
    if (timeline.stats.samples < YOUNG.samples && size >= YOUNG.growth * seen.sizeWhenYoung) {
      seen.sizeWhenYoung = size;
      return true;
    }

    const tail = await disk.read(file, size - TAIL_BYTES, TAIL_BYTES);
    const changes = tail.filter((byte, i) => i >= STRIDE && byte !== tail[i - STRIDE]).length;
    if (changes === 0) {
      if (!seen.wasLively) return false;
      // Ever less often, since each catching up leaves a piece that every later look must go through.
      return Number.isInteger(Math.log2(++seen.flatRounds));
    }
    const isBack = seen.flatRounds > 0;
    Object.assign(seen, { wasLively: changes >= MIN_LIVELY_BYTES, flatRounds: 0 });
    return isBack;
  }
}

function stopsOf(entry: Entry): Stop[] {
  const files = groupBy(entry.draft.files, ({ channel }) => channel);
  return fieldChannels(entry.draft).flatMap((channel) => {
    const own = files.get(channel.id);
    return own?.length === 1 && !entry.scan.wanted.has(channel.id) ? { entry, channel, file: own[0]!.file } : [];
  });
}
