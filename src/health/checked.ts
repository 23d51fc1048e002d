import { groupBy } from '../model/collections';
import type { Examination } from '../model/profile';
import type { SkipCause } from '../model/sensorChecks';
import type { Verdict } from '../model/verdict';
import { MIN_HUM_RATE_HZ, PULSES } from '../model/wiring';
import { counted, listed, plainRate } from '../model/wording';
import { undecidedSensors } from './rules/hearing';
import { leadsOf } from './rules/leads';
import { readingsOf } from './rules/levelling';
import { groundNoiseOf } from './rules/noiseLevel';
import { reachOf } from './rules/siteNoise';
import { type DeployedSubject, namesOf } from './subject';

const SIGNAL_CHECKS = 'electronic noise, copies and bursts';
const SKIP_TEXTS: Record<SkipCause, string> = {
  short: 'the recording is too short',
  slow: 'sampled too slowly',
  gaps: 'too few windows without a gap',
  many: 'too many sensors',
};

type Lists = Pick<Verdict, 'checked' | 'unchecked'>;

function addSignalChecks(subject: DeployedSubject, { checked, unchecked }: Lists, withheld: string): void {
  const { sensors, analysed } = subject;
  const names = (ids: string[]) => namesOf(subject, ids);
  const isField = (id: string) => subject.vitals.fields?.some(({ channel }) => channel === id);
  const others = sensors.flatMap(({ id, sensing }) => (sensing || isField(id) ? [] : id));
  if (sensors.length === 0) unchecked.push('whether any channel measured the world (none is known to be a sensor)');
  if (others.length > 0)
    unchecked.push(
      `whether ${others.length < sensors.length ? names(others) : 'the sensors'} measured the world (only seismometers, hydrophones, dipoles and coils are checked for that)`,
    );
  if (!sensors.some(({ sensing }) => sensing)) return;
  const checks = analysed?.sensorChecks;
  if (!checks) {
    unchecked.push(`${SIGNAL_CHECKS} (${analysed?.problem ?? withheld})`);
    return;
  }
  const undecided = undecidedSensors(subject);
  const read = checks.spectra.flatMap(({ channel, windows }) => (windows > 0 ? channel : []));
  const decided = read.filter((id) => !undecided.includes(id));
  const windows = Math.max(...checks.spectra.map((spectrum) => spectrum.windows));
  if (decided.length > 0) checked.push(`electronic noise on ${names(decided)} (${windows} windows)`);
  if (read.length > 1) checked.push('copied channels');
  if (read.length > 0) checked.push('regular bursts', 'hum');
  if (undecided.length > 0)
    unchecked.push(
      `whether ${names(undecided)} can hear (only electronic noise shows, and nothing proves that there was more)`,
    );
  for (const [cause, skipped] of groupBy(checks.skipped, ({ cause }) => cause)) {
    const which = checks.spectra.length > 0 ? ` on ${names(skipped.map(({ channel }) => channel))}` : '';
    unchecked.push(`${SIGNAL_CHECKS}${which} (${SKIP_TEXTS[cause]})`);
  }
  if (!sensors.some(({ id, sensing }) => sensing?.housing && read.includes(id))) return;
  if (groundNoiseOf(subject).length > 0) checked.push("noise against Peterson's models");
  else unchecked.push("noise against Peterson's models (no response)");
}

const STATION_SKIPS = { ...SKIP_TEXTS, channels: 'that needs Ex, Ey, Hx and Hy at one rate' };
const POLARITY_DOUBTS = {
  incoherent: 'coherence is too low',
  'one-source': 'one source dominates both coils',
  polarised: 'a local source may bend the phases',
  phases: 'the phases disagree',
  azimuths: 'no file gives usable azimuths',
  fault: 'another fault hides them',
};

