import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { entryOf, mapConcurrently, sumOf } from '../../model/collections';
import type { Span } from '../../model/time';
import { contentHash } from '../contentId';
import type { PlanRequest, ScanResults } from '../format';
import { findBlankTails } from './blankTails';
import { CHAINED_PIECE_SAMPLES, inScanOrder, isChained, linksOf } from './chains';
import { Channels } from './channels';
import type { Dirfile } from './discover';
import type { StreamEnd } from './encodings/cursor';
import { isAppendable, type Store } from './encodings/store';
import { endOf } from './expression';
import { Measures } from './measures';
import type { FieldPiece, Notes, Params } from './pieces';
import { type Recipe, recipeOf } from './recipe';
import { SAMPLE_TYPES } from './sampleTypes';
import { type Field, Schema } from './schema';
import { type MakePiece, Series } from './series';
import { loadTable, type Table, type TableFault } from './table';
import { TimeChoice } from './timeChoice';
import { guessTimeIds, unitsPerSecond } from './timeFields';

/** A guess at how much an encoded file grows when it is decoded, for the length of jobs and the size of bins. */
const EXPANSION: Record<Store['scheme'], number> = {
  none: 1,
  text: 1,
  gzip: 3,
  zzip: 3,
  flac: 3,
  bzip2: 4,
  lzma: 4,
  sie: 256,
};

/** Bounds the size that a zip directory claims for a member. */
const MAX_DEFLATE_RATIO = 1032;
/** It errs low: a first view that is too short grows with the scan, but a long one would have to jump back. */
const CAUTIOUS_SHARE = 1 / 4;

type Request = PlanRequest<Params, Notes>;
export type Results = ScanResults<Params, Notes>;

/** Decides which fields are read, and touches only their files. */
export class Planner {
  schema: Schema;
  channels: Channels;
  reference: Field | undefined;
  /** Where a bad copy has left the files of RAW fields blank. */
  blankTails = new Map<Field, number>();
  /** The size of the files in the plan, each counted once. */
  storedBytes = 0;
  readonly measures: Measures;
  readonly tables = new Map<InputFile, Table | TableFault>();
  readonly time = new TimeChoice();
  /** By code, so that they outlive a schema. */
  readonly #series = new Map<string, Series>();
  readonly #recipes = new WeakMap<Field, Recipe>();
  /** Those of the current plan. */
  readonly #chainKeys = new Map<Field, string>();
  readonly #tableFiles: Map<number, InputFile>;
  readonly #dirfile: Dirfile;
  readonly #disk: Disk;
  /** Whether the fields of the first picture have been read. */
  #widened = false;
  /** The frames that the series were planned for, if not all. */
  #only: Span | undefined;

  constructor(dirfile: Dirfile, disk: Disk) {
    this.#dirfile = dirfile;
    this.#disk = disk;
    this.#tableFiles = new Map(Array.from(dirfile.data.tables.values(), (file) => [file.id, file]));
    this.measures = new Measures(disk);
    this.schema = new Schema(dirfile.spec, dirfile.data, this.tables);
    this.channels = new Channels(dirfile.spec, this.schema);
  }

