import type { Engine } from '../engine/engine';
import type { Asynchronous } from './asynchronous';
import type { Host } from './protocol';

/** While a scan runs, the page hears of it this often. Each time it draws every lane, which takes from the scan. */
const STATUS_INTERVAL_MS = 1000;
/** Work that is over this soon, as an update of followed files is, is told only once it is done. */
const BRIEF_WORK_MS = 150;

/** Describing and drawing tens of thousands of files takes long, so between those the page hears only of progress. */
const COST_TO_INTERVAL = 100;
const LONGEST_INTERVAL_MS = 8000;
const NEARLY_DONE_S = 2;

export function reportStatus(engine: Engine, host: Asynchronous<Host>): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let sentAt = -Infinity;
  let pictureDue = 0;
  /** A scan may stall just before its end. */
  let putOff = 0;
  const send = () => {
    putOff = 0;
    timer = undefined;
    sentAt = performance.now();
    void host.onStatus(engine.status());
    pictureDue = sentAt + Math.min(LONGEST_INTERVAL_MS, COST_TO_INTERVAL * (performance.now() - sentAt));
  };
  const sendProgress = () => {
    sentAt = performance.now();
    timer = setTimeout(sendWhatIsDue, STATUS_INTERVAL_MS);
    void host.onProgress(engine.progress());
  };
  const sendWhatIsDue = () => {
    const { state, secondsLeft = Infinity } = engine.progress();
    // A picture of nearly all would only hold up the exact one.
    const isNearlyDone = secondsLeft < NEARLY_DONE_S && ++putOff <= 2 * NEARLY_DONE_S;
    if (state === 'scanning' && (isNearlyDone || performance.now() < pictureDue)) sendProgress();
    else send();
  };
  engine.subscribe(() => {
    // The end of a scan, and data that the first picture waits for, are told at once.
    const urgent = engine.isSettled || engine.firstPicture.hasWaiters;
    if (urgent) clearTimeout(timer);
    else if (timer !== undefined) return;
    timer = urgent
      ? setTimeout(send)
      : setTimeout(sendWhatIsDue, Math.max(BRIEF_WORK_MS, sentAt + STATUS_INTERVAL_MS - performance.now()));
  });
}
