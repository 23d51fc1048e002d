import { create } from 'zustand';
import {
  changedNames,
  DEFAULT_THRESHOLDS,
  parseThresholds,
  type Thresholds,
  THRESHOLDS_VERSION,
} from '../../health/thresholds';
import { notify } from '../shell/notices';
import { readStored, storedKeys, writeStored } from '../storage';

const KEY = 'thresholds';

/** Undefined if what is stored is damaged or from a newer Tracedrop. */
function stored(): Thresholds | undefined {
  if (!storedKeys(KEY).includes(KEY)) return DEFAULT_THRESHOLDS;
  try {
    return parseThresholds(readStored(KEY, THRESHOLDS_VERSION)?.thresholds);
  } catch {
    return undefined;
  }
}

export const useThresholds = create<{ thresholds: Thresholds; editing: boolean }>(() => ({
  thresholds: stored() ?? DEFAULT_THRESHOLDS,
  editing: false,
}));

/** Only what differs is stored, so that the rest follows the defaults of later versions. */
export function setThresholds(thresholds: Thresholds): void {
  useThresholds.setState({ thresholds });
  const changed = Object.fromEntries(changedNames(thresholds).map((name) => [name, thresholds[name]]));
  const problem = stored()
    ? writeStored(KEY, THRESHOLDS_VERSION, { thresholds: changed })
    : 'those in the browser are damaged or from a newer Tracedrop';
  if (problem) notify(`The thresholds apply now, but could not be kept: ${problem}.`);
}

export function editThresholds(editing: boolean): void {
  useThresholds.setState({ editing });
}

addEventListener('storage', ({ key }) => {
  const thresholds = key?.endsWith(KEY) && stored();
  if (thresholds) useThresholds.setState({ thresholds });
});
