import type { Recordings, Watch } from '../analysis/analysis';
import { runAnalysis } from '../analysis/run';
import { plainNodeCause } from '../io/nodeSource';
import { decodeText } from '../io/text';
import type { Comparison, HandPick, MeasuredEvent } from '../model/arrivals';
import { compareArrivals } from '../model/arrivals/compare';
import type { ListedEvents, SeismicEvent } from '../model/event';
import type { Recording } from '../model/recording';
import { type SectionStation, sectionStations } from '../model/section';
import { causeOf } from '../model/wording';
import { readEventList } from '../parsers/eventList';
import { bytesOf } from './nodeStations';

/** As on the page. */
const MAX_EVENT_LIST_BYTES = 34_000_000;

/** Reads a list of earthquakes on disk, or throws a sentence. */
export function readEventFile(path: string, recordings: readonly Recording[]): ListedEvents {
  let bytes: Uint8Array;
  try {
    bytes = bytesOf(path, MAX_EVENT_LIST_BYTES);
  } catch (error) {
    throw new Error(`${path} cannot be opened: ${plainNodeCause(error)}.`, { cause: error });
  }
  try {
    return readEventList(
      decodeText(bytes),
      recordings.flatMap(({ extent }) => extent.utc ?? []),
    );
  } catch (error) {
    throw new Error(`${path} could not be loaded: ${causeOf(error)}`, { cause: error });
  }
}

export function requireStations(recordings: readonly Recording[]): SectionStation[] {
  const stations = sectionStations(recordings);
  if (stations.length === 0) throw new Error('No recording has a seismometer or a hydrophone, and a clock.');
  return stations;
}

/** Measures each event on all stations, and compares them. */
export async function compareOnEvents(
  recordings: Recordings,
  stations: SectionStation[],
  events: readonly SeismicEvent[],
  { onPartial, picks }: Watch & { picks?: readonly HandPick[] } = {},
): Promise<Comparison> {
  const measured: MeasuredEvent[] = [];
  for (const event of events) {
    measured.push(await runAnalysis(recordings, 'arrivals', { event, stations }));
    onPartial?.(measured.length / events.length);
  }
  return compareArrivals(measured, picks);
}