  async plan(request: Request): Promise<FieldPiece[]> {
    this.#widened ||= request.caughtUp && request.scope !== 'wanted';
    this.#chainKeys.clear();
    if (request.only !== this.#only)
      for (const field of this.#plannedFields())
        if (!this.recipe(field).streamed) this.#series.delete(field.entry.code);
    this.#only = request.only;
    if (request.caughtUp && this.time.needsGuesses(this, request))
      this.time.guessed = await guessTimeIds(this, this.#disk);
    let fields = this.#fieldsInUse(request);
    while (await this.#loadTables(fields, request)) fields = this.#fieldsInUse(request);

    // The reference is measured first, so that a field which is measured later is not short merely by being earlier.
    await this.#measureReference();
    if (
      this.reference &&
      fields.some((field) => this.recipe(field).stores.length === 0) &&
      this.recipe(this.reference).streamed
    )
      fields.push(this.reference);
    await this.measures.take(fields.flatMap((field) => this.recipe(field).files));
    const stale = this.#plannedFields().filter((field) => this.seriesOf(field)!.variant !== this.#variant(field));
    const all = [...new Set([...fields, ...stale])];
    await this.measures.take(stale.flatMap((field) => this.recipe(field).files));

    const partBytes = request.partBytes(this.#bytesOf(all));
    // Fields that come from INDEX alone follow the reference, whose pieces must be current by then.
    for (const field of all.sort((a, b) => Number(b === this.reference) - Number(a === this.reference)))
      this.#update(field, partBytes, request);
    const planned = this.#plannedFields();
    this.storedBytes = this.#bytesOf(planned);
    if (this.measures.growing || request.only) this.blankTails.clear();
    else if (request.caughtUp) this.blankTails = await findBlankTails(this, request, this.#disk);
    return inScanOrder(planned, (field) => this.seriesOf(field)?.pieces ?? []);
  }

  get rawFields(): Field[] {
    return [...this.channels.idsOf.keys()].filter(({ entry }) => entry.type === 'RAW');
  }

  /** How the file of an encoded RAW field ended, once it has been read. */
  streamEndOf(field: Field, results: Results): StreamEnd | undefined {
    const last = this.seriesOf(field)?.pieces.at(-1);
    return last && results.notes(last)?.stream;
  }

  recipe(field: Field): Recipe {
    if (!this.#recipes.has(field)) this.#recipes.set(field, recipeOf(field, this.#dirfile.data, this.#tableFiles));
    return this.#recipes.get(field)!;
  }

  seriesOf({ entry }: Field): Series | undefined {
    return this.#series.get(entry.code);
  }

  /** The number after a field's last sample, if that is known yet. */
  endOf(field: Field, results: Results): number | undefined {
    const { steps, files, streamed } = this.recipe(field);
    const last = streamed ? this.seriesOf(field)?.pieces.at(-1) : undefined;
    if (streamed) return last && results.notes(last)?.end;
    if (!files.every(({ id }) => this.measures.of(id))) return undefined;
    return endOf(steps, ({ fileId, type }) => Math.floor(this.measures.of(fileId)!.size / SAMPLE_TYPES[type].bytes));
  }

  /** The reference's whole frames. */
  frames(results: Results): Span | undefined {
    const end = this.reference && this.endOf(this.reference, results);
    return end === undefined
      ? undefined
      : { start: this.#origin, end: Math.floor(end / this.reference!.expression.rate) };
  }

  /** Likewise, or a guess from the size of its encoded file. */
  expectedFrames(results: Results): Span | undefined {
    if (!this.reference) return undefined;
    const frames =
      this.#weight(this.reference) / this.recipe(this.reference).sampleBytes / this.reference.expression.rate;
    return this.frames(results) ?? { start: this.#origin, end: this.#origin + Math.ceil(frames * CAUTIOUS_SHARE) };
  }

  get #origin(): number {
    return this.reference?.entry.storage.frameOffset ?? 0;
  }

  #bytesOf(fields: readonly Field[]): number {
    const files = new Set(fields.flatMap((field) => this.recipe(field).files));
    return sumOf(files, ({ id }) => this.measures.of(id)?.size ?? 0);
  }

  #plannedFields(): Field[] {
    return [...this.#series.keys()].flatMap((code) => this.schema.fields.get(code) ?? []);
  }

  #fieldsInUse(request: Request): Field[] {
    const { channels } = this;
    const timeIds = this.time.toRead(this, request);
    const fields = [...request.wanted, ...timeIds].flatMap((id) => channels.fieldOf(id) ?? []);
    if (request.scope === 'wanted') return fields;
    const rest = [...channels.idsOf.keys()].filter(({ entry }) => request.scope === 'all' || entry.type === 'RAW');
    return [...new Set([...fields, ...channels.main, ...this.#plannedFields(), ...(this.#widened ? rest : [])])];
  }

  /** True if a table changes the schema, by being complex or faulty. */
  async #loadTables(fields: readonly Field[], { scope }: Request): Promise<boolean> {
    const needed =
      this.#widened && scope !== 'wanted'
        ? this.#tableFiles.values()
        : fields.flatMap((field) => this.recipe(field).tables);
    const files = [...new Set(needed)].filter((file) => !this.tables.has(file));
    const tables = await mapConcurrently(files, (file) => loadTable(file, this.#disk));
    for (const [i, file] of files.entries()) this.tables.set(file, tables[i]!);
    if (!tables.some((table) => 'problem' in table || table.im || table.commaLine)) return false;
    this.schema = new Schema(this.#dirfile.spec, this.#dirfile.data, this.tables);
    this.channels = new Channels(this.#dirfile.spec, this.schema);
    return true;
  }

  async #measureReference(): Promise<void> {
    for (const field of this.schema.references) {
      const [file] = this.recipe(field).files;
      await this.measures.take([file!]);
      if (!this.measures.of(file!.id)) continue;
      this.reference = field;
      return;
    }
  }

  #table(file: InputFile): Table {
    return this.tables.get(file) as Table;
  }

  /** Undefined for a field that is not read for the time. */
  #unitsPerSecond(field: Field): number | undefined {
    const id = this.time.offered(this).find((one) => this.channels.fieldOf(one) === field);
    if (id === undefined) return undefined;
    const channel = this.channels.byId.get(id);
    return channel ? unitsPerSecond(channel) : 1;
  }

  #chainKey(field: Field): string {
    return entryOf(this.#chainKeys, field, () => {
      const stamps = this.recipe(field).files.map(({ id }) => this.measures.of(id)!.stamp);
      return [this.measures.token, this.#variant(field), contentHash(stamps.join())].join(' ');
    });
  }

  #variant(field: Field): string {
    const { hash, tables, files } = this.recipe(field);
    const tableHashes = tables.map((file) => this.#table(file).hash);
    const shrinkings = sumOf(files, ({ id }) => this.measures.of(id)?.shrinkings ?? 0);
    const perSecond = this.#unitsPerSecond(field) ?? 0;
    const time = perSecond > 1 ? perSecond : perSecond === 1;
    return [hash, ...tableHashes, shrinkings, this.#origin, time, field.entry.code].join(' ');
  }

  #weight(field: Field): number {
    const bytesOf = ({ fileId, scheme, member }: Store) =>
      Math.min(
        member?.bytes ?? Infinity,
        (this.measures.of(fileId)?.size ?? 0) * (member ? MAX_DEFLATE_RATIO : EXPANSION[scheme]),
      );
    return Math.max(1, sumOf(this.recipe(field).stores, bytesOf));
  }

  #update(field: Field, partBytes: number, request: Request): void {
    const { files, stores, streamed, sampleBytes } = this.recipe(field);
    if (!files.every(({ id }) => this.measures.of(id))) return;
    const variant = this.#variant(field);
    if (this.seriesOf(field)?.variant !== variant) this.#series.set(field.entry.code, new Series(variant));
    const series = entryOf(this.#series, field.entry.code, () => new Series(variant));
    const frames = this.frames(request);
    series.referenceEnd = frames?.end;

    const first = stores.length === 0 ? this.#origin : Math.max(0, field.expression.begin);
    if (streamed) {
      const stamp = files.map(({ id }) => `${this.measures.of(id)!.size} ${this.measures.of(id)!.modified}`).join();
      series.follow(
        stamp,
        stores.every(isAppendable),
        (piece) => request.notes(piece),
        this.#pieceMaker(field, first, variant, stamp),
      );
      return;
    }
    const end = stores.length === 0 ? frames?.end : this.endOf(field, request);
    const pieceBytes = isChained(field) ? Math.min(partBytes, CHAINED_PIECE_SAMPLES * sampleBytes) : partBytes;
    if (end === undefined) return;
    const [make, { only }] = [this.#pieceMaker(field, first, variant), request];
    const positionOf = (sample: number) => Math.max(0, Math.min(end, sample) - first) * sampleBytes;
    if (!only) return series.reach(positionOf(end), pieceBytes, make);
    const { rate } = field.expression;
    series.cover(positionOf(Math.floor(only.start * rate)), positionOf(Math.ceil(only.end * rate)), pieceBytes, make);
  }

  #pieceMaker(field: Field, first: number, variant: string, stamp = ''): MakePiece {
    const { files, tables, stores, streamed, sampleBytes } = this.recipe(field);
    const { expression, entry } = field;
    const frameAt = (position: number) => (first + position / sampleBytes) / expression.rate;
    const referenceBytes = this.reference && this.measures.of(this.recipe(this.reference).files[0]!.id)?.size;
    const chainKeys = isChained(field)
      ? new Map(linksOf([field]).map((link) => [link.expression, this.#chainKey(link)]))
      : undefined;
    const perSecond = this.#unitsPerSecond(field);
    return (from, to, checkpoints) => ({
      files,
      from,
      to,
      variant: `${variant} ${stamp}`,
      weight: streamed ? Math.max(1, this.#weight(field) - from) : undefined,
      channels: this.channels.idsOf.get(field),
      span: streamed ? undefined : { start: frameAt(from), end: frameAt(to) },
      params: {
        code: entry.code,
        expression,
        first,
        sampleBytes,
        streamed,
        indexOrigin: this.#origin,
        measures: new Map(files.map(({ id }) => [id, this.measures.of(id)!])),
        referenceBytes,
        tables: new Map(tables.map((file) => [file.id, this.#table(file)])),
        checkpoints,
        cacheKey: `${this.measures.token} ${variant} ${stores.every(isAppendable) ? '' : stamp}`,
        chainKeys,
        tellsTime: perSecond !== undefined,
        unitsPerSecond: perSecond ?? 1,
      },
    });
  }
}
