import { sumOf } from '../model/collections';
import { overlapOf } from '../model/deployment';
import { MAX_PLACES, type Place } from '../model/finding';
import { lengthOf, WRONG_DATE_US } from '../model/time';
import { LEVELS, type Reason } from '../model/verdict';
import { counted } from '../model/wording';

/** One cause gives one reason: a missing file and the gap that it leaves are told together. */

/** Checks that can leave a gap. Where several fit one gap, the first is its cause. */
const GAP_CAUSES = [
  'missing-file',
  'unsupported',
  'corrupt',
  'reboot',
  'lost-samples',
  'truncated',
  'checksum',
  'clock',
];
/** The checks that an incomplete copy can trigger. */
const COPY_EFFECTS = new Set([
  'missing-file',
  'truncated',
  'short-channel',
  'short-copy',
  'absent-channel',
  'no-samples',
]);
const MISSING_FILE_EFFECTS = new Set(['short-channel', 'short-copy']);
/** These causes do not mean that data was lost, however long the gap. */
const HARMLESS = new Set(['unsupported', 'clock']);
const MAX_EFFECTS_TOLD = 3;

/** What a sensor that records nothing looks like to the checks that know only its size or its spectrum. */
const SYMPTOMS = ['still', 'faded', 'siblings', 'lean', 'tone', 'noise-level'];
/** The faults of a sensor, each with those that follow from it on the same channels at the same time. */
const SENSOR_EFFECTS: Record<string, string[]> = {
  toppled: ['mass', 'electronic-noise', 'flatline', 'stuck', 'saturation', 'copy', ...SYMPTOMS],
  mass: ['electronic-noise', 'flatline', 'stuck', 'saturation', 'copy', ...SYMPTOMS],
  'electronic-noise': ['copy', ...SYMPTOMS],
  copy: ['siblings', 'lean', 'faded'],
};

/** The same for a magnetotelluric station. A wire that was open for a while makes the rest of its time look faded. */
const STATION_EFFECTS: Record<string, string[]> = {
  coil: ['no-field', 'parallel', 'coherence'],
  'no-field': ['electrode', 'hum', 'saturation', 'stuck', 'coherence', ...SYMPTOMS],
  parallel: ['coherence', ...SYMPTOMS],
  moved: SYMPTOMS,
  electrode: ['saturation', 'stuck', 'coherence'],
  fence: ['saturation', 'coherence', ...SYMPTOMS],
  hum: ['saturation', 'coherence'],
};
/** Effects that go unsaid beside their cause. */
const UNTOLD = [...SYMPTOMS, 'coherence'];

function stationCauseOf({ check, channels }: Reason, reasons: readonly Reason[]): Reason | undefined {
  const isShared = (cause: Reason) =>
    check === 'coherence' || cause.check === 'coil'
      ? channels.some((id) => cause.channels.includes(id))
      : channels.length > 0 && channels.every((id) => cause.channels.includes(id));
  return reasons.find(
    (cause) => cause.level !== 'note' && STATION_EFFECTS[cause.check]?.includes(check) && isShared(cause),
  );
}

const NO_TIME = { start: 0, end: 0 };

/** Whether at least half of an effect's time lies within that of its cause. */
function coincides(cause: Reason, effect: Reason): boolean {
  const [causes, effects] = [cause, effect].map(({ places }) => places.flatMap(({ span }) => span ?? []));
  const shared = sumOf(effects!, (one) => sumOf(causes!, (other) => lengthOf(overlapOf(one, other) ?? NO_TIME)));
  return shared >= sumOf(effects!, lengthOf) / 2;
}

function sensorCauseOf(effect: Reason, reasons: readonly Reason[]): Reason | undefined {
  const { check, channels } = effect;
  return reasons.find(
    (cause) =>
      (SENSOR_EFFECTS[cause.check]?.includes(check) ?? false) &&
      (cause.level !== 'note' || effect.level === 'note') &&
      channels.length > 0 &&
      (check === 'mass' || channels.every((id) => cause.channels.includes(id))) &&
      coincides(cause, effect),
  );
}

