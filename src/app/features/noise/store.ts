import * as v from 'valibot';
import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import type { ViewSettings } from '../../core/routing/views';

const schema = v.object({
  shows: v.optional(v.picklist(['density', 'time', 'stations']), 'density'),
  calibrate: v.optional(v.boolean(), true),
  /** Takes all that was recorded, and not only the deployed window. */
  whole: v.optional(v.boolean(), false),
  /** Over time: colours show the distance from each period's median, and not the level. */
  relative: v.optional(v.boolean(), true),
});

export interface NoiseSettings extends v.InferOutput<typeof schema> {
  /** The channel that a reason is about. */
  marked?: { channel: ChannelRef };
}

export const useNoiseSettings = create<NoiseSettings>(() => v.parse(schema, {}));

export const noiseSettings: ViewSettings = { schema, channels: { marked: ['channel'] }, store: useNoiseSettings };

export function changeNoise(change: Partial<NoiseSettings>): void {
  useNoiseSettings.setState(change);
}
