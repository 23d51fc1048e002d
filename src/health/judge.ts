import type { Examination } from '../model/profile';
import type { Recording } from '../model/recording';
import { type Span, unite } from '../model/time';
import { LEVELS, type Reason, type Verdict } from '../model/verdict';
import { joinedByCause } from './causes';
import { needsNeighbour, type Neighbour, neighboursAmong } from './neighbours';
import { withOutsideNote } from './outside';
import { whatWasChecked } from './checked';
import { unlikeSiblings } from './rules/amplitude';
import { clipping } from './rules/clipping';
import { drift, satellites, stoppedClock, timingQuality, trueRate, unsetClock } from './rules/clock';
import { absentChannels, noSamples, timeAtEachRate } from './rules/coverage';
import { fadedChannels, quietSpells } from './rules/fading';
import { findingReasons } from './rules/findings';
import { electronicNoise } from './rules/hearing';
import { fallingBattery, lowBattery, risingHumidity, timeOnSeafloor } from './rules/housekeeping';
import { copiedChannels, regularBursts, strongTones } from './rules/interference';
import { coils, dipoles, metadataCopies } from './rules/layout';
import { leaningVerticals, massesOnStops, tilted } from './rules/levelling';
import { outsideModels } from './rules/noiseLevel';
import { earlyStop, shortChannels, shortCopy, stoppedBursts, stoppedRates } from './rules/shortfalls';
import { deadChannels, restingChannels, stuckChannels } from './rules/signal';
import { driftingElectrodes, fencePulses, lowCoherence, mainsHum } from './rules/siteNoise';
import { stillChannels } from './rules/stillness';
import { skippingCounters, stoppedFields } from './rules/telemetry';
import { deafSensors, movedSensors, openVertical, parallelSensors, wrongWiring } from './rules/wiring';
import { deployedSubjectOf, momentText, overWhole, type Rule } from './subject';
import type { Thresholds } from './thresholds';

/** Reasons of one level and share keep this order. */
const RULES: readonly Rule[] = [
  overWhole(noSamples),
  overWhole(absentChannels),
  tilted,
  massesOnStops,
  electronicNoise,
  copiedChannels,
  regularBursts,
  parallelSensors,
  deafSensors,
  openVertical,
  wrongWiring,
  movedSensors,
  fencePulses,
  driftingElectrodes,
  deadChannels,
  stuckChannels,
  stoppedFields,
  skippingCounters,
  stillChannels,
  fadedChannels,
  quietSpells,
  overWhole(shortChannels),
  overWhole(risingHumidity),
  coils,
  overWhole(findingReasons),
  clipping,
  overWhole(stoppedBursts),
  overWhole(stoppedRates),
  overWhole(shortCopy),
  overWhole(lowBattery),
  overWhole(fallingBattery),
  dipoles,
  unsetClock,
  overWhole(stoppedClock),
  drift,
  earlyStop,
  satellites,
  overWhole(trueRate),
  unlikeSiblings,
  leaningVerticals,
  strongTones,
  mainsHum,
  lowCoherence,
  outsideModels,
  timingQuality,
  metadataCopies,
  restingChannels,
  overWhole(timeAtEachRate),
  timeOnSeafloor,
];

/** While a verdict is provisional there is more to read, if only a header. */
const MAX_PROVISIONAL_SHARE = 0.999;

/** A recording with all that was worked out about it. */
export interface Judged {
  recording: Recording;
  examination: Examination;
  verdict: Verdict;
}

export function judge(
  recording: Recording,
  examination: Examination,
  thresholds: Thresholds,
  neighbours: readonly Neighbour[] = [],
): Judged {
  const subject = deployedSubjectOf(recording, examination, neighbours);
  const isFinal = subject.complete && !examination.pending;
  const joined = joinedByCause(RULES.flatMap((rule) => rule(subject, thresholds)));
  const reasons = withOutsideNote(joined, subject, examination.deployed, thresholds)
    .map((reason) => ({ ...reason, when: whenOf(recording, reason) }))
    .sort((a, b) => rankOf(a) - rankOf(b) || weightOf(b) - weightOf(a));
  const worst = LEVELS.find((level) => reasons.some((reason) => reason.level === level)) ?? 'note';
  const grade = worst !== 'note' ? worst : isFinal ? 'good' : 'pending';
  const examined = isFinal ? 1 : Math.min(MAX_PROVISIONAL_SHARE, examination.share);
  const verdict: Verdict = { grade, provisional: !isFinal, examined, reasons, ...whatWasChecked(subject, examination) };
  return { recording, examination, verdict };
}

/** Judges again those for which another station can tell which channel is at fault. */
export function judgedTogether<One extends Judged>(all: readonly One[], thresholds: Thresholds): One[] {
  const neighbours = neighboursAmong(all);
  return all.map((one) =>
    needsNeighbour(one.examination)
      ? { ...one, ...judge(one.recording, one.examination, thresholds, neighbours) }
      : one,
  );
}

/** A read that failed comes first, since all else is said without those bytes. */
function rankOf({ check, level }: Reason): number {
  return check === 'unreadable' ? -1 : LEVELS.indexOf(level);
}

/** A fault of unknown size ranks with one that spoils this share of the data. */
const UNSIZED_SHARE = 0.01;

function weightOf({ check, level, share }: Reason): number {
  return share ?? (check === 'flatline' && level === 'bad' ? 1 : UNSIZED_SHARE);
}

export function whenOf(recording: Recording, { check, places }: Reason): string | undefined {
  // From its first place to its last would be all of the time, and its text says when.
  if (check === 'outside') return undefined;
  const span = places.reduce<Span | undefined>((all, place) => unite(all, place.span), undefined);
  if (!span) return undefined;
  const [start, end] = [momentText(recording, span.start), momentText(recording, span.end)];
  const day = /^\d{4}-\d\d-\d\d /.exec(start)?.[0];
  if (start === end) return day ? `${start} UTC` : start;
  return day ? `${start} to ${end.replace(day, '')} UTC` : `${start} to ${end}`;
}
