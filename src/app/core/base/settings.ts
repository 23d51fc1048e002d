import { create } from 'zustand';
import { readStored, writeStored } from './storage';

const VERSION = 1;

export type Theme = 'light' | 'dark';

interface Settings {
  /** Absent: as the system says. */
  theme?: Theme;
  /** The name of the layout that new recordings open with. */
  layout?: string;
}

function load(): Settings {
  const { theme, layout } = readStored('settings', VERSION) ?? {};
  return {
    theme: theme === 'light' || theme === 'dark' ? theme : undefined,
    layout: typeof layout === 'string' ? layout : undefined,
  };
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
