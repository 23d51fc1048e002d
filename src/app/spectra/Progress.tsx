import type { Estimating } from './useEstimates';

/** How far an estimate has got, with a way to stop it and to start again. */
export function Progress({ of: { state, share, cancel, restart } }: { of: Estimating }) {
  if (state === 'done') return null;
  const percent = Math.floor(100 * share);
  return state === 'cancelled' ? (
    <span className="estimating">
      <span className="tag warning">cancelled at {percent} %</span>
      <button type="button" className="link" onClick={restart}>
        Start again
      </button>
    </span>
  ) : (
    <span className="estimating late">
      <progress aria-label="Share averaged" value={percent} max={100} />
      <span className="muted number">{percent} %</span>
      <button type="button" className="link" onClick={cancel}>
        Cancel
      </button>
    </span>
  );
}
