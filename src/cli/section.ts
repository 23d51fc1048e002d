import { runAnalysis } from '../analysis/run';
import { DEFAULT_TUNING } from '../engine/pool/tuning';
import { estimatedWidth } from '../export/drawing/textWidth';
import { DEFAULT_LOOK } from '../export/section/figure';
import { comparisonJson } from '../export/section/json';
import { sectionPicture } from '../export/section/picture';
import { parseNumber } from '../io/typed/number';
import { parseTimeParts, timeOf } from '../io/typed/time';
import type { SeismicEvent } from '../model/event';
import { eventsToMeasure, type Reduction, SECTION_COMPONENTS } from '../model/section';
import { isoTime, MINUTE_US, plainTime } from '../model/time';
import { counted, plainShare } from '../model/wording';
import { compareOnEvents, readEventFile, requireStations } from '../workers/nodeEvents';
import { type Call, type Command, type Flag, oneOf, UsageError } from './arguments';
import { PICTURE_FLAGS, PictureFile } from './pictureFile';
import { isStandardOutput } from './fileOutput';
import { comparisonText, picksIn } from './sectionText';
import { requireAllRead } from './selection';
import { requireRecordings, type Session, withScanned, WITHOUT_PICTURES } from './session';
import { STATION_FLAGS, stationFlags } from './stationFlags';
import { complain, print, printBlocks, ProgressLine } from './terminal';

const COLUMNS_PER_PX = 2;
const WIDTH_PX = 900;
const group = 'Picture';

const LOOK_FLAGS: Record<string, Flag> = {
  component: { value: 'NAME', group, help: 'vertical, first or second (the horizontals), or pressure' },
  band: { value: 'LOW-HIGH', group, help: 'the band-pass in Hz, such as 2-15; by default it goes by distance' },
  reduce: { value: 'KM/S', group, help: 'a reduction velocity, or P to line up the expected first arrivals' },
  alike: { group, help: 'one scale for all traces, not each its own' },
};

const { size: _, ...FILE_FLAGS } = PICTURE_FLAGS;

function bandOf({ flags }: Call) {
  const text = flags.get('band');
  if (text === undefined) return undefined;
  const [low = NaN, high = NaN, more] = text.split(/[-–:]/).map((part) => parseNumber(part).value ?? NaN);
  if (low > 0 && high > low && more === undefined) return { low, high };
  throw new UsageError(`--band takes two frequencies in Hz, the lower first, such as 2-15, and not "${text}".`);
}

function reductionOf({ flags }: Call): Reduction {
  const text = flags.get('reduce');
  if (text === undefined) return undefined;
  const speed = text.toUpperCase() === 'P' ? 'P' : (parseNumber(text).value ?? 0);
  if (speed === 'P' || speed > 0) return speed;
  throw new UsageError(`--reduce takes a speed in km/s, such as 6, or P, and not "${text}".`);
}

/** A number among the measured events, or an origin time. */
function choiceOf({ flags }: Call): { rank: number } | { time: number } | undefined {
  const text = flags.get('event');
  if (text === undefined) return undefined;
  if (/^[1-9]\d{0,3}$/.test(text)) return { rank: Number(text) };
  const parts = parseTimeParts(text, 'day');
  const time = parts?.ofDay === undefined ? undefined : timeOf(parts);
  if (time !== undefined) return { time };
  throw new UsageError(`--event takes a number, or an origin time such as 2025-06-03T13:12, and not "${text}".`);
}

function chosenEvent(choice: NonNullable<ReturnType<typeof choiceOf>>, likely: SeismicEvent[], all: SeismicEvent[]) {
  if ('rank' in choice) {
    const event = likely[choice.rank - 1];
    if (event) return event;
    throw new UsageError(
      `There is no event ${choice.rank}: the list has ${counted(likely.length, 'event')} worth measuring.`,
    );
  }
  const apart = ({ time }: SeismicEvent) => Math.abs(time - choice.time);
  const nearest = all.reduce((a, b) => (apart(b) < apart(a) ? b : a));
  if (apart(nearest) <= MINUTE_US) return nearest;
  throw new UsageError(
    `No event lies within a minute of ${plainTime(choice.time)}. The nearest is at ${plainTime(nearest.time)}.`,
  );
}

