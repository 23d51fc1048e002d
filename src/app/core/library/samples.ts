import { create } from 'zustand';

/** The ids of the built-in samples that were opened. They are no part of a campaign. */
export const useSamples = create<{ ids: ReadonlySet<string> }>(() => ({ ids: new Set() }));

export function markSamples<Opened extends { ids: readonly string[] }>(opened: Opened): Opened {
  useSamples.setState(({ ids }) => ({ ids: new Set([...ids, ...opened.ids]) }));
  return opened;
}
