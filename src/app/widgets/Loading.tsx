import type { ReactNode } from 'react';
import type { Loaded } from './useLoaded';

/** Shows what was loaded, or why it is not there. */
export function Loading<Value>({ of, children }: { of: Loaded<Value>; children: (value: Value) => ReactNode }) {
  if (of.error !== undefined)
    return (
      <p className="placeholder" role="alert">
        This could not be read: {of.error}
      </p>
    );
  return of.loading ? <p className="placeholder late">Reading…</p> : children(of.value as Value);
}
