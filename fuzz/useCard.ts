import type { Engine } from '../src/engine/engine';
import { checkJson } from '../src/export/checkJson';
import { infoJson, rowClock } from '../src/export/infoJson';
import { rowOf } from '../src/health/campaignRow';
import { judge } from '../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../src/health/thresholds';
import { ReadError } from '../src/io/byteSource';
import { sumOf } from '../src/model/collections';
import type { Recording } from '../src/model/recording';
import { plainLength, plainMoment } from '../src/model/time';
import { scanFiles, TINY } from '../test/support/engine';
import type { Input } from './target';

/** A run-length file may rightly hold millions of rows, and the first ones say enough. */
const MAX_ROWS = 200_000;
const showPath = (path: string) => path;

export async function useCard(files: Input): Promise<string[]> {
  // Some cards are cut into tiny parts, so that damage also falls on the borders between them.
  const cutUp = sumOf(files, ({ bytes }) => bytes.reduce((sum, byte) => sum + byte, 0)) % 4 === 0;
  return exercise(await scanFiles(files, cutUp ? { tuning: { ...TINY, partBytes: partsOf } } : {}));
}

/** Does what `info` and `check` do, reads and draws every channel, and opens what the side panel shows. */
export async function exercise(engine: Engine): Promise<string[]> {
  const [recordings, skipped] = [engine.recordings(), engine.skipped()];
  JSON.parse(infoJson(recordings, skipped, { units: 'physical', clock: 'utc', showPath }));
  const sentences = skipped.map(({ reason }) => reason);
  for (const recording of recordings) {
    const { id, name, axis, notes, findings } = recording;
    const judged = judge(recording, engine.examiner.examine(id), DEFAULT_THRESHOLDS);
    JSON.parse(checkJson([{ ...judged, path: name }], skipped, DEFAULT_THRESHOLDS, showPath));
    rowOf(judged, DEFAULT_THRESHOLDS, 0);
    sentences.push(name, ...notes);
    for (const { message } of findings) sentences.push(message);
    for (const { text, when = '' } of judged.verdict.reasons) sentences.push(text, when);
    const extent = recording.extent[rowClock(recording, 'utc')];
    if (extent) sentences.push(plainMoment(extent.start, axis), plainLength(extent.end - extent.start, axis));
    for (const step of [readChannels, inspect])
      await step(engine, recording).catch((error: unknown) => {
        // Bytes that a zip or a host cannot give are the caller's to report.
        if (!(error instanceof ReadError)) throw error;
        sentences.push(error.message);
      });
  }
  return sentences;
}

const partsOf = (totalBytes: number) => Math.max(TINY.partBytes(), 2 ** Math.ceil(Math.log2(totalBytes / 64)));

async function readChannels(engine: Engine, recording: Recording): Promise<void> {
  const clock = rowClock(recording, 'utc');
  const window = recording.extent[clock];
  for (const { id } of recording.channels) {
    const ref = { recording: recording.id, channel: id };
    let rows = 0;
    for await (const { times } of engine.read(ref, clock)) if ((rows += times.length) > MAX_ROWS) break;
    if (window) await engine.trace({ ...ref, window, clock, columns: 50, refine: true });
    await engine.inspector.channelReport(recording.id, id);
  }
}

async function inspect({ inspector }: Engine, { id, documents }: Recording): Promise<void> {
  for (const document of documents) await inspector.document(id, document.id);
  for (const { path, size = 0 } of await inspector.files(id)) {
    await inspector.structures(id, path, 0);
    for (const offset of [0, Math.floor(size / 2)]) await inspector.structureAt(id, path, offset);
  }
}