function eventsOf({ flags, path }: Call, { recordings, eventLists = [] }: Session): SeismicEvent[] {
  const file = flags.get('events') ?? (eventLists.length === 1 ? eventLists[0] : undefined);
  if (!file)
    throw new UsageError(
      `${path} holds ${eventLists.length > 0 ? 'several lists' : 'no list'} of earthquakes. Name one with --events.`,
    );
  const { events, notes } = readEventFile(file, recordings);
  for (const note of notes) complain(`${file}: ${note}`);
  return events;
}

export const sectionCommand: Command = {
  usage: 'PATH… --events FILE [--stations FILE] [--event N_OR_TIME] [flags]',
  about:
    "Measures each station's first arrival on the earthquakes of a list, and points out the stations that are late, " +
    'early or reversed. With --output it draws one event as a record section.',
  manyPaths: true,
  flags: {
    events: { value: 'FILE', help: "the USGS's CSV, FDSN text or QuakeML; by default the one list in PATH" },
    event: { value: 'N_OR_TIME', help: 'the event to show, by its number or origin time; by default the clearest' },
    ...STATION_FLAGS,
    quick: { help: 'read only the headers and the minutes around each event, not whole cards' },
    json: { help: 'print JSON with every event, for programs' },
    ...FILE_FLAGS,
    ...LOOK_FLAGS,
  },

  async run(call) {
    const { flags } = call;
    const drawing = Object.keys({ ...FILE_FLAGS, ...LOOK_FLAGS }).some((flag) => flags.has(flag));
    const file = drawing ? new PictureFile(call) : undefined;
    const isPiped = file && isStandardOutput(file.name);
    if (isPiped && flags.has('json')) throw new UsageError('--json and --output - both need standard output.');
    const view = {
      component: oneOf(call, 'component', SECTION_COMPONENTS),
      band: bandOf(call),
      reduction: reductionOf(call),
    };
    const choice = choiceOf(call);
    // A slip in the list should cost no scan.
    if (flags.has('events')) readEventFile(flags.get('events')!, []);
    const quickBytes = flags.has('quick') ? DEFAULT_TUNING.previewAboveBytes : undefined;
    const options = { scope: 'stored', tuning: WITHOUT_PICTURES, quickBytes, stations: stationFlags(call) } as const;

    await withScanned(call.paths, options, async (session) => {
      requireRecordings(call.path, session);
      const { engine, recordings } = session;
      const stations = requireStations(recordings);
      const listed = eventsOf(call, session);
      const likely = eventsToMeasure(listed, recordings);
      const chosen = choice && chosenEvent(choice, likely, listed);
      const events = [...new Set([...likely, ...(chosen ? [chosen] : [])])];
      if (events.length === 0)
        throw new UsageError(
          `Of ${counted(listed.length, 'event')}, none is both within the recorded time and large enough to be seen. --event TIME takes one all the same.`,
        );
      const progress = new ProgressLine();
      const comparison = await compareOnEvents(engine, stations, events, {
        onPartial: (share) => progress.update(() => `Measuring events ${plainShare(share)}`),
      }).finally(() => progress.clear());
      const shown =
        comparison.events.find(({ event }) => event.id === chosen?.id) ??
        comparison.events.toSorted((a, b) => picksIn(b) - picksIn(a))[0]!;

      if (file) {
        const section = await runAnalysis(engine, 'section', {
          ...view,
          event: shown.event,
          stations,
          columns: COLUMNS_PER_PX * WIDTH_PX,
        });
        const look = { ...DEFAULT_LOOK, ...(flags.has('alike') && { scale: 'alike' as const }) };
        const figure = { section, look, arrivals: shown, findings: comparison.findings };
        const { size, title, draw } = sectionPicture({ textWidth: estimatedWidth }, figure, WIDTH_PX);
        await file.write(engine, size, title, draw);
      }
      if (flags.has('json'))
        await print(
          `${JSON.stringify(comparisonJson(chosen ? { ...comparison, events: [shown] } : comparison, isoTime))}\n`,
        );
      else if (!isPiped) await printBlocks(comparisonText(comparison, shown));
      for (const recording of recordings) requireAllRead(recording, 'comparison');
    });
  },
};
