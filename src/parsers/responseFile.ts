import { decodeText } from '../io/text';
import { type Inventory, MAX_RESPONSE_FILE_BYTES } from '../model/inventory';
import { plainBytes } from '../model/wording';
import { isResp, readResp } from './responses/resp';
import { isStationXml, readStationXml } from './responses/stationXml';

/** Enough to pass a licence or other comments at a file's start. */
const START_BYTES = 64 * 1024;

/** Whether a file's first bytes are those of StationXML or RESP. */
export function isResponseFile(head: Uint8Array): boolean {
  const start = decodeText(head.subarray(0, START_BYTES));
  return isStationXml(start) || isResp(start);
}

function nothing(damage: string): Inventory {
  return { stations: [], channels: [], damage };
}

/** Reads StationXML or RESP. Whatever is wrong with the file is told in `damage`. */
export async function readResponseFile(
  name: string,
  size: number,
  read: () => Promise<Uint8Array>,
): Promise<Inventory> {
  if (size > MAX_RESPONSE_FILE_BYTES)
    return nothing(
      `It has ${plainBytes(size)}, and the limit for a response file is ${plainBytes(MAX_RESPONSE_FILE_BYTES)}. Ask its source for only the stations that you need.`,
    );
  const text = decodeText(await read());
  const start = text.slice(0, START_BYTES);
  const reader = isStationXml(start) ? readStationXml : isResp(start) ? readResp : undefined;
  if (!reader) return nothing(size === 0 ? 'It is empty.' : 'It is neither StationXML nor RESP.');
  const inventory = reader(text, name);
  const isEmpty = inventory.stations.length + inventory.channels.length === 0;
  return isEmpty ? nothing(inventory.damage ?? 'It lists no station.') : inventory;
}
