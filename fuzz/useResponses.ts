import { powerResponse, sensitivityText } from '../src/model/responseCurve';
import { parseAs } from '../src/model/schema';
import { SensorChoiceSchema } from '../src/model/sensorChoice';
import { causeOf } from '../src/model/wording';
import { stationData } from '../test/parsers/responses/fixtures';
import { scanFiles } from '../test/support/engine';
import { fileOf, type Input } from './target';

const DATA = { ...stationData(), path: 'sound/data.mseed' };
const HZ = Array.from({ length: 513 }, (_, k) => (10 * k) / 512);

export function responseSeeds(text: string): Input[] {
  return [[fileOf('meta/responses', text)]];
}

/** Drops the files beside a sound recording, and chooses each for one of its channels. */
export async function useResponses(files: Input): Promise<string[]> {
  const engine = await scanFiles([DATA, ...files]);
  const { id, channels, findings } = engine.recordings()[0]!;
  if (findings.length > 0) throw new Error(`The recording is blamed: ${findings[0]!.message}`);
  const sentences = engine.skipped().map(({ reason }) => reason);
  for (const { path, bytes } of files) {
    const choices = await engine.sensors
      .choicesFrom({ name: path, size: bytes.length, bytes }, [{ recording: id, channel: channels[0]!.id }])
      .catch((error: unknown) => void sentences.push(causeOf(error)));
    // What can be chosen must come back from storage.
    const stored = (choices ?? []).map((one) => parseAs(SensorChoiceSchema, JSON.parse(JSON.stringify(one))));
    engine.sensors.choose(id, stored);
  }
  for (const { calibration } of [...channels, ...engine.recording(id).channels]) {
    sentences.push(...(calibration?.notes ?? []));
    for (const response of calibration?.responses ?? [])
      sentences.push(sensitivityText(response) ?? '', powerResponse(response, HZ).unit ?? '');
  }
  return sentences;
}
