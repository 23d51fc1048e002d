import * as v from 'valibot';
import { notify } from '../base/notices';
import { readStored, watchStored, writeStored } from '../base/storage';
import { type Alarm, AlarmSchema, isOpen } from './alarm';
import { bounded, changeAlarms, useAlarms } from './store';

const KEY = 'alarms';
const VERSION = 1;
/** An alarm that goes on changes with every look. */
const SAVE_INTERVAL_MS = 10_000;
/** After longer than this, a watch begins afresh. */
const RESUME_MS = 3_600_000;

/** JSON has no infinity, which a value may be. */
const finite = (_: string, value: unknown) =>
  value === Infinity || value === -Infinity ? Math.sign(value) * Number.MAX_VALUE : value;

const KeptSchema = v.object({
  alarms: v.array(AlarmSchema),
  watched: v.record(v.string(), v.object({ until: v.number(), at: v.number() })),
});

function load(): v.InferOutput<typeof KeptSchema> {
  const { success, output } = v.safeParse(KeptSchema, readStored(KEY, VERSION));
  if (!success) return { alarms: [], watched: {} };
  const watched = Object.entries(output.watched).filter(([, { at }]) => Date.now() - at < RESUME_MS);
  return { alarms: output.alarms, watched: Object.fromEntries(watched) };
}

/** What another tab raised is added, and what it acknowledged is acknowledged here. */
function merged(own: readonly Alarm[], others: readonly Alarm[]): Alarm[] {
  const all = new Map(others.map((alarm) => [alarm.id, alarm]));
  for (const alarm of own)
    all.set(alarm.id, all.get(alarm.id)?.acknowledged ? { ...alarm, acknowledged: true } : alarm);
  return bounded([...all.values()].sort((a, b) => a.raisedAt - b.raisedAt));
}

function outlineOf(alarms: readonly Alarm[]): string {
  return alarms.map((alarm) => [alarm.id, alarm.acknowledged, isOpen(alarm)]).join();
}

/** Brings back the alarms of before a reload, and keeps them from now on. */
export function keepAlarms(): void {
  useAlarms.setState(load());
  let [savedAt, isDue, hasWarned, isTakingIn] = [0, false, false, false];
  const ownRecordings = new Set<string>();
  const save = () => {
    const [{ alarms, watched }, kept] = [useAlarms.getState(), load()];
    for (const id of Object.keys(watched)) ownRecordings.add(id);
    const others = Object.entries(kept.watched).filter(([id]) => !ownRecordings.has(id));
    const all = { alarms: merged(alarms, kept.alarms), watched: { ...Object.fromEntries(others), ...watched } };
    const problem = writeStored(KEY, VERSION, JSON.parse(JSON.stringify(all, finite)) as object);
    if (problem && !hasWarned && alarms.length > 0) notify(`The list of alarms will not outlast a reload: ${problem}.`);
    [savedAt, isDue, hasWarned] = [Date.now(), false, hasWarned || (Boolean(problem) && alarms.length > 0)];
  };
  useAlarms.subscribe((now, before) => {
    if (isTakingIn || (now.alarms === before.alarms && now.watched === before.watched)) return;
    for (const id of Object.keys(before.watched)) ownRecordings.add(id);
    isDue = true;
    const isNews =
      outlineOf(now.alarms) !== outlineOf(before.alarms) ||
      Object.keys(now.watched).length !== Object.keys(before.watched).length;
    if (isNews || Date.now() - savedAt > SAVE_INTERVAL_MS) save();
  });
  addEventListener('pagehide', () => isDue && save());
  watchStored(KEY, () => {
    const acknowledged = new Set(load().alarms.flatMap(({ id, acknowledged: is }) => (is ? id : [])));
    isTakingIn = true;
    changeAlarms((alarms) => alarms.map((one) => (acknowledged.has(one.id) ? { ...one, acknowledged: true } : one)));
    isTakingIn = false;
  });
}
