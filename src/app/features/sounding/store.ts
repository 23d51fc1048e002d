import * as v from 'valibot';
import { create } from 'zustand';

export const schema = v.object({
  diagonal: v.optional(v.boolean(), false),
  tipper: v.optional(v.boolean(), false),
  /** Adds 180° to the phase of yx, which puts it into the quadrant of xy. */
  folded: v.optional(v.boolean(), false),
  /** The names of the stations that are overlaid, a line each. */
  overlaid: v.optional(v.string()),
  /** The remotes and corrections that a link's sender saw, as `linked.ts` writes them. */
  seen: v.optional(v.string()),
});

export type SoundingSettings = v.InferOutput<typeof schema>;

export const useSoundingSettings = create<SoundingSettings>(() => v.parse(schema, {}));

export function changeSounding(change: Partial<SoundingSettings>): void {
  useSoundingSettings.setState(change);
}
