import { checkCode } from '../export/mseed/codes';
import { checkTemplate, CUT_RANGE_S, DAY_S, defaultName, SDS_TEMPLATE } from '../export/mseed/names';
import {
  EXPORT_KINDS,
  type KindOptions,
  MSEED_ENCODINGS,
  type MseedOptions,
  WAV_ENCODINGS,
  WAV_GAPS,
} from '../export/request';
import { parseNumber } from '../io/typed/number';
import { listed } from '../model/wording';
import { type Call, type Flag, oneOf, UsageError } from './arguments';
import { FILTER_FLAGS } from './filterFlags';
import { SELECTION_FLAGS } from './selection';
import { STATION_FLAGS } from './stationFlags';

type Kind = KindOptions['kind'];

const SAMPLES: Kind[] = ['csv', 'mseed', 'wav'];

function only(kinds: Kind[], flags: Record<string, Flag>) {
  const group = kinds.length < EXPORT_KINDS.length ? `For ${listed(kinds)}` : undefined;
  return Object.entries(flags).map(([name, flag]) => ({ name, kinds, flag: { ...flag, group } }));
}

const { channel, 'start-time': start, 'end-time': end, utc, ...general } = SELECTION_FLAGS;

const FLAGS = [
  ...only([...EXPORT_KINDS], {
    to: { value: 'FORMAT', help: [...EXPORT_KINDS, 'stationxml'].join(', ') },
    output: {
      value: 'FILE',
      help: 'where to write, or - to print; for mseed with %y %m %d %h %i %s %j %S %L %C %N, for wav with %C',
    },
    force: { help: "replace files that exist, but never the recording's own" },
    ...general,
    'ignore-skew': { help: 'as --uncorrected' },
  }),
  ...only(SAMPLES, {
    channel: { ...channel!, help: `${channel!.help}; repeat it, or use commas, for several` },
    'start-time': start!,
    'end-time': end!,
    utc: utc!,
    ...FILTER_FLAGS,
  }),
  ...only(['mseed', 'wav'], {
    encoding: { value: 'NAME', help: `${MSEED_ENCODINGS.join(' or ')}; ${WAV_ENCODINGS.join(', ')}` },
  }),
  ...only(['mseed'], {
    station: { value: 'CODE', help: '1 to 5 letters or digits; needed for 6D6' },
    network: { value: 'CODE', help: 'up to 2' },
    location: { value: 'CODE', help: 'up to 2' },
    channels: { value: 'A,B,…', help: 'a code of 1 to 3 for each channel that is written' },
    cut: {
      value: 'SECONDS',
      help: `the length of a file, ${CUT_RANGE_S.least} to ${CUT_RANGE_S.most}; a day by default`,
    },
    'no-cut': { help: 'one file for each channel' },
    sds: { value: 'FOLDER', help: 'day files in an SDS archive' },
    resample: { help: 'interpolate onto the nominal rate' },
    auxfile: { value: 'FILE', help: 'also write temperature, humidity and voltage as CSV' },
    logfile: { value: 'FILE', help: 'also write a log' },
    debug: { value: 'FILE', help: 'also write the timestamps as CSV' },
  }),
  ...only(['wav'], {
    speed: { value: 'FACTOR', help: 'play this many times as fast' },
    gaps: { value: 'HOW', help: WAV_GAPS.join(' or ') },
    'full-scale': { value: 'VALUE', help: 'the value that becomes 1; by default the mean is 0 and the peak 1' },
  }),
];

const group = 'For an archive';
const DELIVERY_FLAGS: Record<string, Flag> = {
  all: {
    group,
    help: 'every recording: with --to mseed --sds FOLDER, which adds StationXML and a manifest, or --to stationxml',
  },
  'state-of-health': { group, help: 'also battery, humidity, temperature and mass positions' },
  'dry-run': { group, help: 'only list the codes, and what an archive would refuse' },
  cruise: { ...STATION_FLAGS.cruise!, group },
};

