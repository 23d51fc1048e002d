import type { ComponentProps } from 'react';
import type { Severity } from '../../model/finding';

/** Each has a shape of its own, so that colour is never the only sign. */
const SHAPES = {
  error: 'M2.7.8L6 4.1 9.3.8l1.9 1.9L7.9 6l3.3 3.3-1.9 1.9L6 7.9l-3.3 3.3L.8 9.3 4.1 6 .8 2.7z',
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

export function Remark({ severity, text, ...paragraph }: ComponentProps<'p'> & { severity: Severity; text: string }) {
  return (
    <p {...paragraph}>
      <SeverityMark severity={severity} /> {text}
    </p>
  );
}
