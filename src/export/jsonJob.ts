import type { Engine } from '../engine/engine';
import { pathInDrop } from '../io/inputFile';
import { mapConcurrently } from '../model/collections';
import { correct } from '../model/correction';
import { axisOn, everyChannel } from '../model/recording';
import type { Structure } from '../model/structure';
import { isoTime } from '../model/time';
import { jsonText, recordingJson, rowClock } from './infoJson';
import { type ExportJob, safeName, writeText, writtenId } from './job';
import type { ExportRequest } from './request';

/** A card can hold 50,000 files whose headers hardly differ. */
const MAX_FILES_WITH_HEADERS = 200;
const MAX_HEADERS_A_FILE = 4;

/** The structure that a file starts with, and the headers that follow it. */
async function headersOf(engine: Engine, recording: string, path: string): Promise<Structure[]> {
  const found: Structure[] = [];
  for (let offset = 0; found.length < MAX_HEADERS_A_FILE; ) {
    // The findings tell of a file that cannot be read.
    const structure = await engine.inspector.structureAt(recording, path, offset).catch(() => undefined);
    if (!structure || (offset > 0 && (structure.offset < offset || !/header/i.test(structure.title)))) break;
    found.push(structure);
    offset = structure.offset + Math.max(1, structure.length);
  }
  return found;
}

/** Programs rely on these fields: add to them, and never change one. */
async function recordingText(engine: Engine, request: ExportRequest): Promise<string> {
  const { recording: id, units, clock } = request;
  const recording = engine.recording(id);
  const { summary, clockNote, correction } = recording;
  const shown = rowClock(recording, clock);
  const moment = (time: number) =>
    axisOn(recording, shown) === 'time' ? isoTime(shown === 'utc' ? correct(correction, time) : time) : time;
  const { channels, ...info } = recordingJson(recording, { units, clock, showPath: pathInDrop });
  const details = new Map(everyChannel(recording).map((channel) => [channel.id, channel.details ?? []]));
  const files = await engine.inspector.files(id);
  const headers = await mapConcurrently(files.slice(0, MAX_FILES_WITH_HEADERS), async ({ path }) =>
    (await headersOf(engine, id, path)).map((structure) => ({ file: pathInDrop(path), ...structure })),
  );
  return `${jsonText({
    ...info,
    id: request.writtenId ?? writtenId(recording),
    clock: clockNote,
    channels: channels.map((channel) => ({ ...channel, details: details.get(channel.id) })),
    summary,
    events: recording.events.map(({ time, label, severity }) => ({ time: moment(time), label, severity })),
    files: files.map(({ path, role }) => ({ path: pathInDrop(path), role })),
    headers: headers.flat(),
  })}\n`;
}

export function jsonJob(engine: Engine, request: ExportRequest, name: string | undefined): ExportJob {
  const file = name ?? `${safeName(engine.recording(request.recording).name)}.json`;
  return {
    files: [file],
    notices: [],
    estimateBytes: async () => (await recordingText(engine, request)).length,
    async run(output, { signal }) {
      await writeText(output, file, [await recordingText(engine, request)], signal);
      return [];
    },
  };
}
