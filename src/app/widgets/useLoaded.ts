import { useEffect, useEffectEvent, useState } from 'react';
import { causeOf } from '../../model/wording';

export interface Loaded<Value> {
  value?: Value;
  error?: string;
  loading: boolean;
}

/**
 * Loads what `key` names. When only `revision` changes it is loaded again, and the old value stays until the new one
 * is there.
 */
export function useLoaded<Value>(key: string, revision: unknown, load: () => Promise<Value>): Loaded<Value> {
  const [state, setState] = useState<{ key: string; value?: Value; error?: string }>();
  const start = useEffectEvent(load);
  useEffect(() => {
    let current = true;
    start().then(
      (value) => current && setState({ key, value }),
      (error: unknown) => current && setState({ key, error: causeOf(error) }),
    );
    return () => {
      current = false;
    };
  }, [key, revision]);
  return state?.key === key ? { ...state, loading: false } : { loading: true };
}
