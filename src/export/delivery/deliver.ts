import { groupBy, sumOf } from '../../model/collections';
import { causeOf, counted, listed, plainCount } from '../../model/wording';
import { pack } from '../mseed/mseedJob';
import type { Written } from '../mseed/shelf';
import { readStrips } from '../strips/readStrips';
import { DayFileWriter } from './dayFileWriter';
import type { Delivered } from './delivered';
import { SDS_OPTIONS } from './deliverable';
import { type DeliveryFolder, FolderError, type Hash, reporting } from './folder';
import { Ledger } from './ledger';
import type { DayFile, Manifest } from './manifest';
import type { DeliveryPlan } from './plan';
import type { Problem } from './problems';
import { readingStrips } from './stateOfHealth';
import { enterPlan, type Share, type Task } from './tasks';
import { isSignal } from './visits';

const UNFINISHED = 'Not all of it is in the folder. Open its card, and deliver again.';

export interface DeliveryControls {
  signal?: AbortSignal;
  /** Called often, with a share from 0 to 1 and the name of the recording that is being written. */
  progress?: (share: number, name: string) => void;
  /** Whether to write every file anew, also over one that no delivery wrote. */
  force?: boolean;
  /** SHA-256, where the platform has a quicker one. */
  newHash?: () => Hash;
}

function samplesIn(shares: readonly Share[]): number {
  return sumOf(
    shares.flatMap(({ portions }) => portions),
    ({ samples }) => samples,
  );
}

class Delivery {
  kept = 0;
  removed = 0;
  readonly #ledger: Ledger;
  readonly #controls: DeliveryControls;
  readonly #tasks: readonly Task[];
  readonly #total: number;
  #done = 0;

  constructor(ledger: Ledger, tasks: readonly Task[], controls: DeliveryControls) {
    this.#ledger = ledger;
    this.#tasks = tasks;
    this.#controls = controls;
    this.#total = sumOf(tasks, ({ batches }) => samplesIn(batches.flat())) || 1;
  }

  async run(): Promise<void> {
    // First for all, since two stations may have swapped their codes.
    for (const task of this.#tasks) await this.#removeOutdated(task);
    for (const task of this.#tasks) {
      const failures = new Map<string, number>();
      for (const shares of task.batches) {
        await this.#deliverBatch(task, shares).catch(async (error: unknown) => {
          if (error instanceof FolderError || this.#controls.signal?.aborted) throw error;
          await this.#ledger.folder.discard();
          failures.set(causeOf(error), (failures.get(causeOf(error)) ?? 0) + shares.length);
        });
        this.#done += samplesIn(shares);
      }
      const { entry } = task;
      const causes = Array.from(
        failures,
        ([cause, files]) => `${counted(files, 'day file')} could not be written. ${cause}`,
      );
      const texts = causes.length > 0 ? causes : this.#shortfalls(task);
      entry.problems.push(...texts.map((text): Problem => ({ level: 'omitted', of: entry.name, text })));
      entry.finished = texts.length === 0;
    }
    await this.#lookForOthers();
  }

  /** The files of cards that are not open are not read again, but they should still be there. */
  async #lookForOthers(): Promise<void> {
    const { files, folder, entries, omitted } = this.#ledger;
    const open = new Set(this.#tasks.map(({ entry }) => entry.id));
    const lost = new Set<string>();
    for (const { path, bytes, parts } of files.values()) {
      const others = parts.filter(({ recording }) => !open.has(recording));
      if (others.length > 0 && (await folder.size(path)) !== bytes)
        for (const { recording } of others) lost.add(recording);
    }
    for (const { id, name } of entries)
      if (lost.has(id)) omitted.push({ level: 'omitted', of: name, text: UNFINISHED });
  }

  /** Takes a recording's records out of files that they no longer belong in, as after a change of its codes. */
  async #removeOutdated({ entry: { id }, batches }: Task): Promise<void> {
    const wanted = new Set(batches.flat().map(({ path }) => path));
    const files = [...this.#ledger.files.values()].filter(
      ({ path, parts }) => !wanted.has(path) && parts.some(({ recording }) => recording === id),
    );
    for (const { path } of files) {
      this.#controls.signal?.throwIfAborted();
      await this.#ledger.commit([await (await this.#writerOf(path, id)).finish()], new Set());
      if (!this.#ledger.files.has(path)) this.removed += 1;
    }
  }

