import type { ComponentProps } from 'react';

const PATHS = {
  folder: 'M2 4.5h4l1.5 1.5H14v6.5H2z',
  export: 'M8 2.5v7.5M5 7l3 3 3-3M3 11v2.5h10V11',
  lock: 'M4 7.5h8V13H4zM5.5 7.5V5.5a2.5 2.5 0 0 1 5 0v2',
  close: 'M4.5 4.5l7 7M11.5 4.5l-7 7',
  more: 'M3.5 8h.5M7.75 8h.5M12 8h.5',
  back: 'M6.5 3.5L3 7l3.5 3.5M3 7h6.5a3.5 3.5 0 0 1 3.5 3.5V12',
  forward: 'M9.5 3.5L13 7l-3.5 3.5M13 7H6.5A3.5 3.5 0 0 0 3 10.5V12',
  zoomIn: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.5 10.5L14 14M5 7h4M7 5v4',
  zoomOut: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.5 10.5L14 14M5 7h4',
  whole: 'M2 3.5v9M14 3.5v9M4.5 8h7M6.5 6l-2 2 2 2M9.5 6l2 2-2 2',
  left: 'M10 4L6 8l4 4',
  right: 'M6 4l4 4-4 4',
  down: 'M4 6l4 4 4-4',
  theme: 'M13.5 9.5A5.75 5.75 0 0 1 6.5 2.5a5.75 5.75 0 1 0 7 7',
  help: 'M5.75 6a2.25 2.25 0 1 1 3.3 2C8.3 8.4 8 8.8 8 9.75M8 12.25v.25',
  plot: 'M1.5 8h2.5l1.5-4 2.5 8 2-6 1 2h3.5',
  equation:
    'M8.5 2.75c-1.6-.6-2.6.3-2.85 1.75L4.5 11.5c-.25 1.45-1.25 2.35-2.75 1.75M3.25 6.5H8M9.5 8l4.5 5M14 8l-4.5 5',
  filter: 'M2 3h12L9.5 8.5V13l-3-1.5v-3z',
  measure: 'M4 2v12M12 2v12M4 8h8',
  marker: 'M4 14V2.5h8l-2 3 2 3H4',
  listen: 'M2.5 6v4H5l3.5 3V3L5 6zM11 5.5a3.5 3.5 0 0 1 0 5',
  stop: 'M4 4h8v8H4z',
  summary: 'M3.5 2h9v12h-9zM6 5.5h4M6 8h4M6 10.5h2',
  findings: 'M8 2.5L14 13H2zM8 6.5v3M8 11.25v.1',
  files: 'M4 2h5l3 3v9H4zM9 2v3h3',
  values: 'M2.5 12a5.75 5.75 0 1 1 11 0M8 10l2.5-3.5',
  bell: 'M3 11.5h10l-1.25-2V6.5a3.75 3.75 0 0 0-7.5 0v3zM6.75 13.75h2.5',
  live: 'M8 7.75v.5M5.2 5.2a4 4 0 0 0 0 5.6M10.8 5.2a4 4 0 0 1 0 5.6M3 3a7 7 0 0 0 0 10M13 3a7 7 0 0 1 0 10',
  link: 'M6.5 9.5l3-3M7.25 4.75l1-1a2.83 2.83 0 0 1 4 4l-1 1M8.75 11.25l-1 1a2.83 2.83 0 0 1-4-4l1-1',
  plus: 'M8 3.5v9M3.5 8h9',
  image: 'M2.5 3h11v10h-11zM2.5 5.5h11M7 8h6.5M2.5 10.5h11',
  grid: 'M2.5 3h11v10h-11zM2.5 8h11M8 3v10',
  panels: 'M2 3h12v10H2zM5 3v10M11 3v10',
  layouts: 'M2.5 3h11v10h-11zM2.5 6.3h11M2.5 9.7h11',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

type IconButtonProps = ComponentProps<'button'> & { icon: IconName; label: string; hint?: string };

export function IconButton({ icon, label, hint, ...button }: IconButtonProps) {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={hint ? `${label} (${hint})` : label}
      {...button}
    >
      <Icon name={icon} />
    </button>
  );
}
