import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import type { Piece, PlanRequest, Reader, ScanView } from '../format';
import { splitRange } from '../pieces';
import { chainPieces, sumPieces } from './chain';
import { describeRecording } from './describe';
import { durationOf, type EndEstimate, estimateEnd } from './estimateEnd';
import { type Headers, readHeaders } from './headers';
import { inspectAt, listStructures } from './inspect';
import type { Notes, Params } from './notes';

/** One file, card image or device, which is one recording. */
export class KumReader implements Reader<Params, Notes> {
  readonly #file: InputFile;
  readonly #disk: Disk;
  #headers: Headers;
  #size = 0;
  #expectedEnd: EndEstimate = { position: 0, timeUs: 0 };
  /** How far pieces are planned. It moves on until one of them meets the end of the recording. */
  #reach = 0;
  #pieces: Piece<Params>[] = [];

  constructor(file: InputFile, headers: Headers, disk: Disk) {
    this.#file = file;
    this.#headers = headers;
    this.#disk = disk;
  }

  async plan(request: PlanRequest<Params, Notes>): Promise<Piece<Params>[]> {
    await this.#survey();
    const { layout } = this.#headers;
    const limit = Math.min(this.#size, layout.framesTo);
    const partBytes = request.partBytes(Math.max(0, this.#expectedEnd.position - layout.framesFrom));
    for (let triedAll = request.caughtUp; ; triedAll = false) {
      const to = Math.min(limit, Math.ceil(this.#reach / partBytes) * partBytes);
      const parts = splitRange(layout.framesFrom, to, partBytes, request.grows(this.#file));
      const last = parts.at(-1);
      if (last && to === limit) last.to = Infinity;
      const { pieces, left } = chainPieces(this.#file, layout, parts, request);
      const goesOn = left ? left.kind !== 'ending' : triedAll;
      if (to === limit || !goesOn)
        return (this.#pieces = pieces.map((piece) => ({ ...piece, weight: Math.min(piece.to, to) - piece.from })));
      this.#reach = 2 * to;
    }
  }

  describe(scan: ScanView<Params, Notes>) {
    const totals = sumPieces(this.#pieces, scan);
    const evidence = { file: this.#file, size: this.#size, headers: this.#headers, totals, scan };
    return { recordings: [describeRecording(evidence, this.#expectedEnd.timeUs)] };
  }

  inspect(file: InputFile, offset: number) {
    return inspectAt({ file, disk: this.#disk, headers: this.#headers }, offset);
  }

  structures(file: InputFile, from: number, limit: number) {
    return listStructures({ file, disk: this.#disk, headers: this.#headers }, from, limit);
  }

  /** The file may have grown, or been given its second header, since the last plan. */
  async #survey(): Promise<void> {
    const size = await this.#disk.size(this.#file);
    const before = this.#headers;
    if (this.#size > 0) {
      const reread = await readHeaders(this.#file, this.#disk);
      if (typeof reread !== 'string') this.#headers = reread;
    }
    const { closing, layout } = this.#headers;
    if (size === this.#size && layout.framesTo === before.layout.framesTo) return;
    if (!closing) this.#expectedEnd = await estimateEnd(this.#file, this.#disk, layout, size);
    else if (size < layout.framesTo)
      this.#expectedEnd = { position: size, timeUs: durationOf(size - layout.framesFrom, layout) };
    else this.#expectedEnd = { position: layout.framesTo, timeUs: closing.timeUs - layout.startUs };
    this.#size = size;
    this.#reach = this.#expectedEnd.position;
  }
}
