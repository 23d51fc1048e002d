import { drag } from './drag';

const KEY_STEP_PX = 24;
const MIN_PX = 160;

/** The draggable edge of a side pane. `grows` is the direction in which the pane gets wider. */
export function Splitter({
  label,
  width,
  grows,
  onResize,
}: {
  label: string;
  width: number;
  grows: 1 | -1;
  onResize: (width: number) => void;
}) {
  const most = Math.round(innerWidth * 0.65);
  const resize = (by: number) => onResize(Math.max(MIN_PX, Math.min(most, width + grows * by)));
  return (
    <div
      className={`splitter ${grows > 0 ? 'at-right' : 'at-left'}`}
      role="separator"
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={MIN_PX}
      aria-valuemax={most}
      tabIndex={0}
      onPointerDown={(event) => drag(event, ({ dx }) => resize(dx))}
      onKeyDown={(event) => {
        const step = { ArrowLeft: -KEY_STEP_PX, ArrowRight: KEY_STEP_PX }[event.key];
        if (!step) return;
        event.preventDefault();
        resize(step);
      }}
    />
  );
}
