import { readdirSync, readFileSync } from 'node:fs';
import { parseLayoutText } from '../src/app/core/layout/layout';
import { markerCsv, parseMarkerCsv } from '../src/app/features/markers/markerCsv';
import { campaignCsv } from '../src/export/campaignCsv';
import { stationCsv } from '../src/export/stationCsv';
import { parseCampaignFile } from '../src/health/campaignFile';
import { outliersOf } from '../src/health/outliers';
import { parseThresholdsFile, thresholdFacts } from '../src/health/thresholds';
import { decodeText } from '../src/io/text';
import { parseStationList, readStationList } from '../src/io/typed/stationList';
import { seismicEvent } from '../src/model/event';
import { parseAs } from '../src/model/schema';
import { ListRowSchema } from '../src/model/stationList';
import { causeOf } from '../src/model/wording';
import { readEventList } from '../src/parsers/eventList';
import { STATION_LISTS } from '../test/io/stationLists';
import { FDSN_TEXT, KEPT_BY_HAND, QUAKE_ML, USGS_CSV } from '../test/support/eventLists';
import { RESP, XML } from '../test/parsers/responses/fixtures';
import { dirfileSeeds } from './seeds/dirfiles';
import { bdsSeeds, buoySeeds, kumSeeds, miniseedSeeds, phoenixSeeds, resealMiniseed } from './seeds/loggers';
import { siteSeeds } from './seeds/sites';
import { zipSeeds } from './seeds/zips';
import { fileOf, type Target } from './target';
import { useCard } from './useCard';
import { EQUATION_SEEDS, readEquations, useEquations } from './useEquations';
import { linkSeeds, readLink, useLink } from './useLink';
import { responseSeeds, useResponses } from './useResponses';
import { useSite } from './useSite';

const STORED = 'test/fixtures/stored';

/** Every version of a stored format. */
function stored(kind: string): string[] {
  const names = readdirSync(STORED).filter((name) => new RegExp(`^${kind}-\\d+\\.json$`).test(name));
  return names.sort().map((name) => readFileSync(`${STORED}/${name}`, 'utf8'));
}

/** A reader of one text. `read` may refuse it with a plain Error, but what it accepts must be fit for `employ`. */
function textTarget<Value>(
  name: string,
  texts: () => string[],
  read: (text: string) => Value,
  employ: (value: Value) => unknown,
): Target {
  const refusalOf = (text: string) => {
    let value: Value;
    try {
      value = read(text);
    } catch (error) {
      return [causeOf(error)];
    }
    employ(value);
    return [];
  };
  return {
    name,
    seeds: () => texts().map((text) => [fileOf(`saved/${name}`, text)]),
    use: (input) => Promise.resolve(input.flatMap(({ bytes }) => refusalOf(decodeText(bytes)))),
  };
}

const MARKER_LISTS = [
  'start,end,note,recording\n2024-05-10T12:05:00Z,2024-05-10T12:06:00.5Z,"a, ""b""",site\nframe 12,,c,\n',
  '#EventID|Time|Magnitude|EventLocationName\n1|2024-05-10T12:05:00|4.5|Coast\n',
  'Date;Time;Note\n10/05/2024;12:05;one\n13.05.2024;1:05:00 PM;two\n45422,5;;three\n',
  '2024-05-10 12:05:00\t2024-05-10 12:06:00+02:00\tnote\n',
];

export const TARGETS: readonly Target[] = [
  { name: 'kum-6d6', seeds: kumSeeds, use: useCard },
  { name: 'phoenix-mtu', seeds: phoenixSeeds, use: useCard },
  { name: 'gautebuoy', seeds: buoySeeds, use: useCard },
  { name: 'blacknest-bds', seeds: bdsSeeds, use: useCard },
  { name: 'dirfile', seeds: dirfileSeeds, use: useCard },
  { name: 'miniseed', seeds: miniseedSeeds, use: useCard, reseal: resealMiniseed },
  { name: 'stationxml', seeds: () => responseSeeds(XML), use: useResponses },
  { name: 'resp', seeds: () => responseSeeds(RESP), use: useResponses },
  { name: 'zip', seeds: zipSeeds, use: useCard },
  { name: 'listing', seeds: siteSeeds, use: useSite },
  textTarget('link', linkSeeds, readLink, useLink),
  textTarget('equations', () => EQUATION_SEEDS, readEquations, useEquations),
  textTarget('layout', () => stored('layout'), parseLayoutText, JSON.stringify),
  textTarget(
    'campaign',
    () => stored('campaign'),
    parseCampaignFile,
    (rows) => campaignCsv(rows, outliersOf(rows)),
  ),
  textTarget('thresholds', () => stored('thresholds'), parseThresholdsFile, thresholdFacts),
  textTarget(
    'markers',
    () => MARKER_LISTS,
    (text) => (['time', 'frames'] as const).flatMap((axis) => parseMarkerCsv(text, axis, () => true).rows),
    markerCsv,
  ),
  textTarget(
    'stations',
    () => Object.values(STATION_LISTS),
    (text) => readStationList(parseStationList(text, 'list')).rows,
    // What is read must come back from storage.
    (rows) =>
      stationCsv(
        [],
        rows.map((row) => parseAs(ListRowSchema, JSON.parse(JSON.stringify(row)))),
      ),
  ),
  textTarget(
    'events',
    () => [USGS_CSV, FDSN_TEXT, QUAKE_ML, KEPT_BY_HAND],
    readEventList,
    // What is read must come back from storage.
    ({ events }) => events.map((event) => parseAs(seismicEvent, JSON.parse(JSON.stringify(event)))),
  ),
];