function addStationChecks(subject: DeployedSubject, { checked, unchecked }: Lists, withheld: string): void {
  const { vitals, analysed, channels } = subject;
  if (!vitals.fields?.length) return;
  const checks = leadsOf(subject)?.checks;
  if (!checks) {
    const skipped = analysed?.wiring?.skipped;
    unchecked.push(
      `the wiring of dipoles and coils (${skipped ? STATION_SKIPS[skipped] : (analysed?.problem ?? withheld)})`,
    );
    return;
  }
  const { polarity, windows, rateHz, windowSeconds, seeksMoves } = checks;
  const add = (what: string, doubt: string | false | undefined) =>
    doubt ? unchecked.push(`${what} (${doubt})`) : checked.push(what);
  const doubt = polarity.unknown && POLARITY_DOUBTS[polarity.unknown];
  const isFound = checks.parallel || checks.deaf.length > 0 || checks.moved.length > 0;
  const isHeard = isFound || !doubt || polarity.unknown === 'azimuths' || polarity.unknown === 'phases';
  if (isHeard)
    checked.push(`dead, cut or parallel dipoles and coils (${windows} windows at ${plainRate(checks.recordedHz)})`);
  else unchecked.push(`dead, cut or parallel dipoles and coils (${doubt})`);
  add('reversed or swapped leads', doubt);
  add('moved sensors', !seeksMoves && (doubt ?? 'too few coherent windows'));
  add(
    'fence pulses',
    rateHz < PULSES.minRateHz ? 'sampled too slowly' : windowSeconds < PULSES.minSeconds && 'the windows are too short',
  );
  add('mains hum', rateHz < MIN_HUM_RATE_HZ && 'sampled too slowly');
  add('electrode drift', !reachOf(channels.get(checks.channels.ex)!) && "the input's range is unknown");
  if (vitals.fields.some(({ component }) => component === 'hz'))
    unchecked.push('whether Hz is alive (it may be weak by nature)');
}

function addLevelling(subject: DeployedSubject, { checked, unchecked }: Lists): void {
  if (!subject.sensors.some(({ sensing }) => sensing?.housing && sensing.type !== 'lowGain')) return;
  const { tilt, masses = [] } = subject.vitals.levelling ?? {};
  const hasReadings = (id?: string) => readingsOf(subject, id).length > 0;
  const gauges = {
    tilt: hasReadings(tilt?.sensor) || hasReadings(tilt?.frame),
    'mass positions': masses.some(({ channel, stop }) => stop && hasReadings(channel)),
  };
  const isUnscaled = masses.some(({ stop }) => stop === undefined);
  const absent = Object.entries(gauges).flatMap(([name, isKnown]) =>
    isKnown || (isUnscaled && name !== 'tilt') ? [] : name,
  );
  checked.push(...Object.entries(gauges).flatMap(([name, isKnown]) => (isKnown ? name : [])));
  if (absent.length > 0)
    unchecked.push(`${absent.join(' and ')} (${subject.complete ? 'not recorded' : 'none read so far'})`);
  if (isUnscaled) unchecked.push('mass positions (their scale is unknown)');
}

function addTelemetry({ telemetry }: DeployedSubject, { checked, unchecked }: Lists): void {
  if (!telemetry) return;
  const { fields, counters, problem } = telemetry;
  const what = `frozen, railed or NaN values in ${counted(fields, 'field')}`;
  if (problem) unchecked.push(`${what} (${problem})`);
  else checked.push(what);
  const names = (some: typeof counters) => listed(some.map(({ channel }) => channel));
  const partly = counters.filter((counter) => counter.partly);
  if (counters.length > 0) checked.push(`skips of ${names(counters)}`);
  if (partly.length > 0) unchecked.push(`the earlier part of ${names(partly)} (too long to read)`);
}

/** Why the analyses have not been run, if they have not. */
function whyNotAnalysed({ pending, awaitsConsent, deployed }: Examination): string {
  if (awaitsConsent) return 'the samples have not been downloaded';
  return pending ? 'still to come' : deployed ? 'the samples cannot be read again' : 'no samples with a time';
}

/** What a verdict rests on, and what it could not look at. */
export function whatWasChecked(subject: DeployedSubject, examination: Examination): Lists {
  const { recording, vitals, complete, sensors, channels } = subject;
  const lists: Lists = { checked: [], unchecked: [] };
  const has = (id?: string) => (channels.get(id ?? '')?.stats.samples ?? 0) > 0;
  const scanned = [
    'damage',
    'gaps',
    sensors.length > 0 ? 'clipping' : 'constant channels',
    sensors.length > 0 && 'stuck or faded channels',
    (has(vitals.battery?.channel) || vitals.battery?.volts !== undefined) && 'battery',
    has(vitals.housing?.humidity) && 'humidity',
  ].filter((name) => name !== false);
  if (complete) lists.checked.push(...scanned);
  else lists.unchecked.push(`${scanned.join(', ')} (not all has been read)`);
  if (recording.axis === 'time' || recording.timeChannels?.chosen) lists.checked.push('clock');
  else lists.unchecked.push('clock (no channel tells the time)');
  if (vitals.layout?.dipoles.some(({ contactOhms }) => contactOhms.length > 0))
    lists.checked.push('electrode contacts');
  if (vitals.layout?.coils.some(({ detected }) => detected !== undefined)) lists.checked.push('coil types');
  addSignalChecks(subject, lists, whyNotAnalysed(examination));
  addStationChecks(subject, lists, whyNotAnalysed(examination));
  addLevelling(subject, lists);
  addTelemetry(subject, lists);
  return lists;
}
