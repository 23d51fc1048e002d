import type { Severity } from '../../model/finding';

export interface Palette
  extends Record<Severity | 'text' | 'muted' | 'grid' | 'border' | 'surface' | 'good' | 'accent', string> {
  /** As many as there can be curves in one plot. */
  series: string[];
  font: string;
}

const FONT = '"Tracedrop Inter", Inter, system-ui, sans-serif';

const words = (text: string) => text.trim().split(/\s+/);

/** The colours of the page's style sheet, which a test holds these equal to. */
export const PALETTES: Record<'light' | 'dark', Palette> = {
  light: {
    text: '#15202b',
    muted: '#55616e',
    grid: '#e8ecf0',
    border: '#cfd6de',
    surface: '#ffffff',
    good: '#17723f',
    accent: '#0b62a4',
    error: '#c0262d',
    warning: '#9a5200',
    info: '#55616e',
    series: words(`
      #1a5c9e #b84a00 #157347 #8e3aa8 #7a6200 #b3245e #6e0000 #460082 #374100 #826e87 #6464eb
      #643c5f #00376e #4b1441 #5032b9 #14555a #873700 #780078 #237d91 #0f0591 #8c0041 #af5596
      #5f5f5a #008700 #373741 #d7374b #965055 #af000a #695faf #1978c8 #003ca5 #2d55d2`),
    font: FONT,
  },
  dark: {
    text: '#e3e9ef',
    muted: '#9eabb9',
    grid: '#1f2831',
    border: '#303b47',
    surface: '#10151b',
    good: '#54c78a',
    accent: '#6cb6f5',
    error: '#ff8080',
    warning: '#f0ad4a',
    info: '#9eabb9',
    series: words(`
      #5fa6e3 #f7a463 #66d19e #d29bea #dccb62 #f58fb6 #009600 #a0785f #9664eb #dc4687 #00918c
      #f05a00 #a0a000 #82ff82 #2dfaff #197df5 #afa5a0 #96cdff #af78af #00be50 #ffbef5 #96d21e
      #e669d2 #6482b4 #23b4af #aaebb9 #dcc3b9 #6e8c46 #d77d78 #d28719 #dceb14 #00d7e6`),
    font: FONT,
  },
};

export function seriesColour({ series }: Palette, index: number): string {
  return series[index % series.length]!;
}
