import { create } from 'zustand';
import {
  changedNames,
  DEFAULT_THRESHOLDS,
  parseThresholds,
  parseThresholdsFile,
  THRESHOLD_NAMES,
  type Thresholds,
  THRESHOLDS_VERSION,
} from '../../../health/thresholds';
import { counted } from '../../../model/wording';
import { requestPersistence } from '../base/persistence';
import { notify } from '../base/notices';
import type { Outcome } from '../base/outcomes';
import { isStored, readStored, watchStored, writeStored } from '../base/storage';

const KEY = 'thresholds';

/** Undefined if what is stored is damaged or from a newer Tracedrop. */
function stored(): Thresholds | undefined {
  if (!isStored(KEY)) return DEFAULT_THRESHOLDS;
  try {
    return parseThresholds(readStored(KEY, THRESHOLDS_VERSION)?.thresholds);
  } catch {
    return undefined;
  }
}

/** As the storage last held them. */
let seen = stored() ?? DEFAULT_THRESHOLDS;

/** `unreadable`: those in the browser are damaged or from a newer Tracedrop, and are left as they are. */
export const useThresholds = create<{ thresholds: Thresholds; unreadable: boolean; editing: boolean }>(() => ({
  thresholds: stored() ?? DEFAULT_THRESHOLDS,
  unreadable: !stored(),
  editing: false,
}));

/** Only what differs is stored, so that the rest follows the defaults of later versions. */
export function setThresholds(wanted: Thresholds): void {
  const before = useThresholds.getState().thresholds;
  const kept = stored();
  const thresholds = { ...wanted };
  // Another tab may have changed one that this tab has not heard of.
  for (const name of THRESHOLD_NAMES)
    if (kept && wanted[name] === before[name] && kept[name] !== seen[name]) thresholds[name] = kept[name];
  useThresholds.setState({ thresholds, unreadable: !kept });
  if (!kept) return;
  const changed = Object.fromEntries(changedNames(thresholds).map((name) => [name, thresholds[name]]));
  const problem = writeStored(KEY, THRESHOLDS_VERSION, { thresholds: changed });
  requestPersistence();
  seen = problem ? kept : thresholds;
  if (problem) notify(`The thresholds apply now, but could not be kept: ${problem}.`);
}

/** Undoing it leaves alone any threshold that has been changed again since. */
export function replaceThresholds(wanted: Thresholds, sentence: string): Outcome {
  const before = useThresholds.getState().thresholds;
  const names = THRESHOLD_NAMES.filter((name) => wanted[name] !== before[name]);
  if (names.length === 0) return { text: `${sentence} None has changed.` };
  setThresholds(wanted);
  const undo = () => {
    const now = { ...useThresholds.getState().thresholds };
    for (const name of names) if (now[name] === wanted[name]) now[name] = before[name];
    setThresholds(now);
    return 'Your earlier thresholds apply again.';
  };
  return { text: `${sentence} ${counted(names.length, 'has', 'have')} changed.`, undo };
}

export function loadThresholdsText(text: string, name: string): Outcome {
  return replaceThresholds(parseThresholdsFile(text), `The thresholds of ${name} now apply.`);
}

export function editThresholds(editing: boolean): void {
  useThresholds.setState({ editing });
}

watchStored(KEY, () => {
  const thresholds = stored();
  useThresholds.setState(thresholds ? { thresholds: (seen = thresholds), unreadable: false } : { unreadable: true });
});
