import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Engine } from '../engine/engine';
import type { Listing } from '../io/inputFile';
import { plainNodeCause } from '../io/nodeSource';
import { decodeText } from '../io/text';
import { isEventList } from '../io/typed/eventTable';
import { isStationList, stationReadingText } from '../io/typed/stationColumns';
import { MAX_LIST_BYTES, parseStationList, readStationList } from '../io/typed/stationList';
import { builtInSensorsFor } from '../io/typed/stationValues';
import { attempt } from '../model/attempt';
import { MAX_RESPONSE_FILE_BYTES } from '../model/inventory';
import type { Skipped } from '../model/recording';
import { builtInSensor } from '../model/sensors';
import { NO_SENSOR, SHEET_SENSORS, sheetChannels } from '../model/station';
import { inventoryRows, type ListRow, listableOf, listRowsText, matchRows } from '../model/stationList';
import { causeOf, counted, listed, plainBytes } from '../model/wording';
import { isResponseFile, readResponseFile } from '../parsers/responseFile';

const HEAD_CHARACTERS = 64 * 1024;
const MAX_LOOKED_INTO = 24;

export function bytesOf(path: string, most: number): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error('it is no file');
  if (stats.size > most) throw new Error(`it is over ${plainBytes(most)}`);
  return readFileSync(path);
}

/** A station list on disk, which can serve several cards in turn. */
export class StationSheet {
  readonly name: string;
  /** The response files that it names, by the name that it gives them. */
  readonly #files = new Map<string, string>();
  readonly #notes: Set<string>;
  readonly #unmatched: Set<ListRow>;
  #served = 0;

  private constructor(
    readonly path: string,
    readonly rows: readonly ListRow[],
    notes: readonly string[],
  ) {
    this.name = basename(path);
    this.#notes = new Set(notes.filter(Boolean));
    this.#unmatched = new Set(rows);
  }

  /** Reads a table or StationXML. It throws a sentence if no row can be read. */
  static async read(path: string): Promise<StationSheet> {
    const name = basename(path);
    let bytes: Uint8Array;
    try {
      bytes = bytesOf(path, MAX_RESPONSE_FILE_BYTES);
    } catch (error) {
      throw new Error(`${path} cannot be opened: ${plainNodeCause(error)}.`, { cause: error });
    }
    const refusal = (why: string) => new Error(`${path} could not be loaded as a station sheet. ${why}`);
    if (isResponseFile(bytes)) {
      const inventory = await readResponseFile(name, bytes.length, () => Promise.resolve(bytes));
      if (inventory.stations.length === 0) throw refusal(inventory.damage ?? 'It lists no station.');
      const sheet = new StationSheet(path, inventoryRows(name, inventory), [inventory.damage ?? '']);
      sheet.#files.set(name, resolve(path));
      return sheet;
    }
    let list;
    try {
      list = parseStationList(decodeText(bytes), name);
    } catch (error) {
      throw refusal(`${causeOf(error).replace(/^it/, 'It')}.`);
    }
    const { rows, problems } = readStationList(list);
    if (rows.length === 0) throw refusal(problems.join(' '));
    const remedy =
      list.guesses.length > 0
        ? 'If that is wrong, let the list say it: by a heading such as elevation_m, or dates with the year first.'
        : '';
    return new StationSheet(path, rows, [
      stationReadingText(list.table, list.reading),
      ...list.guesses,
      remedy,
      ...problems,
    ]);
  }

  /** The sheet itself and the response files that it has used. */
  get paths(): string[] {
    return [resolve(this.path), ...this.#files.values()];
  }

  /** Gives each open recording its row. */
  async applyTo(engine: Engine): Promise<void> {
    const targets = engine.recordings().map((recording) => ({ ...listableOf(recording), id: recording.id }));
    const { rows, served, unmatched, doubts } = matchRows(this.rows, targets);
    const left = new Set(unmatched);
    for (const row of this.#unmatched) if (!left.has(row)) this.#unmatched.delete(row);
    for (const { text } of doubts) this.#notes.add(text);
    for (const row of rows.values()) this.#findSensors(row);
    const files = Array.from(this.#files, ([name, path]) => ({ path: name, ref: { kind: 'path' as const, path } }));
    if (files.length > 0) await engine.open({ files, skipped: [] }).then(() => engine.recognised());
    for (const [{ id }, { facts }] of rows) engine.stations.set(id, facts);
    this.#served += served;
    for (const { name, sheet, loneSync, syncs, clockNote, channels, vitals } of engine.recordings()) {
      if (sheet?.skew && !syncs?.[1].typed)
        this.#notes.add(`The skew of ${name} is not used. ${loneSync ? clockNote : 'Its clock needs none.'}`);
      // A sensor that was not found has its note already.
      const named = SHEET_SENSORS.filter((column) => this.#isFound(sheet?.[column]));
      const ids = named.flatMap((column) => sheetChannels(vitals, column));
      for (const { id, calibration } of channels)
        if (ids.includes(id) && calibration?.responses.length === 0)
          for (const note of calibration.notes ?? []) this.#notes.add(`${name}: ${note}`);
    }
  }

  /** What it served, and then how it was read and what is wrong with it, a sentence each. */
  outcome(): string[] {
    const unmatched = [...this.#unmatched];
    const count = counted(unmatched.length, 'row matches', 'rows match');
    const notes = [
      ...this.#notes,
      ...(unmatched.length > 0 ? [`${count} no recording: ${listRowsText(unmatched, 40)}.`] : []),
    ];
    return [`${this.name} is the station sheet of ${counted(this.#served, 'recording')}.`, ...notes];
  }

  #isFound(sensor = ''): boolean {
    return builtInSensor(sensor) !== undefined || this.#files.has(sensor);
  }

  #findSensors({ facts }: ListRow): void {
    for (const column of SHEET_SENSORS) {
      const sensor = facts[column];
      if (sensor === undefined || sensor === NO_SENSOR || this.#isFound(sensor)) continue;
      const path = resolve(dirname(this.path), sensor.replaceAll('\\', '/'));
      if (attempt(() => isResponseFile(bytesOf(path, MAX_RESPONSE_FILE_BYTES)))) this.#files.set(sensor, path);
      else if (existsSync(path)) this.#notes.add(`${sensor} cannot be read as StationXML or RESP.`);
      else {
        const names = listed(builtInSensorsFor(column).map(({ name }) => name));
        this.#notes.add(`“${sensor}” is no file beside the sheet, and no built-in ${column}. Those are ${names}.`);
      }
    }
  }
}

/** Sorts the lists of stations and events out of the files that no recording took. `without` gives the skipped files but for some. */
export function listsAmong(skipped: readonly Skipped[], { files }: Listing) {
  const names = new Set(skipped.map(({ path }) => path));
  const paths = new Map(
    files.flatMap(({ path, ref }) => (names.has(path) && ref.kind === 'path' ? [[path, ref.path] as const] : [])),
  );
  const tables = [...paths.values()].filter((path) => /\.([ct]sv|txt)$/i.test(path)).slice(0, MAX_LOOKED_INTO);
  const [stationLists, eventLists]: [string[], string[]] = [[], []];
  for (const path of tables) {
    const head = attempt(() => decodeText(bytesOf(path, MAX_LIST_BYTES)).slice(0, HEAD_CHARACTERS)) ?? '';
    if (attempt(() => isEventList(head, basename(path)))) eventLists.push(path);
    else if (attempt(() => isStationList(head))) stationLists.push(path);
  }
  const without = (used: readonly string[]) => skipped.filter(({ path }) => !used.includes(paths.get(path) ?? ''));
  return { stationLists, eventLists, without };
}
