import { rowClock } from '../export/infoJson';
import type { Listing } from '../io/inputFile';
import { responseOf } from '../model/calibration';
import { type Channel, scaleOf, type Units } from '../model/channel';
import { matchesWildcards } from '../model/names';
import { everyChannel, type Recording, recordingsCalled } from '../model/recording';
import type { Clock, Span } from '../model/time';
import { listed } from '../model/wording';
import { giveResponse, sensorSource } from '../workers/nodeSensors';
import { type Call, type Flag, UsageError, VALUE_FLAGS, valueOptions } from './arguments';
import { DEFINE_FLAG, definedBy, defineEquations, equationError } from './equationFlags';
import { requireRecordings, type ScanOptions, type Session, withScanned } from './session';
import { STATION_FLAGS, stationFlags } from './stationFlags';
import { complain } from './terminal';
import { TIME_FLAGS, windowFlags } from './timeFlags';

const MAX_LISTED_CHANNELS = 200;

/** The flags by which a command picks its samples. */
export const SELECTION_FLAGS: Record<string, Flag> = {
  recording: { value: 'ID', help: 'its id, name or station; needed when PATH holds several' },
  channel: { value: 'ID', many: true, help: 'as `tracedrop info` lists it; * is any text and ? any character' },
  ...DEFINE_FLAG,
  ...TIME_FLAGS,
  'time-channel': { value: 'ID', help: 'for a dirfile: the field that holds Unix seconds, if not the one found' },
  utc: { help: 'for a dirfile: seconds and hertz by its time field, in place of frames' },
  ...VALUE_FLAGS,
  response: { value: 'FILE_OR_SENSOR', help: 'for ground units: StationXML, RESP, or a built-in sensor' },
  stations: STATION_FLAGS.stations!,
  skew: STATION_FLAGS.skew!,
};

export interface Selection extends Session {
  recording: Recording;
  /** Those that `--channel` names, in its order; none without the flag. */
  channels: Channel[];
  units: Units;
  clock: Clock;
  /** On `clock`, without its end. Either end may be infinite. */
  window: Span | undefined;
}

export interface SelectionOptions extends Pick<ScanOptions, 'threadsAboveBytes'> {
  /** Whether to scan every channel, for a command that needs more than the channels named. */
  everything?: boolean;
  /** Whether frames become UTC where a channel tells the time. Otherwise that takes `--utc`. */
  datedFrames?: boolean;
  /** Set by a command that takes out the whole response, and not just its sensitivity. */
  calibrates?: boolean;
  /** What to open in the path's place. */
  listing?: Listing;
}

/** Scans the call's path, and hands what its flags select to `work`. */
export async function withSelection(
  call: Call,
  work: (selection: Selection) => Promise<void>,
  { everything, datedFrames, calibrates, ...scan }: SelectionOptions = {},
): Promise<void> {
  const { units, clock: asked } = valueOptions(call);
  const windowOn = windowFlags(call);
  const named = call.lists.get('channel') ?? [];
  const source = responseSource(call);
  const defined = definedBy(call);
  const wanted = [...new Set([...named, ...named.flatMap((list) => list.split(','))])];
  // A list that merely lies in the folder must not change the codes or units that a program gets.
  const stations = stationFlags(call, { findsList: false });
  await withScanned(call.path, { scope: everything ? 'all' : 'wanted', wanted, stations, ...scan }, async (session) => {
    requireRecordings(call.path, session);
    const picked = pickRecording(session.recordings, call.flags.get('recording'));
    let recording = await timedBy(session, picked, call.flags.get('time-channel'));
    const namedIn = (one: Recording) => [...new Set(named.flatMap((list) => pickChannels(one, list)))];
    const { engine } = session;
    if (defined.length > 0) {
      defineEquations(engine, [recording.id], defined);
      recording = engine.recording(recording.id);
    }
    // Equations, and what a wildcard stands for, are known only now.
    const needed = [...namedIn(recording), ...(everything ? (recording.computed ?? []) : [])];
    if (needed.some(({ id, computed }) => computed || !wanted.includes(id))) {
      await engine.whenWhole(needed.map(({ id }) => ({ recording: picked.id, channel: id })));
      await engine.settled();
      recording = engine.recording(recording.id);
    }
    if (source) {
      await giveResponse(
        session.engine,
        recording.id,
        namedIn(recording).map(({ id }) => id),
        source,
      );
      recording = session.engine.recording(recording.id);
    }
    const channels = namedIn(recording);
    if (call.flags.has('utc') && recording.axis === 'frames' && recording.correction.length === 0)
      throw new UsageError(`${recording.name} has no channel that tells the time, so it takes no --utc.`);
    const clock = datedFrames || call.flags.has('utc') ? asked : rowClock(recording, asked);
    for (const channel of channels) {
      if (calibrates || units === 'field')
        for (const note of channel.calibration?.notes ?? []) complain(`${channel.id}: ${note}`);
      if (units === 'field' && !(calibrates && responseOf(channel))) sayFieldUnits(channel);
    }
    await work({ ...session, recording, channels, units, clock, window: windowOn(recording, clock) });
  });
}

