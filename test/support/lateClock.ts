import { onTestFinished, vi } from 'vitest';

/** Sets the computer's date past any that a test draws, so that no recording lies in the future. */
export function setLateClock() {
  vi.setSystemTime(Date.UTC(2300, 0, 1));
  onTestFinished(() => void vi.useRealTimers());
}
