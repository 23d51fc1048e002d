import type { Channel } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import { correctSpan } from '../../model/correction';
import { MAX_PLACES } from '../../model/finding';
import { axisOn } from '../../model/recording';
import { type Counter, type Ending, familyName, fieldsText } from '../../model/telemetry';
import { intersects, lengthOf, plainLength, SECOND_US, type Span } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { counted, listed, plainCount, plainShare } from '../../model/wording';
import { type DeployedSubject, momentText, type Rule, valueText } from '../subject';
import type { Thresholds } from '../thresholds';

const MIN_STOPPED_SAMPLES = 200;
/** More kinds of field than this that stop in one way are told together. */
const MAX_FAMILIES = 6;
const WORD_BITS = [8, 10, 12, 14, 16, 18, 20, 24, 32];

// Values decide first. Names tell a servo's noisy output from a measurement, and a smooth measurement from a command.
const COMMANDS =
  /cmd|command|setp|\b(set|sp|target|goal|req|request(ed)?|demand|dac|pwm|duty|mode|state|status|flags?)\b/;
const DRIVES = /motor|heat|\b(htr|mot|drive|valve|shutter|pump|fan)\b/;
const SENSORS = /gyro|bolo|therm|accel|\b(det|detector|tes|kid|mag|acc|adc|temp|t)\b/;
const FRAME_COUNTERS = /frame|\b(seq|sequence|packet|pkt)\b/;

/** `gyroX_cmd2` is `gyro x cmd`. */
function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');
}

const FAULTS = {
  nan: {
    verb: 'turned NaN',
    advice: 'Its sensor no longer answers, or what it is computed from has failed. Check its power and readout.',
  },
  railed: {
    verb: 'went to the rail',
    advice: 'Its input is open, shorted or out of range. Check its bias, gain and cable.',
  },
  frozen: {
    verb: 'froze',
    advice: 'A live sensor never repeats one value. Its readout or link has stopped: check its power, or restart it.',
  },
};
type Fault = keyof typeof FAULTS;

function isOnRail({ stats, rails }: Channel, value: number): boolean {
  if (rails) return value <= rails.low || value >= rails.high;
  const isEnd = (bits: number) => [2 ** bits - 1, 2 ** (bits - 1) - 1, -(2 ** (bits - 1))].includes(value);
  return (value === Number(stats.min) || value === Number(stats.max)) && WORD_BITS.some(isEnd);
}

function faultOf(channel: Channel, { value, motion }: Ending): Fault | undefined {
  if (!motion) return undefined;
  const words = wordsOf(channel.id);
  const isCommand = COMMANDS.test(words);
  if (Number.isNaN(value))
    return motion.last === 'returning' || (isCommand && motion.last === 'stepping') ? undefined : 'nan';
  const isSensor = SENSORS.test(words) || FRAME_COUNTERS.test(words);
  if (isCommand || (DRIVES.test(words) && !isSensor)) return undefined;
  const wasLively = motion.last === 'noisy' || (isSensor && motion.last === 'smooth');
  const isRail = isOnRail(channel, value);
  if (wasLively) return isRail ? 'railed' : 'frozen';
  // A signal that drifts into its rail is cut off more and more. One that dies away to 0 is a current at night.
  const isExtreme = value !== 0 && (value === Number(channel.stats.min) || value === Number(channel.stats.max));
  return motion.usual === 'noisy' && (isRail || (isExtreme && isSensor)) ? 'railed' : undefined;
}

function lengthText({ recording }: DeployedSubject, { start, end }: Span): string {
  return plainLength(lengthOf(correctSpan(recording.correction, start, end)), axisOn(recording, 'utc'));
}

/** Those that last long enough, and are not the blank end of a bad copy. */
function lastingEndings({ recording, telemetry }: DeployedSubject, { stuckSeconds }: Thresholds): Ending[] {
  const cut = recording.findings.filter(({ kind, severity }) => kind === 'truncated' && severity !== 'info');
  const isBlank = (ending: Ending) =>
    cut.some(
      ({ channels, places }) =>
        channels.includes(ending.channel) &&
        places.some(({ span }) => span && span.start < ending.end && intersects(span, ending)),
    );
  const isLong = ({ start, end }: Span) =>
    axisOn(recording, 'utc') === 'frames' ||
    lengthOf(correctSpan(recording.correction, start, end)) >= stuckSeconds * SECOND_US;
  return (telemetry?.endings ?? []).filter((one) => one.samples >= MIN_STOPPED_SAMPLES && isLong(one) && !isBlank(one));
}

