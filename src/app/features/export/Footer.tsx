import { type ReactNode, useEffect, useRef } from 'react';
import type { Severity } from '../../../model/finding';
import { plainBytes } from '../../../model/wording';
import { SeverityMark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';
import { cancelExport, useRun } from './run';

/** A dialog's foot, with how its last job ended. */
export function OutcomeFoot({
  outcome,
  children,
}: {
  outcome?: { mark: Severity | 'good'; text: string };
  children: ReactNode;
}) {
  const status = useRef<HTMLDivElement>(null);
  // The button that had the focus is gone, and keys would reach the page behind the dialog.
  useEffect(() => {
    if (outcome && document.activeElement === document.body) status.current?.focus();
  }, [outcome]);
  return (
    <div className="dialog-foot">
      <div ref={status} tabIndex={-1} role="status" className="export-outcome breakable">
        {outcome && (
          <p className={outcome.mark === 'error' ? 'invalid' : undefined}>
            <SeverityMark severity={outcome.mark} /> {outcome.text}
          </p>
        )}
      </div>
      {children}
    </div>
  );
}

/** The buttons that start an export, or in their place its progress. */
export function Footer({ children }: { children: ReactNode }) {
  const { active, outcome } = useRun();
  return (
    <OutcomeFoot outcome={outcome}>
      {active ? (
        <>
          <progress aria-label="Export" value={active.share} />
          <span className="number">
            {active.finishing ? 'Finishing…' : `${Math.floor(100 * active.share)} %, ${plainBytes(active.bytes)}`}
          </span>
          <Button autoFocus disabled={active.finishing || active.cancelled} onClick={cancelExport}>
            Cancel
          </Button>
        </>
      ) : (
        children
      )}
    </OutcomeFoot>
  );
}