/** It is looked up before the scan, so that a typo is told at once. */
export function responseSource({ flags, lists }: Call) {
  if (!flags.has('response')) return undefined;
  if (!lists.has('channel')) throw new UsageError('--response needs --channel, to say whose response it is.');
  if (flags.has('counts')) throw new UsageError('--counts and --response exclude each other.');
  return sensorSource(flags.get('response')!);
}

function sayFieldUnits(channel: Channel): void {
  const { unit, bySensitivity } = scaleOf(channel, 'field');
  if (!channel.scales.field)
    complain(`${channel.id} has no field units in these files, so it is printed in ${unit || 'its own'}.`);
  else if (bySensitivity)
    complain(`${channel.id} is in ${unit} by its sensitivity, which holds only in the sensor's pass band.`);
}

/** For what takes exactly one channel. `command` is its name in the message: `spectrum`. */
export function onlyChannel({ recording, channels }: Selection, command: string): Channel {
  if (channels.length > 1) throw new UsageError(`${command} takes one channel, but got ${channels.length}.`);
  if (channels.length === 0) throw channelError(recording, `${command} needs --channel`);
  return channels[0]!;
}

/** A problem, followed by the channels that there are. */
export function channelError(recording: Recording, problem: string): UsageError {
  const ids = offeredChannels(recording).map(({ id }) => id);
  return new UsageError(`${problem}. ${recording.name} has ${listed(ids, MAX_LISTED_CHANNELS) || 'none'}.`);
}

/** Call it after the output is written: what could be read is kept, but the exit code must tell. */
export function requireAllRead({ findings }: Recording, output = 'export'): void {
  const unread = findings.find(({ kind }) => kind === 'unreadable');
  if (unread) throw new UsageError(`The ${output} may be incomplete. ${unread.message}`);
}

export function pickRecording(
  recordings: readonly Recording[],
  wanted: string | undefined,
  flag = 'recording',
): Recording {
  const matches = recordingsCalled(recordings, wanted);
  if (matches.length === 1) return matches[0]!;
  const problem = matches.length > 1 ? 'There are several recordings' : `There is no recording "${wanted}"`;
  throw new UsageError(
    `${problem}. Choose with --${flag}:`,
    recordings.map(
      ({ id, name, site: { station = name } }) => `  ${id}  ${name}${station === name ? '' : `  ${station}`}`,
    ),
  );
}

export async function timedBy(
  { engine }: Session,
  recording: Recording,
  channel: string | undefined,
): Promise<Recording> {
  if (channel === undefined) return recording;
  if (!recording.timeChannels)
    throw new UsageError(`${recording.name} has times of its own, so it takes no --time-channel.`);
  engine.chooseTimeChannel(recording.id, channel);
  await engine.settled();
  const timed = engine.recording(recording.id);
  if (timed.timeChannels?.chosen !== channel)
    throw new UsageError(`"${channel}" is no field that holds rising Unix seconds.`);
  return timed;
}

export function offeredChannels(recording: Recording): Channel[] {
  return everyChannel(recording).filter(({ labelsOnly }) => !labelsOnly);
}

/**
 * What one `--channel` names: an id, or several with commas between. An id that itself holds a comma, `*` or `?` goes
 * first. A label serves if it is unique, and for a wildcard that fits no id. Wildcards pass over hidden channels.
 */
export function pickChannels(recording: Recording, list: string): Channel[] {
  const offered = offeredChannels(recording);
  const byId = new Map(offered.map((channel) => [channel.id, channel]));
  const fitting = (pattern: string, by: 'id' | 'label') =>
    offered.filter((channel) => !channel.hidden && matchesWildcards(pattern, channel[by]));
  return (byId.has(list) ? [list] : list.split(',')).flatMap((id) => {
    const labelled = byId.has(id) ? [] : offered.filter(({ label }) => label === id);
    const channel = labelled.length === 1 ? labelled[0] : byId.get(id);
    if (channel) return channel;
    if (!/[*?]/.test(id)) throw equationError(recording, id) ?? channelError(recording, `There is no channel "${id}"`);
    const found = [fitting(id, 'id'), fitting(id, 'label')].find(({ length }) => length > 0);
    if (!found) throw channelError(recording, `No channel fits "${id}"`);
    return found;
  });
}
