import type { Disk } from '../../../io/disk';
import type { InputFile } from '../../../io/inputFile';
import { groupBy, mapConcurrently, sumOf } from '../../../model/collections';
import {
  type ChannelEpoch,
  type Inventory,
  MAX_RESPONSE_FILE_BYTES,
  type StationEpoch,
} from '../../../model/inventory';
import type { Skipped } from '../../../model/recording';
import { type Codes, channelId } from '../../../model/seed';
import { causeOf, listed, plainBytes } from '../../../model/wording';
import { readResponseFile } from '../../../parsers/responseFile';
import { epochText } from './epochs';

/** Of all the response files that are held. */
const MAX_TOTAL_BYTES = 200_000_000;
const CONCURRENT_READS = 4;

export interface ResponseFile extends Inventory {
  source: InputFile;
  /** Of what was read. */
  bytes: number;
  /** Set once a recording has taken a response from it, or a position where it has no responses. */
  used?: boolean;
  /** Set once the user has cleared its message. It still serves recordings that are opened later. */
  dismissed?: boolean;
}

export type Listed<Epoch> = Epoch & { file: ResponseFile };

function stationKey({ network, station }: Pick<Codes, 'network' | 'station'>): string {
  return `${network}.${station}`.toUpperCase();
}

/** The StationXML and RESP files that came with the drops. Those of the latest drop come first. */
export class ResponseFiles {
  all: ResponseFile[] = [];
  #channels = new Map<string, Listed<ChannelEpoch>[]>();
  #stations = new Map<string, Listed<StationEpoch>[]>();

  /** Leaves out those that are held and have not grown. */
  async read(files: readonly InputFile[], disk: Disk): Promise<ResponseFile[]> {
    const held = new Map(this.all.map((file) => [file.source.path, file]));
    let total = sumOf(this.all, ({ bytes }) => bytes) - sumOf(files, ({ path }) => held.get(path)?.bytes ?? 0);
    const readOne = async (source: InputFile): Promise<ResponseFile[]> => {
      const failed = (damage: string) => [{ source, bytes: 0, stations: [], channels: [], damage }];
      try {
        const size = await disk.size(source);
        const bytes = size > MAX_RESPONSE_FILE_BYTES ? 0 : size;
        if (total + bytes > MAX_TOTAL_BYTES)
          return failed(`It is past the limit of ${plainBytes(MAX_TOTAL_BYTES)} for all response files together.`);
        total += bytes;
        const known = held.get(source.path);
        if (known?.source === source && known.bytes === bytes) return [];
        return [{ source, bytes, ...(await readResponseFile(source.name, size, () => disk.read(source, 0, size))) }];
      } catch (error) {
        return failed(`Its responses could not be read: ${causeOf(error)}.`);
      }
    };
    return (await mapConcurrently(files, readOne, CONCURRENT_READS)).flat();
  }

  /** A file that is dropped again takes the place of its earlier self. */
  add(files: readonly ResponseFile[]): void {
    const paths = new Set(files.map(({ source }) => source.path));
    const kept = this.all.filter(({ source }) => !paths.has(source.path));
    this.all = [...kept, ...files].sort((a, b) => b.source.drop - a.source.drop || a.source.id - b.source.id);
    const channels = this.all.flatMap((file) => file.channels.map((epoch) => ({ ...epoch, file })));
    const stations = this.all.flatMap((file) => file.stations.map((epoch) => ({ ...epoch, file })));
    this.#channels = groupBy(channels, ({ codes }) => stationKey(codes));
    this.#stations = groupBy(stations, stationKey);
  }

  /** Ends the messages about one drop's files, or about all. */
  dismiss(drop?: number): void {
    for (const file of this.all) file.dismissed ||= drop === undefined || file.source.drop === drop;
  }

  /** All that is listed for the station that these codes name. */
  ofStation(codes: Pick<Codes, 'network' | 'station'>): {
    stations: Listed<StationEpoch>[];
    channels: Listed<ChannelEpoch>[];
  } {
    const key = stationKey(codes);
    return { stations: this.#stations.get(key) ?? [], channels: this.#channels.get(key) ?? [] };
  }

  /** Those that are damaged or serve no recording. `open` gives the codes of the open channels. */
  skipped(open: () => Codes[]): Skipped[] {
    const troubled = this.all.filter(({ used, damage, dismissed }) => !dismissed && (damage || !used));
    const codes = troubled.length > 0 ? open() : [];
    const ids = new Set(codes.map((one) => channelId(one).toUpperCase()));
    const others = listed([...new Set(codes.map(channelId))], 3);
    return troubled.map((file) => {
      const rest = file.used ? 'What could be read of it is used.' : whyUnused(file, ids, others);
      return { path: file.source.path, reason: [file.damage, rest].filter(Boolean).join(' ') };
    });
  }
}

function whyUnused({ channels, stations }: Inventory, openIds: ReadonlySet<string>, open: string): string {
  const named = channels.filter(({ codes }) => openIds.has(channelId(codes).toUpperCase()));
  const flawed = (named.length > 0 ? named : channels.some(({ response }) => response) ? [] : channels).find(
    ({ flaw }) => flaw,
  );
  if (flawed) return `Its response for ${channelId(flawed.codes)} cannot be used: ${flawed.flaw}.`;
  if (named.some(({ response }) => response)) {
    const id = channelId(named[0]!.codes);
    const epochs = named.filter(({ codes }) => channelId(codes) === id).map(({ span }) => epochText(span));
    return `Its responses are for another time than the recording's: ${id} for ${listed(epochs, 3)}.`;
  }
  const ids = channels.flatMap(({ codes, response }) => (response ? channelId(codes) : []));
  const places = [...stations, ...channels.map(({ codes }) => codes)].map(stationKey);
  if (places.length === 0) return '';
  if (ids.length === 0)
    return `It holds no responses, and no position for an open recording. It lists ${listed([...new Set(places)], 3)}.`;
  const holds = `It holds responses for ${listed([...new Set(ids)], 3)}`;
  return open
    ? `${holds}, but the open channels are ${open}. To use it all the same, choose it as their sensor.`
    : `${holds}. It is used once such a channel is open, or when you choose it as a channel's sensor.`;
}