export const EXPORT_FLAGS = { ...Object.fromEntries(FLAGS.map(({ name, flag }) => [name, flag])), ...DELIVERY_FLAGS };

function positive({ flags }: Call, flag: string): number | undefined {
  const text = flags.get(flag);
  if (text === undefined) return undefined;
  const number = parseNumber(text).value ?? 0;
  if (number <= 0) throw new UsageError(`--${flag} takes a number above 0, not "${text}".`);
  return number;
}

function pathIn({ flags }: Call, flag: string): string | undefined {
  if (flags.get(flag) === '') throw new UsageError(`--${flag} needs a name.`);
  return flags.get(flag);
}

function cutOf({ flags }: Call): number {
  const text = flags.get('cut') ?? String(DAY_S);
  const { least, most } = CUT_RANGE_S;
  if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
    throw new UsageError(`--cut takes ${least} to ${most} whole seconds, not "${text}".`);
  return flags.has('no-cut') ? 0 : Number(text);
}

function mseedOptions(call: Call): MseedOptions {
  const { flags } = call;
  for (const flag of ['field-units', 'response'])
    if (flags.has(flag)) throw new UsageError(`miniSEED holds values as they are stored, so it takes no --${flag}.`);
  const archive = pathIn(call, 'sds');
  const rival = ['output', 'cut', 'no-cut'].find((flag) => flags.has(flag));
  if (archive && rival) throw new UsageError(`--sds decides the names and cuts, so it takes no --${rival}.`);

  const codes = {
    network: flags.get('network'),
    station: flags.get('station'),
    location: flags.get('location'),
    channels: flags.get('channels')?.split(','),
  };
  for (const part of ['network', 'station', 'location'] as const) if (flags.has(part)) checkCode(part, codes[part]!);
  for (const code of codes.channels ?? []) checkCode('channel', code);
  const cutS = cutOf(call);
  const template = archive
    ? `${archive.replaceAll('%', '%%').replace(/[/\\]*$/, '/')}${SDS_TEMPLATE}`
    : (pathIn(call, 'output') ?? `out/%S/${defaultName(cutS)}`);
  checkTemplate(template);
  return {
    kind: 'mseed',
    codes,
    likeConverter: true,
    cutS,
    template,
    needsNetwork: archive !== undefined,
    encoding: oneOf(call, 'encoding', MSEED_ENCODINGS),
    resample: flags.has('resample'),
    auxFile: pathIn(call, 'auxfile'),
    logFile: pathIn(call, 'logfile'),
    debugFile: pathIn(call, 'debug'),
  };
}

/** Checks all that can be checked before the scan. */
export function kindOptions(call: Call): KindOptions {
  if (!call.flags.has('to'))
    throw new UsageError(`export needs --to. Valid is: --to ${EXPORT_KINDS.join(', --to ')}, --to stationxml.`);
  if (call.flags.get('to') === 'png') throw new UsageError('Pictures are exported from the page.');
  const kind = oneOf(call, 'to', EXPORT_KINDS);
  const forArchive = Object.keys(DELIVERY_FLAGS).find((name) => call.flags.has(name));
  if (forArchive) throw new UsageError(`--${forArchive} is for --all and --to stationxml.`);
  const stray = FLAGS.find(({ name, kinds }) => call.flags.has(name) && !kinds.includes(kind));
  if (stray) throw new UsageError(`--${stray.name} is for --to ${listed(stray.kinds)}, not for ${kind}.`);
  if (kind === 'mseed') return mseedOptions(call);
  const name = pathIn(call, 'output');
  if (kind !== 'wav') return { kind, name };
  return {
    kind,
    name,
    encoding: oneOf(call, 'encoding', WAV_ENCODINGS),
    speed: positive(call, 'speed') ?? 1,
    gaps: oneOf(call, 'gaps', WAV_GAPS),
    fullScale: positive(call, 'full-scale'),
  };
}
