import * as v from 'valibot';
import { create } from 'zustand';
import { readStored, writeStored } from './storage';

const VERSION = 1;

export type Theme = 'light' | 'dark';

/** A setting that is damaged is as good as absent, and leaves the others alone. */
const SettingsSchema = v.object({
  /** Absent: as the system says. */
  theme: v.fallback(v.optional(v.picklist(['light', 'dark'])), undefined),
  /** The name of the layout that new recordings open with. */
  layout: v.fallback(v.optional(v.string()), undefined),
  alarmSound: v.fallback(v.optional(v.boolean()), undefined),
});

type Settings = Partial<v.InferOutput<typeof SettingsSchema>>;

function load(): Settings {
  return v.parse(SettingsSchema, readStored('settings', VERSION) ?? {});
}

const systemDark = matchMedia('(prefers-color-scheme: dark)');

export const useSettings = create<Settings & { systemTheme: Theme }>(() => ({
  ...load(),
  systemTheme: systemDark.matches ? 'dark' : 'light',
}));

systemDark.addEventListener('change', ({ matches }) =>
  useSettings.setState({ systemTheme: matches ? 'dark' : 'light' }),
);

export function changeSettings(change: Settings): void {
  useSettings.setState(change);
  // Another tab may have changed the others.
  writeStored('settings', VERSION, { ...load(), ...change });
}

export function themeOf({ theme, systemTheme }: ReturnType<typeof useSettings.getState>): Theme {
  return theme ?? systemTheme;
}

export function toggleTheme(): void {
  changeSettings({ theme: themeOf(useSettings.getState()) === 'dark' ? 'light' : 'dark' });
}

const applyTheme = () => (document.documentElement.dataset.theme = themeOf(useSettings.getState()));
applyTheme();
useSettings.subscribe(applyTheme);
