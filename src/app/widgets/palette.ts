import { type Palette, PALETTES } from '../../export/drawing/palette';

export type { Palette };

export function seriesVariable(index: number): string {
  return `--series-${index % PALETTES.light.series.length}`;
}

/** The colours of the theme in use, for canvases. */
export function palette(): Palette {
  return PALETTES[document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light'];
}
