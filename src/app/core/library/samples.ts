import { create } from 'zustand';

/** By recording, the built-in sample that it came from. Those are no part of a campaign. */
export const useSamples = create<{ ids: ReadonlyMap<string, string> }>(() => ({ ids: new Map() }));

export function markSamples<Opened extends { ids: readonly string[] }>(opened: Opened, sample: string): Opened {
  useSamples.setState(({ ids }) => ({ ids: new Map([...ids, ...opened.ids.map((id) => [id, sample] as const)]) }));
  return opened;
}
