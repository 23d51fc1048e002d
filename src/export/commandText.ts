import { definitionText } from '../model/equation/equation';
import { type FilterSpec, hasFrequencies, isFilter } from '../model/filter';
import { axisOn, type Recording } from '../model/recording';
import type { Codes } from '../model/seed';
import { isoTime } from '../model/time';
import { typedSkewOf } from '../model/typedSkew';
import { writtenId } from './job';
import type { ExportRequest, KindOptions } from './request';

type Flags = Record<string, string | number | boolean | undefined>;

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function wordsOf(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([flag, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? `--${flag}` : `--${flag}=${quoted(String(value))}`;
  });
}

function filterFlags(spec: FilterSpec = {}): Flags {
  const { highpass, lowpass, notch, detrend } = spec;
  const { order, zeroPhase } = hasFrequencies(spec) ? spec : {};
  return { highpass, lowpass, notch, order, 'zero-phase': zeroPhase, detrend };
}

function kindFlags(options: KindOptions, files: readonly string[], codes: readonly Codes[] = []): Flags {
  const output = files.length === 1 ? files[0] : undefined;
  if (options.kind === 'wav') {
    const { encoding, speed, gaps, fullScale } = options;
    return { encoding, speed, gaps, 'full-scale': fullScale, output };
  }
  if (options.kind !== 'mseed') return { output };
  // Where channels differ in a code, it is their own, which the command keeps too.
  const shared = (part: keyof Codes) =>
    codes.every((one) => one[part] === codes[0]![part]) ? codes[0]?.[part] : undefined;
  return {
    network: shared('network') || options.codes.network,
    station: shared('station'),
    location: shared('location') || options.codes.location,
    channels: codes.map(({ channel }) => channel).join(),
    encoding: options.encoding,
    resample: options.resample,
    cut: options.cutS || undefined,
    'no-cut': options.cutS === 0,
    output: options.template,
  };
}

/** A command that runs in a new folder. */
export function inFolder(folder: string, command: string): string {
  return `(mkdir -p ${quoted(folder)} && cd ${quoted(folder)} && ${command})`;
}

/** The command that delivers all that lies in a path, once the station sheet is saved beside that. */
export function deliveryCommand(path: string, stateOfHealth: boolean): string {
  const flags = { all: true, stations: 'stations.csv', to: 'mseed', sds: 'archive', 'state-of-health': stateOfHealth };
  return ['tracedrop export', quoted(path.startsWith('-') ? `./${path}` : path), ...wordsOf(flags)].join(' ');
}

/**
 * The command that writes the same bytes as a request. There is none if its channels differ in filter or chosen sensor,
 * for JSON that holds the station sheet, or for an equation that takes a channel from another recording.
 */
export function commandText(
  path: string,
  recording: Recording,
  request: ExportRequest,
  planned: { files: readonly string[]; codes?: readonly Codes[] },
): string | undefined {
  const { options, units, clock, window, fitted, filters = [] } = request;
  if (new Set(filters.map((filter) => wordsOf(filterFlags(filter)).join())).size > 1) return undefined;
  const dated = axisOn(recording, clock) === 'time';
  const moment = (time: number | undefined) => (time !== undefined && dated ? isoTime(time) : time);
  const scaled = options.kind !== 'mseed';
  const sensors = new Set(
    recording.channels
      .filter(({ id }) => scaled && units === 'field' && request.channels.includes(id))
      .map(({ calibration }) => (calibration?.origin === 'chosen' ? calibration.responses[0]?.of[0] : undefined)),
  );
  const [response] = sensors;
  const skew = typedSkewOf(recording, clock);
  if (sensors.size > 1 || ((response ?? recording.sheet) && options.kind === 'json')) return undefined;
  const computed = (recording.computed ?? []).flatMap((one) =>
    request.channels.includes(one.id) ? one.computed! : [],
  );
  if (computed.some(({ inputs }) => inputs.some((input) => input.recording !== recording.id))) return undefined;
  const equations = [...computed.map((one) => one.equations[0]!), ...computed.flatMap((one) => one.equations)];
  return [
    'tracedrop export',
    quoted(path.startsWith('-') ? `./${path}` : path),
    ...wordsOf({ recording: request.writtenId ?? writtenId(recording), to: options.kind }),
    ...[...new Set(equations.map(definitionText))].flatMap((define) => wordsOf({ define })),
    ...(options.kind === 'json' ? [] : request.channels.flatMap((channel) => wordsOf({ channel }))),
    ...wordsOf({
      'start-time': moment(window?.start),
      'end-time': moment(window?.end),
      'time-channel': recording.timeChannels?.chosen,
      utc: options.kind === 'csv' && dated && recording.axis === 'frames',
      skew: skew && `${skew.skewUs / 1000}ms@${isoTime(skew.timeUs)}`,
      uncorrected: clock === 'instrument',
      counts: scaled && units === 'stored',
      'field-units': scaled && units === 'field',
      response,
      ...filterFlags(filters[0]),
      'as-shown': request.asShown && isFilter(filters[0]),
      ...(filters[0]?.detrend && { 'detrend-start': moment(fitted?.start), 'detrend-end': moment(fitted?.end) }),
      ...kindFlags(options, planned.files, planned.codes),
    }),
  ].join(' ');
}
