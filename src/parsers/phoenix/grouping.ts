import type { Disk } from '../../io/disk';
import { type InputFile, parentPath } from '../../io/inputFile';
import { entryOf, groupBy, mapConcurrently, spread } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { causeOf } from '../../model/wording';
import { isHosted } from '../isHosted';
import { type Calibration, calibrationOf } from './calibration';
import { readHeader } from './decode';
import {
  firstSequence,
  type Header,
  HEADER_BYTES,
  hasSignature,
  type Identity,
  parseHeader,
  recordingKey,
} from './header';
import { metadataCopies } from './metadata';
import { COMPANION_NAMES, isBinaryCalibrationName, isCalibrationName, parseDataName, RECMETA_NAMES } from './names';
import { statsLayoutOf } from './stats';
import { readTextFile, type TextFile } from './textFiles';

/** Up to this many files, every header is read at once. Past it, standard names are believed until the scan. */
const MAX_HEADERS = 64;

export interface DataFile {
  file: InputFile;
  identity: Identity;
  /** Its own, if that was read. */
  header?: Header;
  /** The size of a whole file of its series. */
  typicalBytes?: number;
  /** See `Hints`. */
  numberIsRight?: boolean;
}

/** The files that seem to make one recording. */
export interface Group extends Pick<Identity, 'serial' | 'recordingId'> {
  data: DataFile[];
  stats: InputFile[];
  texts: TextFile[];
  calibrations: Calibration[];
}

const lowerName = ({ name }: InputFile) => name.toLowerCase();

export function claimFiles(files: readonly InputFile[]): InputFile[] {
  const isOurs = (file: InputFile) => RECMETA_NAMES.includes(lowerName(file)) || parseDataName(file.name) !== undefined;
  const ours = new Set(files.filter(isOurs));
  const folders = new Set(Array.from(ours, ({ folder }) => folder));
  const homes = new Set([...folders, ...Array.from(folders, parentPath)]);
  const isCompanion = (file: InputFile) => COMPANION_NAMES.includes(lowerName(file)) && homes.has(file.folder);
  const isCalibration = ({ name }: InputFile) => isCalibrationName(name) || isBinaryCalibrationName(name);
  return files.filter((file) => ours.has(file) || isCompanion(file) || isCalibration(file));
}

export async function groupFiles(
  files: readonly InputFile[],
  disk: Disk,
): Promise<{ groups: Group[]; skipped: Skipped[] }> {
  const sorts = groupBy(files, (file) => {
    if (lowerName(file) === 'stats') return 'stats';
    if ([...RECMETA_NAMES, ...COMPANION_NAMES].includes(lowerName(file))) return 'text';
    if (isBinaryCalibrationName(file.name)) return 'binary calibration';
    return isCalibrationName(file.name) ? 'calibration' : parseDataName(file.name) ? 'data' : 'renamed';
  });
  const readAll = (sort: 'text' | 'calibration') =>
    mapConcurrently(sorts.get(sort) ?? [], (file) => readTextFile(file, disk));
  const [data, texts, calibrations] = await Promise.all([
    identifyNamed(sorts.get('data') ?? [], disk),
    readAll('text'),
    readAll('calibration'),
  ]);

  const grouping = new Grouping();
  for (const entry of data) grouping.addData(entry);
  /** Each with the reason to give if no recording lies beside it. */
  const homelessStats = new Map<InputFile, string>();
  const others = [...(sorts.get('renamed') ?? []), ...(sorts.get('stats') ?? [])];
  const heads = await mapConcurrently(others, (file) =>
    disk.read(file, 0, 2 * HEADER_BYTES).catch((error: unknown) => `It could not be read: ${causeOf(error)}.`),
  );
  for (const [i, file] of others.entries()) {
    const head = heads[i]!;
    if (typeof head === 'string') {
      if (lowerName(file) === 'stats') homelessStats.set(file, head);
      else grouping.skip(file, head);
      continue;
    }
    const header = parseHeader(head);
    const { recording } = statsLayoutOf(head);
    const isStats = lowerName(file) === 'stats' || hasSignature(head.subarray(HEADER_BYTES));
    if (recording) grouping.homeOf(recording, file.folder).stats.push(file);
    else if (header && isStats) grouping.groupOf(header, file.folder).stats.push(file);
    else if (header) grouping.addData({ file, identity: header, header });
    else if (isStats) homelessStats.set(file, HOMELESS);
    else grouping.skip(file, 'It starts like a Phoenix file, but its header is cut short or makes no sense.');
  }
  for (const [folder, beside] of groupBy(texts, ({ file }) => file.folder)) grouping.addTexts(folder, beside);
  for (const [file, reason] of homelessStats) {
    const home = grouping.onlyGroupIn(file.folder);
    if (home) home.stats.push(file);
    else grouping.skip(file, reason);
  }
  for (const source of calibrations) grouping.addCalibration(calibrationOf(source));
  for (const file of sorts.get('binary calibration') ?? [])
    grouping.skip(file, binaryCalibrationReason(file, calibrations));
  return grouping.finish();
}

