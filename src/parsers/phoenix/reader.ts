import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { groupBy } from '../../model/collections';
import type { TimelineEvent } from '../../model/recording';
import { SECOND_US } from '../../model/time';
import { contentHash } from '../contentId';
import type { Piece, PlanRequest, Reader, ScanResults, ScanView } from '../format';
import { describeRecording } from './describe';
import { type Evidence, statusesOf, tagOf } from './evidence';
import type { DataFile, Group } from './grouping';
import { periodStartUs, recordingKey } from './header';
import { inspectData, listData } from './inspect';
import { inspectStats, listStats } from './inspectStats';
import { logEvents } from './log';
import { type Metadata, metadataCopies } from './metadata';
import type { Notes, Params } from './notes';
import { gatherReadings } from './readings';
import { arrangeSeries, withHints } from './series';

const SAMPLES: Params = { kind: 'samples' };

/** One recording. Each file is a piece, since it dates itself and is never longer than a few minutes. */
export class PhoenixReader implements Reader<Params, Notes> {
  readonly #group: Group;
  readonly #disk: Disk;
  readonly #copies: Metadata[];
  readonly #events: TimelineEvent[];
  readonly #data: (DataFile & { piece: Piece<Params> })[];
  readonly #stats: Piece<Params>[];
  #readings: Piece<Params>[] = [];

  constructor(group: Group, disk: Disk) {
    this.#group = group;
    this.#disk = disk;
    this.#copies = metadataCopies(group.texts);
    const log = group.texts.find(({ file }) => file.name.toLowerCase() === 'backend.log');
    this.#events = log ? logEvents(log, group.recordingId * SECOND_US) : [];
    this.#stats = group.stats.map((file) => ({
      files: [file],
      from: 0,
      to: Infinity,
      params: { kind: 'stats', recording: { serial: group.serial, recordingId: group.recordingId } },
      variant: recordingKey(group),
      weight: 1,
      channels: [],
    }));

    const series = groupBy(
      group.data,
      ({ identity }) => `${tagOf({ copies: this.#copies }, identity.channel)}@${identity.rateHz}`,
    );
    this.#data = [...series].flatMap(([id, members]) => {
      const channels = [id];
      const known = members.find(({ header }) => header)?.header;
      return members.map((entry) => {
        const { sequence } = entry.identity;
        const span = known && { start: periodStartUs(known, sequence), end: periodStartUs(known, sequence + 1) };
        const piece = {
          files: [entry.file],
          from: 0,
          to: Infinity,
          params: SAMPLES,
          weight: entry.typicalBytes,
          channels,
          span,
        };
        return { ...entry, piece: entry.numberIsRight ? withHints(piece, { numberIsRight: true }) : piece };
      });
    });
  }

  plan(request: PlanRequest<Params, Notes>): Promise<Piece<Params>[]> {
    const evidence = this.#evidence(request);
    if (request.caughtUp) {
      const params = gatherReadings(statusesOf(evidence).map(({ status }) => status));
      const variant = contentHash(...params.tracks.flatMap(({ key, points }) => [key, new Uint8Array(points.buffer)]));
      this.#readings = [{ files: [], from: 0, to: 1, params, variant, channels: [] }];
    }
    const samples = evidence.series.flatMap(({ members }) => members.map(({ piece }) => piece));
    return Promise.resolve([...samples, ...this.#stats, ...this.#readings]);
  }

  describe(scan: ScanView<Params, Notes>) {
    const all = this.#evidence(scan);
    // A file whose header names another recording than its file name does becomes a recording of its own.
    const byRecording = groupBy(all.series, ({ identity }) => recordingKey(identity));
    const own = { ...all, series: byRecording.get(recordingKey(all)) ?? [] };
    byRecording.delete(recordingKey(all));
    const strays = Array.from(byRecording.values(), (series): Evidence => {
      const { serial, recordingId } = series[0]!.identity;
      return { serial, recordingId, series, stats: [], texts: [], copies: [], calibrations: [] };
    });
    return {
      recordings: [
        describeRecording(own, this.#events, scan),
        ...strays.map((stray) => describeRecording(stray, [], scan)),
      ],
    };
  }

  async inspect(file: InputFile, offset: number) {
    if (this.#group.stats.includes(file)) return inspectStats(file, offset, this.#disk);
    const entry = this.#entryOf(file);
    return entry && inspectData(entry, offset, this.#disk);
  }

  async structures(file: InputFile, from: number, limit: number) {
    if (this.#group.stats.includes(file)) return listStats(file, this.#group, from, limit, this.#disk);
    const entry = this.#entryOf(file);
    return entry && listData(entry, from, limit, this.#disk);
  }

  #entryOf(file: InputFile): DataFile | undefined {
    return this.#data.find((entry) => entry.file === file);
  }

  #evidence(scan: ScanResults<Params, Notes>): Evidence {
    const { serial, recordingId, texts, calibrations } = this.#group;
    const stats = this.#stats.map((piece) => ({ file: piece.files[0]!, notes: scan.notes(piece) }));
    return {
      serial,
      recordingId,
      series: arrangeSeries(this.#data, scan),
      stats,
      texts,
      copies: this.#copies,
      calibrations,
    };
  }
}
