import type { Calibration as ChannelCalibration } from '../../model/calibration';
import type { Json } from '../../model/json';
import type { Response, Stage } from '../../model/response';
import { jsonList, jsonNumber, jsonText } from '../json';
import type { Calibration } from './calibration';
import type { Evidence } from './evidence';
import { lowPassSetting } from './gain';
import type { Header } from './header';

const MILLIVOLTS_PER_VOLT = 1000;

/** Rows that make no sense are left out. One row is no table. */
function stageOf(table: Json | undefined, per = 1): Stage | undefined {
  const [magnitudes, phases] = [jsonList(table, 'magnitude'), jsonList(table, 'phs_deg')];
  const rows = jsonList(table, 'freq_Hz')
    .map((hz, i) => ({ hz: jsonNumber(hz) ?? 0, gain: jsonNumber(magnitudes[i]) ?? 0, degrees: jsonNumber(phases[i]) }))
    .filter(({ hz, gain, degrees }) => hz > 0 && gain > 0 && degrees !== undefined)
    .sort((a, b) => a.hz - b.hz);
  if (rows.length < 2) return undefined;
  return {
    filter: {
      kind: 'table',
      hz: rows.map(({ hz }) => hz),
      gain: rows.map(({ gain }) => gain / per),
      degrees: rows.map(({ degrees }) => degrees!),
    },
  };
}

/** The channels of each file that calibrates a part, the file that was made nearest to the recording first. */
function entriesFor({ calibrations, recordingId }: Evidence, of: Calibration['of'], serial?: string): Json[] {
  const age = ({ source }: Calibration) => Math.abs((jsonNumber(source.json, 'timestamp_utc') ?? 0) - recordingId);
  return calibrations
    .filter((one) => one.of === of && one.serial === serial)
    .sort((a, b) => age(a) - age(b))
    .flatMap(({ source }) => jsonList(source.json, 'cal_data'));
}

/** `coil` is set for a magnetic channel. */
export function channelCalibration(
  evidence: Evidence,
  tag: string,
  header: Header,
  coil?: { serial?: string },
): ChannelCalibration {
  const response: Response = { of: [], output: 'volts', stages: [] };
  const missing: string[] = [];
  const add = (of: string, entries: Json[], read: (tables: Json[]) => Stage | undefined) => {
    const stage = entries.map((entry) => read(jsonList(entry, 'chan_data'))).find(Boolean);
    (stage ? response.of : missing).push(of);
    if (!stage) return;
    response.stages.unshift(stage);
    response.input = stage.input;
  };
  add(
    `receiver ${evidence.serial}`,
    entriesFor(evidence, 'receiver', evidence.serial).filter((entry) => jsonText(entry, 'tag') === tag),
    (tables) => stageOf(tables[lowPassSetting(header)]),
  );
  // A coil's file names a tag too, but the coil serves whichever input it is plugged into.
  if (coil)
    add(
      coil.serial ? `coil ${coil.serial}` : 'a coil without a serial',
      entriesFor(evidence, 'coil', coil.serial),
      ([table]) => {
        const stage = stageOf(table, MILLIVOLTS_PER_VOLT);
        return stage && { ...stage, input: 'nT', output: 'V' };
      },
    );
  return { responses: response.stages.length > 0 ? [response] : [], missing };
}