function binaryCalibrationReason({ name }: InputFile, calibrations: readonly TextFile[]): string {
  const json = `${name}.json`;
  return calibrations.some(({ file }) => lowerName(file) === json.toLowerCase())
    ? `It is a Phoenix calibration in binary form. Its JSON export, ${json}, is read instead.`
    : `It is a Phoenix calibration in binary form, which only EMpower reads. Export it there as JSON (${json}), and open that with the recording.`;
}

/** Reads the first and last header of each series, and assumes that the files between are alike. */
async function identifyNamed(files: readonly InputFile[], disk: Disk): Promise<DataFile[]> {
  const named = files.map((file): DataFile => ({ file, identity: parseDataName(file.name)! }));
  const series = [
    ...groupBy(named, ({ identity: one }) => `${recordingKey(one)} ${one.channel} ${one.rateHz}`).values(),
  ];
  const each = files.some(isHosted) ? 1 : named.length <= MAX_HEADERS ? Infinity : series.length <= MAX_HEADERS ? 3 : 2;
  await mapConcurrently(
    series.flatMap((members) => spread(members, each)),
    async (entry) => {
      // The scan meets the same failure, and reports it.
      entry.header = await readHeader(entry.file, disk).catch(() => undefined);
    },
  );
  for (const members of series) {
    await doubtCut(members, disk);
    const sound = members.find(({ header, identity }) => header?.recordingId === identity.recordingId)?.header;
    const typicalBytes = members.reduce((most, { file }) => Math.max(most, disk.stats.get(file.id)?.size ?? 0), 0);
    for (const member of members) {
      const { identity } = member;
      member.typicalBytes = disk.stats.get(member.file.id)?.size ?? typicalBytes;
      member.identity = member.header ?? {
        ...identity,
        serial: sound?.serial ?? identity.serial,
        rateHz: identity.rateHz ?? sound?.rateHz,
      };
    }
  }
  return named;
}

/** A first file with a later number is no sign of a cut where the others' headers have its id too. */
async function doubtCut(members: readonly DataFile[], disk: Disk): Promise<void> {
  const isFirst = ({ identity }: DataFile) => identity.sequence === firstSequence(identity.layout);
  const isUncut = ({ header, identity }: DataFile) => header?.recordingId === identity.recordingId && !header.cut;
  if (!members.some((member) => !isFirst(member) && isUncut(member))) return;
  for (const member of members.filter((one) => isFirst(one) && one.header?.cut)) {
    member.numberIsRight = true;
    member.header = await readHeader(member.file, disk, member).catch(() => undefined);
  }
}

const HOMELESS = 'It is named like part of a Phoenix recording, but which one cannot be told.';

class Grouping {
  readonly #groups = new Map<string, Group>();
  /** The recordings with files in each folder, or one level down, where the channels' folders are. */
  readonly #byFolder = new Map<string, Set<Group>>();
  readonly #skipped: Skipped[] = [];

  groupOf({ serial, recordingId }: Pick<Identity, 'serial' | 'recordingId'>, folder: string): Group {
    const group = entryOf(this.#groups, recordingKey({ serial, recordingId }), () => {
      return { serial, recordingId, data: [], stats: [], texts: [], calibrations: [] };
    });
    entryOf(this.#byFolder, folder, () => new Set()).add(group);
    return group;
  }

  onlyGroupIn(folder: string): Group | undefined {
    const [only, ...more] = this.#byFolder.get(folder) ?? [];
    return more.length === 0 ? only : undefined;
  }

  addData(entry: DataFile): void {
    this.groupOf(entry.identity, entry.file.folder);
    this.groupOf(entry.identity, parentPath(entry.file.folder)).data.push(entry);
  }

  /** The recording that a file names, or else the one beside it that the same receiver made. */
  homeOf(named: Pick<Identity, 'serial' | 'recordingId'>, folder: string): Group {
    const beside = this.onlyGroupIn(folder);
    return !this.#groups.has(recordingKey(named)) && beside?.serial === named.serial
      ? beside
      : this.groupOf(named, folder);
  }

  addTexts(folder: string, texts: readonly TextFile[]): void {
    const { serial, start } = metadataCopies(texts).find((copy) => copy.serial && copy.start) ?? {};
    const home = serial && start ? this.homeOf({ serial, recordingId: start }, folder) : this.onlyGroupIn(folder);
    if (home) home.texts.push(...texts);
    else for (const { file, problem } of texts) this.skip(file, problem ? `It ${problem.cause}.` : HOMELESS);
  }

  addCalibration(calibration: Calibration): void {
    const { of, serial, source } = calibration;
    const uses = (group: Group) =>
      of === 'receiver'
        ? group.serial === serial
        : metadataCopies(group.texts)[0]?.channels.some(({ coilSerial }) => coilSerial === serial);
    const users = [...this.#groups.values()].filter(uses);
    for (const group of users) group.calibrations.push(calibration);
    if (users.length > 0) return;
    const reason = source.problem?.cause ?? `calibrates ${of} ${serial}, which no open recording uses`;
    this.skip(source.file, `It ${reason}.`);
  }

  skip({ path }: InputFile, reason: string): void {
    this.#skipped.push({ path, reason });
  }

  finish(): { groups: Group[]; skipped: Skipped[] } {
    const groups = [...this.#groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
    return { groups, skipped: this.#skipped };
  }
}
