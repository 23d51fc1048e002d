import type { CampaignRow } from '../model/campaign';
import { groupBy } from '../model/collections';
import type { StationFacts } from '../model/station';
import type { ListRow } from '../model/stationList';
import { isoTime } from '../model/time';
import { textCell } from './campaignCsv';

/** The station sheet, in the form that `--stations` reads. */

type Line = Omit<ListRow, 'list'>;

const timeCell = (time: number | undefined) => (time === undefined ? undefined : isoTime(time).replace('.000000', ''));
const rounded = (degrees: number | undefined) => degrees && Number(degrees.toFixed(7));

const COLUMNS: Record<string, (line: Line) => string | number | undefined> = {
  serial: ({ serial }) => serial,
  network: ({ facts }) => facts.network,
  station: ({ facts, name }) => facts.station ?? name,
  latitude: ({ facts }) => rounded(facts.position?.latitude),
  longitude: ({ facts }) => rounded(facts.position?.longitude),
  elevation_m: ({ facts }) => facts.elevationM,
  seismometer: ({ facts }) => facts.seismometer,
  hydrophone: ({ facts }) => facts.hydrophone,
};

/** These follow, and only where a line has a value. */
const FURTHER_COLUMNS: typeof COLUMNS = {
  skew_ms: ({ facts }) => facts.skew && facts.skew.skewUs / 1000,
  skew_time: ({ facts }) => timeCell(facts.skew?.timeUs),
  cruise: ({ facts }) => facts.cruise,
  recording: ({ recording }) => recording,
  start: ({ start }) => timeCell(start),
  end: ({ end }) => timeCell(end),
};

/** A line gets the recording's name where it has no station that finds it, and its time where they would find several. */
export function stationCsv(
  sheet: readonly { row: CampaignRow; facts: StationFacts }[],
  waiting: readonly ListRow[] = [],
): string {
  const keyOf = ({ serial, station, name }: CampaignRow) => serial ?? station ?? name;
  const alike = groupBy(
    [...sheet.map(({ row }) => keyOf(row)), ...waiting.map(({ serial, name }) => serial ?? name)],
    (key) => key,
  );
  const own = sheet.map(({ row, facts }): Line => {
    const isFound = facts.station !== undefined && (row.serial !== undefined || facts.station === row.station);
    return {
      serial: row.serial,
      recording: isFound ? undefined : row.name,
      facts,
      ...(alike.get(keyOf(row))!.length > 1 && row.span),
    };
  });
  const lines = [...own, ...waiting];
  const further = Object.entries(FURTHER_COLUMNS).filter(([, valueOf]) =>
    lines.some((line) => valueOf(line) !== undefined),
  );
  const columns = { ...COLUMNS, ...Object.fromEntries(further) };
  const cells = lines.map((line) => Object.values(columns).map((valueOf) => textCell(String(valueOf(line) ?? ''))));
  return `\ufeff${[Object.keys(columns), ...cells].map((one) => one.join(',')).join('\r\n')}\r\n`;
}
