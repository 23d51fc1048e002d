import type { Engine } from '../engine/engine';
import { rowClock } from '../export/infoJson';
import { pathInDrop } from '../io/inputFile';
import { type Channel, type ChannelRef, type Scale, scaleOf } from '../model/channel';
import { correctSpan, NO_CORRECTION } from '../model/correction';
import type { Place } from '../model/finding';
import { everyChannel, type Recording, recordingsCalled } from '../model/recording';
import type { Clock, Span } from '../model/time';
import { inert, listed } from '../model/wording';
import type * as Api from './types';

const MAX_LISTED = 50;

/** What lies behind a `Card`. */
export interface Opened extends Required<Omit<Api.OpenOptions, 'stations'>> {
  engine: Engine;
  recordings: Recording[];
}

interface Selected {
  ref: ChannelRef;
  recording: Recording;
  channel: Channel;
  clock: Clock;
  scale: Scale;
  /** Either end may be infinite. */
  window: Span;
  /** What the channel covers, if it has samples. */
  covered: Span | undefined;
}

export const openedCards = new WeakMap<Api.Card, Opened>();

export function behind(card: Api.Card): Opened {
  const opened = openedCards.get(card);
  if (!opened) throw new TypeError('That is no card. Pass what "await open(path)" gives.');
  return opened;
}

export function chosen<const Choice extends string>(name: string, value: unknown, choices: [Choice, ...Choice[]]) {
  const choice = value === undefined ? choices[0] : choices.find((one) => one === value);
  if (choice) return choice;
  throw new TypeError(`${name} must be one of ${choices.join(', ')}.`);
}

function onClock(recording: Recording, clock: Clock, { start, end }: Span): Span {
  return correctSpan(rowClock(recording, clock) === 'utc' ? recording.correction : NO_CORRECTION, start, end);
}

export function placesOf(recording: Recording, clock: Clock, places: readonly Place[]): Api.Place[] {
  return places.map(({ span, file, offset, line }) => ({
    ...(span && onClock(recording, clock, span)),
    ...(file !== undefined && { file: pathInDrop(file) }),
    ...(offset !== undefined && { offset }),
    ...(line !== undefined && { line }),
  }));
}

export function offeredChannels(recording: Recording): Channel[] {
  return everyChannel(recording).filter(({ labelsOnly }) => !labelsOnly);
}

export function pickRecording(recordings: readonly Recording[], wanted: string | undefined): Recording {
  const matches = recordingsCalled(recordings, wanted);
  if (matches.length === 1) return matches[0]!;
  const ids = recordings.map(({ id }) => id);
  const problem = matches.length > 1 ? 'There are several recordings' : `There is no recording "${wanted}"`;
  throw new RangeError(inert(`${problem}. Choose "recording" from ${listed(ids, MAX_LISTED)}.`));
}

export function select({ recordings, units, clock }: Opened, selection: Api.Selection): Selected {
  const { start = -Infinity, end = Infinity } = selection;
  const recording = pickRecording(recordings, selection.recording);
  const channels = offeredChannels(recording);
  const channel = channels.find(({ id }) => id === selection.channel);
  if (!channel) {
    const ids = channels.map(({ id }) => id);
    const valid = listed(ids, MAX_LISTED) || 'none';
    throw new RangeError(inert(`There is no channel "${selection.channel}". ${recording.name} has ${valid}.`));
  }
  if ([start, end].some((time) => typeof time !== 'number' || Number.isNaN(time)))
    throw new TypeError(`start and end must be ${recording.axis === 'time' ? 'microseconds since 1970' : 'frames'}.`);
  if (end < start) throw new RangeError('end lies before start.');
  return {
    ref: { recording: recording.id, channel: channel.id },
    recording,
    channel,
    clock: rowClock(recording, clock),
    scale: scaleOf(channel, units),
    window: { start, end },
    covered: channel.stats.span && onClock(recording, clock, channel.stats.span),
  };
}
