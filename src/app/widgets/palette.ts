import type { Severity } from '../../model/finding';

/** As many as there can be curves in one plot. */
const SERIES_COLOURS = 32;

export interface Palette extends Record<Severity | 'text' | 'muted' | 'grid' | 'surface' | 'good' | 'accent', string> {
  series: string[];
  font: string;
}

export function seriesVariable(index: number): string {
  return `--series-${index % SERIES_COLOURS}`;
}

const byTheme = new Map<string | undefined, Palette>();

/** The style sheet's colours, for canvases. */
export function palette(): Palette {
  const { theme } = document.documentElement.dataset;
  const known = byTheme.get(theme);
  if (known) return known;
  const style = getComputedStyle(document.body);
  const colour = (name: string) => style.getPropertyValue(`--${name}`).trim();
  const colours = {
    text: colour('text'),
    muted: colour('muted'),
    grid: colour('grid'),
    surface: colour('surface'),
    good: colour('good'),
    accent: colour('accent'),
    error: colour('error'),
    warning: colour('warning'),
    info: colour('muted'),
    series: Array.from({ length: SERIES_COLOURS }, (_, i) => style.getPropertyValue(seriesVariable(i)).trim()),
    font: style.fontFamily,
  };
  byTheme.set(theme, colours);
  return colours;
}
