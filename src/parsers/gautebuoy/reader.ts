import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { compareText } from '../../model/wording';
import type { Piece, PlanRequest, Reader, ScanResults, ScanView } from '../format';
import { arrangeIds, type IdFiles, repairStamps, type Source } from './arrange';
import { type BuoyName, buoyNameOf } from './buoyName';
import { describeRecording } from './describe';
import { type FirstLook, type NumberedFile, takeFirstLook } from './firstLook';
import { inspectFile, listStructures } from './inspect';
import { isIdList, parseName } from './names';
import type { Notes, Params } from './notes';
import { metadataPiece, piecesOf, wholeFilePiece } from './pieces';

/** One folder, which is one buoy: no file says which buoy wrote it. */
export class BuoyReader implements Reader<Params, Notes> {
  readonly #name: BuoyName;
  readonly #look: FirstLook;
  readonly #sources: Source[];
  readonly #idLists: Piece<Params>[];
  readonly #unnumbered: InputFile[];
  readonly #disk: Disk;
  /** Stamps are judged against their neighbours, so nothing is read again until every file has been surveyed. */
  #surveyed = false;
  #planned: Piece<Params>[] = [];

  /** `sharesName` is set where another buoy's folder is called the same. */
  static async open(files: readonly InputFile[], sharesName: boolean, disk: Disk): Promise<BuoyReader> {
    const numbered = files.flatMap((file) => {
      const name = parseName(file.name);
      return name ? { file, ...name } : [];
    });
    numbered.sort((a, b) => a.id - b.id || compareText(a.kind, b.kind));
    const look = await takeFirstLook(numbered, files, disk);
    return new BuoyReader(buoyNameOf(files[0]!.folder, sharesName, look.recordingId), files, numbered, look, disk);
  }

  private constructor(
    name: BuoyName,
    files: readonly InputFile[],
    numbered: NumberedFile[],
    look: FirstLook,
    disk: Disk,
  ) {
    this.#name = name;
    this.#look = look;
    this.#sources = numbered.map((one) => ({ ...one, piece: wholeFilePiece(one, look) }));
    this.#idLists = files.filter(({ name }) => isIdList(name)).map((file) => metadataPiece(file, 'idList'));
    this.#unnumbered = files.filter(({ name }) => !parseName(name));
    this.#disk = disk;
  }

  plan(request: PlanRequest<Params, Notes>): Promise<Piece<Params>[]> {
    this.#surveyed ||= request.caughtUp;
    const numbered = this.#surveyed
      ? this.#arrange(request).flatMap(piecesOf)
      : this.#sources.map(({ piece }) => piece);
    this.#planned = [...numbered, ...this.#idLists];
    return Promise.resolve(this.#planned);
  }

  describe(scan: ScanView<Params, Notes>) {
    const ids = this.#arrange(scan);
    const idLists = this.#idLists.map((piece) => ({ file: piece.files[0]!, list: scan.notes(piece)?.idList }));
    const folder = { ...this.#name, look: this.#look, unnumbered: this.#unnumbered };
    const complete = scan.complete && ids.every(({ data }) => data.every(({ survey }) => survey));
    return { recordings: [describeRecording({ ...folder, ids, idLists, complete })] };
  }

  inspect(file: InputFile, offset: number) {
    return inspectFile(file, offset, this.#disk);
  }

  structures(file: InputFile, from: number, limit: number) {
    return listStructures(file, from, limit, this.#disk, this.#repairsIn(file));
  }

  #repairsIn(file: InputFile): Map<number, number> {
    const own = this.#planned.filter(({ files }) => files[0] === file);
    return new Map(own.flatMap(({ params }) => (params.kind === 'stretch' ? [...params.repairs] : [])));
  }

  #arrange(scan: ScanResults<Params, Notes>): IdFiles[] {
    const ids = arrangeIds(this.#sources, scan);
    if (this.#surveyed) repairStamps(ids.flatMap(({ stretches }) => stretches));
    return ids;
  }
}
