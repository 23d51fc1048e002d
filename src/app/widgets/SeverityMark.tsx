import type { Severity } from '../../model/finding';

/** Each has a shape of its own, so that colour is never the only sign. */
const SHAPES = {
  error: 'M4 1h4l3 3v4l-3 3H4L1 8V4z',
  warning: 'M6 1l5.5 10H.5z',
  info: 'M6 2l4 4-4 4-4-4z',
  good: 'M6 1.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9',
  unknown: 'M6 1.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9m0 1.5a3 3 0 1 1 0 6 3 3 0 0 1 0-6',
};

export function SeverityMark({
  severity,
  label = severity,
}: {
  severity: Severity | 'good' | 'unknown';
  label?: string;
}) {
  return (
    <svg className={`mark ${severity}`} viewBox="0 0 12 12" role="img" aria-label={label}>
      <path d={SHAPES[severity]} />
    </svg>
  );
}
