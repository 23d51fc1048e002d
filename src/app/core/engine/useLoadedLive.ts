import { useState } from 'react';
import { type Loaded, useLoaded } from '../../widgets/useLoaded';

/**
 * As `useLoaded`, for data that grows. What the user `chose` loads again at once, but `growth` waits for the load under
 * way: one that takes longer than an update would otherwise never finish.
 */
export function useLoadedLive<Value>(
  key: string,
  { chose = '', growth }: { chose?: string; growth: string },
  load: () => Promise<Value>,
): Loaded<Value> {
  const [taken, setTaken] = useState(growth);
  const [underWay, setUnderWay] = useState(0);
  if (taken !== growth && underWay === 0) setTaken(growth);
  return useLoaded(key, `${chose} ${taken}`, () => {
    setUnderWay((count) => count + 1);
    return load().finally(() => setUnderWay((count) => count - 1));
  });
}