/** Of very many fields that stop, only some are read. The others are taken to be as a like one is. */
function withMotions(endings: readonly Ending[]): Ending[] {
  const kindOf = ({ channel, value }: Ending) => `${familyName(channel)} ${Number.isNaN(value)}`;
  const motions = new Map(endings.flatMap((one) => (one.motion ? [[kindOf(one), one.motion] as const] : [])));
  return endings.map((one) => ({ ...one, motion: one.motion ?? motions.get(kindOf(one)) }));
}

function stopReason(subject: DeployedSubject, fault: Fault, endings: readonly Ending[]): Reason {
  const ids = endings.map(({ channel }) => channel);
  const byStart = endings.toSorted((a, b) => a.start - b.start);
  const [first, last] = [byStart[0]!, byStart.at(-1)!];
  const channel = subject.channels.get(first.channel)!;
  const isOneValue = endings.every(({ value }) => value === first.value);
  const at = isOneValue ? ` at ${valueText(channel, first.value)}` : '';
  const share = first.samples / channel.stats.samples;
  const lengths = [...new Set([last, first].map((one) => lengthText(subject, one)))].join(' to ');
  return {
    check: 'frozen',
    level: 'check',
    text: `${fieldsText(ids)} ${FAULTS[fault].verb}${at}, and stayed so for ${lengths} (${plainShare(share)}).`,
    advice: FAULTS[fault].advice,
    channels: ids,
    places: [{ span: { start: first.start, end: first.end } }],
    share,
  };
}

export const stoppedFields: Rule = (subject, thresholds) => {
  const endings = withMotions(lastingEndings(subject, thresholds));
  const byFault = groupBy(endings, (one) => faultOf(subject.channels.get(one.channel)!, one));
  return Array.from(byFault).flatMap(([fault, alike]): Reason[] => {
    if (!fault) return parkedNote(alike.filter(({ motion }) => motion?.last === 'noisy' || motion?.last === 'smooth'));
    const families = [...groupBy(alike, ({ channel }) => familyName(channel)).values()];
    const groups = families.length > MAX_FAMILIES ? [alike] : families;
    return groups.map((group) => stopReason(subject, fault, group));
  });
};

function parkedNote(parked: readonly Ending[]): Reason[] {
  return parked.slice(0, 1).map(({ channel, start, end }) => ({
    check: 'resting',
    level: 'note',
    text: `${fieldsText(parked.map((one) => one.channel))} moved, and then came to rest for good.`,
    advice: 'That is normal for commands, and for motors that park. See whether one that should move is among them.',
    channels: [channel],
    places: [{ span: { start, end } }],
  }));
}

/** A timer is set back by nature, so only a counter that is named for frames is at fault for that. */
function faultySkips({ channel, skips }: Counter) {
  return FRAME_COUNTERS.test(wordsOf(channel)) ? skips : skips.filter(({ by }) => by > 0);
}

export const skippingCounters: Rule = (subject) => {
  const faulty = (subject.telemetry?.counters ?? [])
    .map((counter) => ({ channel: counter.channel, skips: faultySkips(counter) }))
    .filter(({ skips }) => skips.length > 0);
  const together = groupBy(faulty, ({ skips }) => `${skips.length} ${Math.floor(skips[0]!.at)}`);
  return Array.from(together.values(), (alike): Reason => {
    const { skips } = alike[0]!;
    const ids = alike.map(({ channel }) => channel);
    const ahead = skips.filter(({ by }) => by > 0);
    const [lost, back] = [sumOf(ahead, ({ by }) => by), skips.length - ahead.length];
    const s = ids.length > 1 ? '' : 's';
    const what = [
      lost > 0 &&
        `skip${s} ${counted(lost, 'frame')}${ahead.length > 1 ? ` in ${plainCount(ahead.length)} places` : ''}`,
      back > 0 && `step${s} back ${back > 1 ? `${plainCount(back)} times` : 'once'}`,
    ].filter((part) => part !== false);
    const when = `${skips.length > 1 ? 'first ' : ''}at ${momentText(subject.recording, skips[0]!.at)}`;
    return {
      check: 'counter',
      level: 'check',
      text: `The ${ids.length > 1 ? 'counters' : 'counter'} ${listed(ids)} ${what.join(' and ')}, ${when}.`,
      advice:
        lost > 0
          ? 'Frames were lost before they were written, so every field has a hidden gap there. Check the link and the load on the writer.'
          : 'The flight computer started again, or frames were written twice. Look at its log for that time.',
      channels: ids,
      places: skips.slice(0, MAX_PLACES).map(({ at }) => ({ span: { start: at, end: at } })),
      count: skips.length,
    };
  });
};
