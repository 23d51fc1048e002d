import { onDemand } from '../../../bench/cards/card';
import { Engine } from '../../../src/engine/engine';
import { InlineExecutor } from '../../../src/engine/pool/jobs';
import { rowClock } from '../../../src/export/infoJson';
import { FORMATS } from '../../../src/parsers/formats';

export const MB = 1e6;
export const COLUMNS = 1000;

/** An engine on a card that is made on demand. `jobs` gains each summarised range with its summary. */
export function engineOn(card, options = {}) {
  const { listing, openSource, work } = onDemand(card);
  const inline = new InlineExecutor(FORMATS, openSource);
  const jobs = [];
  const executor = {
    size: 2,
    async summarise(job, signal) {
      const summaries = await inline.summarise(job, signal);
      jobs.push(...summaries.map((summary, i) => ({ ...summary, range: job.ranges[i] })));
      return summaries;
    },
    collect: (job) => inline.collect(job),
    perform: (task, input, signal) => inline.perform(task, input, signal),
  };
  return { engine: new Engine({ formats: FORMATS, executor, openSource, ...options }), listing, work, jobs };
}

export async function scanCard(card, options) {
  const opened = engineOn(card, options);
  await opened.engine.open(opened.listing);
  await opened.engine.settled();
  return opened;
}

/** A card as `check --quick` has it: opened, with its scan cancelled before it began. */
export async function unscannedCard(card, options) {
  const opened = engineOn(card, options);
  opened.engine.pause();
  await opened.engine.open(opened.listing);
  await opened.engine.recognised();
  opened.engine.cancel();
  await opened.engine.examiner.previewForVerdict(opened.engine.recordings().map(({ id }) => id));
  return opened;
}

/** The open recording, its span, and a way to trace a channel over a stretch given as shares of that span. */
export function viewOf(engine) {
  const [recording] = engine.recordings();
  const clock = rowClock(recording, 'utc');
  const { start, end } = recording.extent[clock];
  const windowOf = (from, to) => ({ start: start + from * (end - start), end: start + to * (end - start) });
  return {
    recording,
    clock,
    windowOf,
    lanes: recording.channels.filter(({ main }) => main).map(({ id }) => id),
    shareOf: (time) => (time - start) / (end - start),
    trace: (channel, from = 0, to = 1) =>
      engine.trace({
        recording: recording.id,
        channel,
        window: windowOf(from, to),
        columns: COLUMNS,
        clock,
        refine: true,
      }),
  };
}
