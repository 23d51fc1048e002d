import { parseNumber } from '../../io/typed/number';
import { parseDuration } from '../../io/typed/period';
import { correct, uncorrect } from '../../model/correction';
import type { Layout } from '../../model/layout';
import { axisOn, type Recording } from '../../model/recording';
import { ALL_TIME, type Clock, SECOND_US, type Span } from '../../model/time';
import { type Call, UsageError } from '../arguments';
import { windowFlags } from '../timeFlags';

type Tail = NonNullable<Layout['tail']>;

function lastOf({ flags }: Call): Tail | undefined {
  const text = flags.get('last');
  if (text === undefined) return undefined;
  if (flags.has('start-time')) throw new UsageError('--last and --start-time exclude each other.');
  const frames = parseNumber(text.replace(/f(rames?)?$/i, '')).value;
  if (frames !== undefined && frames > 0) return { axis: 'frames', length: frames };
  const { value, problem } = parseDuration(text);
  if (value === undefined)
    throw new UsageError(`--last "${text}" is no length. ${problem} For a dirfile, a bare number counts frames.`);
  return { axis: 'time', length: value * SECOND_US };
}

/** Where so much before `end` starts, on the clock that is shown. */
function startOf({ axis, length }: Tail, end: number, recording: Recording, clock: Clock): number {
  const { name, correction } = recording;
  if (axis === axisOn(recording, clock)) return end - length;
  if (recording.axis === 'time')
    throw new UsageError(`${name} has no frames, so --last needs a unit, as in ${length}s or ${length}m.`);
  if (axis === 'frames') return correct(correction, uncorrect(correction, end) - length);
  const why =
    clock === 'utc' ? `No channel of ${name} tells the time at its end` : 'With --uncorrected the axis is frames';
  throw new UsageError(`${why}, so --last takes a number of frames, such as 1000.`);
}

/**
 * Checks the flags at once. The function that it gives says which window they set, within or beyond all that there is.
 * Without flags it is a layout's `tail`, if that counts in the axis that is shown.
 */
export function plotWindow(
  call: Call,
  tail: Tail | undefined,
): (recording: Recording, clock: Clock, extent: Span) => Span {
  const [windowOn, last] = [windowFlags(call), lastOf(call)];
  return (recording, clock, extent) => {
    const given = windowOn(recording, clock);
    const length = last ?? (!given && tail?.axis === axisOn(recording, clock) ? tail : undefined);
    if (!length) return given ?? ALL_TIME;
    const end = given?.end ?? extent.end;
    return { start: startOf(length, end, recording, clock), end };
  };
}
