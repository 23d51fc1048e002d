import type { Disk } from '../../io/disk';
import { baseName, type InputFile } from '../../io/inputFile';
import { NO_CORRECTION } from '../../model/correction';
import type { Finding } from '../../model/finding';
import { listed } from '../../model/wording';
import type { FileDraft, PlanRequest, Reader, RecordingDraft, ScanView } from '../format';
import type { FieldChannel } from './channels';
import { blankSamples, dataFindings } from './dataFindings';
import { type Dirfile, filesOf } from './discover';
import { documentsOf, scalarsOf } from './documents';
import { clockFindings, formatFindings, zeroClockFindings } from './findings';
import { inspectSample } from './inspect';
import type { Notes, Params } from './pieces';
import { Planner } from './planner';
import { channelReport } from './report';
import type { Schema } from './schema';
import { summaryOf } from './summary';
import { loadTable } from './table';
import { VITALS } from './vitals';

/** What follows from the format files alone, and so need not be made again for each description. */
interface Outline extends Pick<RecordingDraft, 'channels' | 'scalars' | 'documents' | 'files'> {
  schema: Schema;
  findings: Finding[];
}

/** One dirfile. */
export class DirfileReader implements Reader<Params, Notes> {
  readonly #id: string;
  readonly #dirfile: Dirfile;
  readonly #disk: Disk;
  readonly #planner: Planner;
  #outline: Outline | undefined;

  constructor(id: string, dirfile: Dirfile, disk: Disk) {
    this.#id = id;
    this.#dirfile = dirfile;
    this.#disk = disk;
    this.#planner = new Planner(dirfile, disk);
  }

  plan(request: PlanRequest<Params, Notes>) {
    return this.#planner.plan(request);
  }

  frames() {
    // Only a scan's notes could tell the length of an encoded reference.
    return this.#planner.frames({ notes: () => undefined });
  }

  storedBytes() {
    return this.#planner.storedBytes;
  }

  describe(scan: ScanView<Params, Notes>) {
    const planner = this.#planner;
    const { root } = this.#dirfile.spec;
    if (this.#outline?.schema !== planner.schema) this.#outline = this.#makeOutline();
    const { channels, scalars, documents, files, findings } = this.#outline;
    const { byId } = planner.channels;
    const timeIds = planner.time.offered(planner);
    const time = planner.time.chosen(planner, scan);
    const timeFindings =
      time && scan.complete
        ? clockFindings(
            time.id,
            byId.get(time.id)!.info.rate,
            time.clock,
            blankSamples(byId.get(time.id)!.field, planner),
          )
        : zeroClockFindings(planner, scan);
    const recording: RecordingDraft = {
      id: this.#id,
      name: baseName(root.folder) || 'dirfile',
      site: {},
      correction: time?.clock.correction ?? NO_CORRECTION,
      clockNote: clockNote(time?.id, planner.time.asked, timeIds, scan.complete),
      timeChannels: { ids: timeIds, chosen: time?.id },
      summary: summaryOf(this.#dirfile, planner, time?.clock, scan),
      notes: [],
      events: [],
      vitals: VITALS,
      findings: [...findings, ...dataFindings(root, planner, scan), ...timeFindings],
      channels,
      scalars,
      documents,
      files,
      expectedSpan: planner.expectedFrames(scan),
    };
    return { recordings: [recording] };
  }

  inspect(file: InputFile, offset: number) {
    return inspectSample(this.#planner.schema.fields.values(), file, offset, this.#disk);
  }

  structures() {
    return Promise.resolve(undefined);
  }

  #makeOutline(): Outline {
    const { spec, data } = this.#dirfile;
    const { schema, channels } = this.#planner;
    const order = new Map(Array.from(spec.fragments.keys(), (file, i) => [file, i]));
    const faults = [...spec.faults, ...data.faults, ...schema.faults].sort(
      ({ line: a }, { line: b }) => order.get(a.file)! - order.get(b.file)! || a.number - b.number,
    );
    return {
      schema,
      channels: Array.from(channels.byId.values(), (channel) => ({
        ...channel.info,
        report: () => this.#report(channel),
      })),
      scalars: scalarsOf(spec, schema.lookup),
      documents: documentsOf(spec, schema.lookup, faults),
      files: this.#listFiles(),
      findings: formatFindings(spec.root, faults),
    };
  }

  #listFiles(): FileDraft[] {
    const { spec, data } = this.#dirfile;
    const tables = new Set(data.tables.values());
    const channelOf = new Map<number, string>();
    for (const [id, { code, field }] of this.#planner.channels.byId) {
      const store = code === field.entry.code ? data.stores.get(field.entry) : undefined;
      if (store && !store.member && !channelOf.has(store.fileId)) channelOf.set(store.fileId, id);
    }
    return filesOf(this.#dirfile).map((file) => ({
      file,
      role: spec.fragments.has(file) || spec.unread.has(file) || tables.has(file) ? 'metadata' : 'samples',
      channel: channelOf.get(file.id),
    }));
  }

  async #report(channel: FieldChannel) {
    const file = this.#dirfile.data.tables.get(channel.field.entry);
    const table = file && (this.#planner.tables.get(file) ?? (await loadTable(file, this.#disk)));
    return channelReport(this.#dirfile.spec, this.#planner, channel, table && 'x' in table ? table : undefined);
  }
}

function clockNote(
  chosen: string | undefined,
  asked: string | undefined,
  candidates: readonly string[],
  complete: boolean,
): string {
  const refused =
    asked !== undefined && asked !== chosen && candidates.includes(asked)
      ? ` ${asked} holds no rising Unix seconds.`
      : '';
  if (chosen !== undefined) return `UTC is interpolated from the field ${chosen}, read as Unix time.${refused}`;
  if (candidates.length === 0)
    return 'The axis is frames: no time field was found by name, units or values. Choose one in its details.';
  if (!complete) return 'The axis is frames until a time field has been read.';
  return `The axis is frames: no rising Unix seconds were found in ${listed(candidates)}.`;
}
