import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type SensorSource, sensorName } from '../engine/catalogue/sensors';
import type { Engine } from '../engine/engine';
import { plainNodeCause } from '../io/nodeSource';
import { MAX_RESPONSE_FILE_BYTES } from '../model/inventory';
import { builtInSensor } from '../model/sensors';

/** What a built-in sensor's name or a response file's path stands for. It throws on a typo, with the names that there are. */
export function sensorSource(nameOrPath: string): SensorSource {
  if (builtInSensor(nameOrPath) || !existsSync(nameOrPath)) return { sensor: sensorName(nameOrPath) };
  const stats = statSync(nameOrPath);
  if (!stats.isFile()) throw new Error(`${nameOrPath} is no file. Name one StationXML or RESP file.`);
  try {
    const bytes = stats.size > MAX_RESPONSE_FILE_BYTES ? new Uint8Array(0) : readFileSync(nameOrPath);
    return { name: basename(nameOrPath), size: stats.size, bytes };
  } catch (error) {
    throw new Error(`${nameOrPath} cannot be read: ${plainNodeCause(error)}.`, { cause: error });
  }
}

/** Gives some channels of a recording a response, or without a source takes their chosen one away. */
export async function giveResponse(
  { sensors }: Engine,
  recording: string,
  channels: readonly string[],
  source: SensorSource | undefined,
): Promise<void> {
  const refs = channels.map((channel) => ({ recording, channel }));
  const choices = source ? await sensors.choicesFrom(source, refs) : [];
  const others = sensors.choicesOf(recording).filter(({ channel = '' }) => !channels.includes(channel));
  sensors.choose(recording, [...others, ...choices]);
}
