import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { groupBy, mapConcurrently, sumOf } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { causeOf } from '../../model/wording';
import type { Piece, PlanRequest, Reader, ScanView } from '../format';
import { describeRecording, identityOf } from './describe';
import { gatherEvidence } from './evidence';
import { inspectAt, listPackets } from './inspect';
import type { Notes, Params } from './notes';
import { type BdsFile, planFile, type PlannedFile, withClipping } from './plan';
import { lastSurvey, profileOf } from './survey';

async function openFile(file: InputFile, disk: Disk): Promise<BdsFile | Skipped> {
  try {
    const profile = await profileOf(file, disk);
    if (profile) return { file, profile, size: await disk.size(file) };
    return { path: file.path, reason: 'It no longer starts with a BDS Info packet.' };
  } catch (error) {
    // A file that is known to be part of a recording stays so, and the scan says that it cannot be read.
    const known = lastSurvey(file);
    if (known) return { file, profile: known.profile, size: known.size };
    return { path: file.path, reason: `It could not be read: ${causeOf(error)}.` };
  }
}

export async function openReaders(files: readonly InputFile[], disk: Disk) {
  const opened = await mapConcurrently(files, (file) => openFile(file, disk));
  const groups = groupBy(
    opened.filter((one) => 'profile' in one),
    ({ profile }) => JSON.stringify(identityOf(profile)),
  );
  return {
    readers: Array.from(groups.values(), (group) => new BdsReader(group, disk)),
    skipped: opened.filter((one) => 'reason' in one),
  };
}

/** The files of one array or station, and one source. */
class BdsReader implements Reader<Params, Notes> {
  #files: PlannedFile[];
  /** The length of pieces stays fixed when files grow, so that scanned pieces need not be read again. */
  #partBytes: number | undefined;
  readonly #disk: Disk;

  constructor(files: BdsFile[], disk: Disk) {
    this.#files = files.map((file) => ({ ...file, pieces: [] }));
    this.#disk = disk;
  }

  async plan(request: PlanRequest<Params, Notes>): Promise<Piece<Params>[]> {
    const files = await mapConcurrently(this.#files, async (known): Promise<BdsFile> => {
      const fresh = await openFile(known.file, this.#disk);
      // If the file has gone bad, scanning it as it was tells the user what is wrong.
      return 'profile' in fresh ? fresh : known;
    });
    const partBytes = (this.#partBytes ??= request.partBytes(sumOf(files, ({ size }) => size)));
    this.#files = withClipping(
      files.map((file) => planFile(file, partBytes, request)),
      request,
    );
    return this.#files.flatMap(({ pieces }) => pieces);
  }

  describe(scan: ScanView<Params, Notes>) {
    const files = this.#files.map((file) => gatherEvidence(file, scan));
    return { recordings: [describeRecording(files, scan, this.#disk)] };
  }

  async inspect(file: InputFile, offset: number) {
    const source = this.#files.find((one) => one.file === file);
    return source && inspectAt(source, offset, this.#disk);
  }

  async structures(file: InputFile, from: number, limit: number) {
    const source = this.#files.find((one) => one.file === file);
    return source && listPackets(source, from, limit, this.#disk);
  }
}