  /** If the old file is damaged, what other recordings gave to it is lost, and they are no longer finished. */
  async #writerOf(path: string, id: string): Promise<DayFileWriter> {
    const ledger = this.#ledger;
    const old = ledger.files.get(path);
    const others = old?.parts.filter(({ recording }) => recording !== id) ?? [];
    if (others.length === 0 || (await ledger.isOnDisk(old!, this.#controls.signal)))
      return new DayFileWriter(ledger, path, id, old);
    for (const entry of ledger.entries)
      if (others.some(({ recording }) => recording === entry.id)) entry.finished = false;
    return new DayFileWriter(ledger, path, id, undefined);
  }

  async #isDone({ path, part }: Share): Promise<boolean> {
    const file = this.#ledger.files.get(path);
    const own = file?.parts.filter(({ recording }) => recording === part.recording) ?? [];
    return (
      !this.#controls.force &&
      own.length === 1 &&
      own[0]!.recipe === part.recipe &&
      this.#ledger.isOnDisk(file!, this.#controls.signal)
    );
  }

  async #deliverBatch({ entry }: Task, all: readonly Share[]): Promise<void> {
    const ledger = this.#ledger;
    const { signal, progress, force } = this.#controls;
    const report = (samples: number) => progress?.(Math.min(1, (this.#done + samples) / this.#total), entry.name);
    signal?.throwIfAborted();
    report(0);
    const shares: Share[] = [];
    for (const share of all)
      if (await this.#isDone(share)) this.kept += 1;
      else shares.push(share);

    const writers = new Map<string, DayFileWriter>();
    for (const { path, part } of shares) {
      writers.set(path, await this.#writerOf(path, entry.id));
      await writers.get(path)!.copyOthers(part.start);
    }
    const [total, left] = [samplesIn(all), samplesIn(shares)];
    const written = await packShares(shares, writers, signal, (share) => report(total - (1 - share) * left));

    const [files, same]: [DayFile[], Set<DayFile>] = [[], new Set()];
    for (const { path, part } of shares) {
      const file = await writers.get(path)!.finish({ ...part, samples: written.get(path)?.samples ?? 0 });
      if (file.parts.length === 0 && !ledger.files.has(path)) continue;
      if (await ledger.isOnDisk(file, signal)) same.add(file);
      else if (!force && !ledger.files.has(path) && (await ledger.folder.size(path)))
        throw new Error('The folder has other files under their names, which no delivery wrote. Move them away.');
      files.push(file);
    }
    await ledger.commit(files, same);
    this.kept += same.size;
  }

  /** Holds the count of what was written against the scan's. */
  #shortfalls({ visit, entry, batches, isPartlyHeld }: Task): string[] {
    const parts = batches.flat().flatMap(({ path }) => this.#ledger.files.get(path)?.parts ?? []);
    const own = groupBy(
      parts.filter(({ recording }) => recording === entry.id),
      ({ channel }) => channel,
    );
    const short = visit.channels.flatMap(([series]) => {
      const missing = series.samples - sumOf(own.get(series.channel.id) ?? [], ({ samples }) => samples);
      return missing > 0 && isSignal(series) && !isPartlyHeld ? `${plainCount(missing)} of ${series.channel.id}` : [];
    });
    return short.length > 0
      ? [`Samples are missing, as where their dates lie outside 1900 to 2100: ${listed(short)}.`]
      : [];
  }
}

/** Channels that take the same window from the same copy are decoded together. */
async function packShares(
  shares: readonly Share[],
  writers: ReadonlyMap<string, DayFileWriter>,
  signal: AbortSignal | undefined,
  progress: (share: number) => void,
): Promise<Map<string, Written>> {
  const portions = shares.flatMap((share) => share.portions).sort((a, b) => a.window.start - b.window.start);
  const output = { write: (path: string, bytes: Uint8Array<ArrayBuffer>) => writers.get(path)!.write(bytes) };
  const groupsOf = (signals: boolean) => {
    const wanted = portions.filter(({ series }) => isSignal(series) === signals);
    const groups = groupBy(wanted, ({ series, window }) => `${series.copy} ${window.start} ${window.end}`).values();
    return Array.from(groups, (group) => group.map(({ series, window, samples }) => ({ ...series, window, samples })));
  };
  const written = new Map<string, Written>();
  for (const [groups, read] of [
    [groupsOf(true), readStrips],
    [groupsOf(false), readingStrips],
  ] as const) {
    const controls = { signal, progress: read === readStrips ? progress : undefined };
    for (const file of groups.length > 0 ? await pack(groups, SDS_OPTIONS, output, controls, read) : [])
      written.set(...file);
  }
  return written;
}

function summaryOf({ omitted, recordings, files }: Manifest, { kept, removed }: Delivery): Delivered {
  const unfinished = recordings
    .filter(({ finished, problems }) => !finished && problems.every(({ level }) => level !== 'omitted'))
    .map(({ name }): Problem => ({ level: 'omitted', of: name, text: UNFINISHED }));
  return {
    recordings: recordings.length,
    files: files.map(({ path, samples, bytes, sha256 }) => ({ path, samples, bytes, sha256 })),
    kept,
    removed,
    hasStationXml: recordings.some(({ stations }) => stations.some(({ xml }) => xml)),
    problems: [...omitted, ...unfinished, ...recordings.flatMap(({ problems }) => problems)],
  };
}

/** Brings a folder up to date with a plan. However it ends, the same call goes on where it stopped. */
export async function deliver(
  plan: DeliveryPlan,
  folder: DeliveryFolder,
  controls: DeliveryControls = {},
): Promise<Delivered> {
  const ledger = new Ledger(reporting(folder), controls.newHash);
  await ledger.load();
  // The journal names parts as the manifest did when it was begun, and entering the plan may rename them.
  if (ledger.entries.length > 0) await ledger.save(false);
  const delivery = new Delivery(ledger, enterPlan(ledger, plan), controls);
  try {
    await ledger.save(false);
    await delivery.run();
    return summaryOf(await ledger.save(true), delivery);
  } finally {
    await ledger.folder.discard();
  }
}
