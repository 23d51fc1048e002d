import { groupBy, sumOf } from '../../model/collections';
import { type FlatStretch, median, type Profile, slotAt } from '../../model/profile';
import { plainDuration, SECOND_US } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { counted, listed, plainCount, plainShare } from '../../model/wording';
import { nameOf, type Rule, type Sensor, type Subject, valueText } from '../subject';
import { isInCounts } from './amplitude';
import { clipsBriefly } from './clipping';
import { adviceOn, lossLevel } from './findings';

/** Fewer samples than this may all be equal by chance. */
const MIN_DEAD_SAMPLES = 100;
/** A channel that usually moves by no more steps than this also rests by chance. */
const COARSE_STEPS = 3;
/** So many different values at rest tell the size of a channel's step. */
const MIN_LEVELS = 5;
/** Such a channel is stuck only where it rests this much longer than anywhere else. */
export const UNUSUAL_REST = 10;

function hasFinding({ recording }: Subject, kind: string, id: string): boolean {
  return recording.findings.some((finding) => finding.kind === kind && finding.channels.includes(id));
}

function isConstant({ stats: { samples, min, max } }: Pick<Sensor, 'stats'>): boolean {
  return samples > 1 && min === max;
}

function isAllFill({ min, fill }: Sensor['stats']): boolean {
  return min === undefined && fill !== undefined;
}

function holdsText(sensor: Sensor, stored: number | bigint | undefined): string {
  if (stored === undefined || Number.isNaN(stored)) return 'holds no finite value';
  const { low = -Infinity, high = Infinity } = sensor.rails ?? {};
  if (stored <= low || stored >= high) return `sits on its ${stored <= low ? 'lower' : 'upper'} rail`;
  return `is stuck at ${valueText(sensor, stored)}`;
}

export const deadChannels: Rule = (subject) =>
  subject.sensors
    .filter((sensor) => isConstant(sensor) && sensor.stats.samples >= MIN_DEAD_SAMPLES)
    .filter(({ id, stats }) => !hasFinding(subject, 'flatline', id) && !isAllFill(stats))
    .map((sensor) => ({
      check: 'flatline',
      level: 'bad',
      text: `${nameOf(subject, sensor)} ${holdsText(sensor, sensor.stats.min)} in all ${plainCount(sensor.stats.samples)} samples${subject.complete ? '' : ' read so far'}.`,
      advice: adviceOn(subject, 'flatline'),
      channels: [sensor.id],
      places: [{ span: sensor.stats.span }],
      share: 1,
    }));

/** Without the rests of a channel that barely moves: a barometer of coarse resolution, or a tide as it turns. */
function suspectStretches({ rails, stats }: Sensor, profile: Profile): FlatStretch[] {
  const { flat, slots } = profile;
  const { low = -Infinity, high = Infinity } = rails ?? {};
  const rests = flat.filter(({ value }) => value > low && value < high).sort((a, b) => b.samples - a.samples);
  const levels = [...new Set(rests.map(({ value }) => value))].sort((a, b) => a - b);
  const steps = levels.slice(1).map((level, i) => level - levels[i]!);
  const step = levels.length >= MIN_LEVELS ? Math.min(...steps) : Number(isInCounts(profile));
  const isSlow = (swing: number) => swing <= COARSE_STEPS * step;
  const coarse = isSlow(median(slots.swing));
  const swingAround = ({ start, end }: FlatStretch) =>
    median(slots.swing.subarray(Math.max(0, slotAt(profile, start) - 1), slotAt(profile, end) + 2));
  const unusual = UNUSUAL_REST * (rests[1]?.samples ?? MIN_DEAD_SAMPLES);
  const chance = new Set(rests.filter((rest) => rest.samples < unusual && (coarse || isSlow(swingAround(rest)))));
  // Fill values have a finding of their own.
  const isFill = ({ value }: FlatStretch) => stats.fill !== undefined && Number.isNaN(value);
  return flat.filter((stretch) => !chance.has(stretch) && !isFill(stretch));
}

export const stuckChannels: Rule = (subject, thresholds) =>
  subject.sensors.flatMap((sensor): Reason[] => {
    const profile = subject.profiles.get(sensor.id);
    if (!profile || isConstant(sensor)) return [];
    const timeOf = ({ samples }: FlatStretch) => (samples / sensor.stats.samples) * profile.filled;
    const stuck = suspectStretches(sensor, profile).filter(
      (stretch) => timeOf(stretch) >= thresholds.stuckSeconds * SECOND_US,
    );
    if (stuck.length === 0) return [];
    const time = sumOf(stuck, timeOf);
    const share = time / profile.filled;
    const worst = stuck.reduce((a, b) => (b.samples > a.samples ? b : a));
    const toTheEnd = profile.span.end - stuck.at(-1)!.end < SECOND_US / sensor.rate;
    const { low = -Infinity, high = Infinity } = sensor.rails ?? {};
    const isRailed = stuck.every(({ value }) => value <= low || value >= high);
    // Levelling again, or an earthquake, drives a mass to its stop for a moment. The note on clipping tells of that.
    if (isRailed && !toTheEnd && clipsBriefly(sensor, profile, thresholds)) return [];
    const where = `${stuck.length > 1 ? ` in ${stuck.length} stretches` : ''}${toTheEnd ? ', up to the end' : ''}`;
    return [
      {
        check: 'stuck',
        level: lossLevel(share, thresholds) === 'bad' ? 'bad' : 'check',
        text: `${nameOf(subject, sensor)} ${holdsText(sensor, worst.value)} for ${plainDuration(time)} (${plainShare(share)})${where}.`,
        advice:
          'A cable or connector failed, or the sensor lost power or lay against its stop. Check them before it goes out again.',
        channels: [sensor.id],
        places: stuck.map(({ start, end }) => ({ span: { start, end } })),
        share,
      },
    ];
  });

/** Switches, spares and states of health rest for good reasons, so they are only counted. */
export const restingChannels: Rule = (subject) => {
  if (!subject.complete) return [];
  const sensors = new Set(subject.sensors.map(({ id }) => id));
  const others = subject.recording.channels.filter(
    ({ id, role, stats }) => role === 'signal' && !sensors.has(id) && stats.samples > 0,
  );
  const resting = others.filter((one) => isConstant(one) && !hasFinding(subject, 'flatline', one.id));
  const byState = groupBy(resting, ({ stats }) => (stats.min === undefined ? 'No finite value' : 'No change'));
  return Array.from(byState, ([state, group]) => ({
    check: 'resting',
    level: 'note',
    text: `${state} in ${plainCount(group.length)} of ${counted(others.length, sensors.size > 0 ? 'auxiliary channel' : 'channel')}: ${listed(
      group.map(({ label }) => label),
      6,
    )}.`,
    advice: 'That is normal for switches, settings and spares. See whether one that should move is among them.',
    channels: group.slice(0, 1).map(({ id }) => id),
    places: [{ span: group[0]!.stats.span }],
  }));
};
