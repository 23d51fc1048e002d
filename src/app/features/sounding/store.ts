import * as v from 'valibot';
import { create } from 'zustand';
import type { ViewSettings } from '../../core/routing/views';

const schema = v.object({
  diagonal: v.optional(v.boolean(), false),
  tipper: v.optional(v.boolean(), false),
  /** Adds 180° to the phase of yx, which puts it into the quadrant of xy. */
  folded: v.optional(v.boolean(), false),
  /** The names of the stations that are overlaid, a line each. */
  overlaid: v.optional(v.string()),
});

/** The remote and the corrections are no settings of the view: they belong to the station's row in the campaign. */
export type SoundingSettings = v.InferOutput<typeof schema>;

export const useSoundingSettings = create<SoundingSettings>(() => v.parse(schema, {}));

export const soundingSettings: ViewSettings = { schema, store: useSoundingSettings };

export function changeSounding(change: Partial<SoundingSettings>): void {
  useSoundingSettings.setState(change);
}