export function joinedByCause(reasons: readonly Reason[]): Reason[] {
  const copy = reasons.find(({ incompleteCopy }) => incompleteCopy);
  const candidates = reasons
    .filter(({ check, level }) => GAP_CAUSES.includes(check) && level !== 'note')
    .sort((a, b) => GAP_CAUSES.indexOf(a.check) - GAP_CAUSES.indexOf(b.check));
  const ofKind = (kind: string) => candidates.filter(({ check }) => check === kind);
  const directCause = (effect: Reason): Reason | undefined => {
    const { check, level, incompleteCopy } = effect;
    if (effect === copy) return undefined;
    if (copy && (incompleteCopy || (COPY_EFFECTS.has(check) && level !== 'note'))) return copy;
    const sensorCause = sensorCauseOf(effect, reasons) ?? stationCauseOf(effect, reasons);
    if (sensorCause) return sensorCause;
    if (check === 'gap')
      return causeOfGaps(effect, candidates) ?? (copy && liesBetweenFiles(effect) ? copy : undefined);
    if (check === 'lost-samples') return causeOfGaps(effect, ofKind('corrupt'));
    if (!MISSING_FILE_EFFECTS.has(check)) return undefined;
    const lost = candidates.find((cause) => cause.check === 'missing-file' && shareChannels(cause, effect));
    return lost ?? causeOfGaps(effect, ofKind('clock'));
  };
  const rootOf = (reason: Reason): Reason => {
    const cause = directCause(reason);
    return cause ? rootOf(cause) : reason;
  };
  const roots = new Map(reasons.map((reason) => [reason, rootOf(reason)]));
  return reasons
    .filter((reason) => roots.get(reason) === reason)
    .map((cause) =>
      joined(
        cause,
        reasons.filter((other) => other !== cause && roots.get(other) === cause && !UNTOLD.includes(other.check)),
      ),
    );
}

function shareChannels(a: Reason, b: Reason): boolean {
  return a.channels.length === 0 || b.channels.length === 0 || a.channels.some((id) => b.channels.includes(id));
}

function liesBetweenFiles({ places }: Reason): boolean {
  return places.length > 0 && places.every(({ fileBefore }) => fileBefore);
}

/** The likeliest of its causes, if every gap has one. Otherwise something else is wrong too, and the gaps stay a reason. */
function causeOfGaps(gaps: Reason, candidates: readonly Reason[]): Reason | undefined {
  const causes = candidates.filter((cause) => shareChannels(cause, gaps));
  // A place without a time explains one gap only, since a file may hold others.
  const spent = new Set<Place>();
  const used = new Set<Reason>();
  for (const gap of gaps.places) {
    const explains = (cause: Reason) => {
      const place = cause.places.find((one) => !spent.has(one) && fits(cause, one, gap));
      if (place && !place.span) spent.add(place);
      return place;
    };
    const cause = causes.find(explains);
    if (!cause) return undefined;
    used.add(cause);
  }
  return causes.find((cause) => used.has(cause));
}

function fits({ check }: Reason, { span, file }: Place, gap: Place): boolean {
  if (check === 'clock' && !(gap.span && gap.span.end - gap.span.start > WRONG_DATE_US)) return false;
  if (span && gap.span) {
    const slack = (gap.span.end - gap.span.start) / 100;
    return span.start <= gap.span.end + slack && gap.span.start <= span.end + slack;
  }
  if (check === 'missing-file') return gap.fileBefore !== undefined;
  return file !== undefined && (file === gap.fileBefore || (file === gap.file && check !== 'truncated'));
}

/** The cause has said already that the copy is incomplete. */
function withoutCopyWords(text: string): string {
  return text.replace(/^The copy is incomplete: /, 'Also, ').replace(/ The copy is incomplete[^.]*\./, '');
}

function joined(cause: Reason, effects: readonly Reason[]): Reason {
  // The years that a wrong date seems to leave out are not missing.
  if (effects.length === 0 || cause.check === 'clock') return cause;
  const weighed = HARMLESS.has(cause.check) ? [cause] : [cause, ...effects];
  const shares = weighed.flatMap(({ share }) => share ?? []);
  const told = effects.slice(0, MAX_EFFECTS_TOLD).map(({ text }) => withoutCopyWords(text));
  if (effects.length > told.length) told.push(`And ${counted(effects.length - told.length, 'more sign')} of it.`);
  const hasTimes = cause.places.some(({ span }) => span);
  const addsPlaces = ({ check }: Reason) => !(cause.check in SENSOR_EFFECTS) && (check !== 'gap' || !hasTimes);
  const places = [cause, ...effects.filter(addsPlaces)].flatMap((one) => one.places);
  return {
    ...cause,
    level: LEVELS.find((level) => weighed.some((one) => one.level === level))!,
    text: [cause.text, ...told].join(' '),
    channels: [...new Set([cause, ...effects].flatMap(({ channels }) => channels))],
    places: places.slice(0, MAX_PLACES),
    count: undefined,
    share: shares.length > 0 ? Math.max(...shares) : undefined,
  };
}
