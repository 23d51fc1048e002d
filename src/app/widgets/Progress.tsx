import { LinkButton } from './Button';
import './progress.css';

export interface Work {
  state: 'working' | 'done' | 'cancelled';
  share: number;
  cancel: () => void;
  restart: () => void;
}

/** How far long work has got, with a way to stop it and to start again. `label` names its bar. */
export function Progress({ label, of: { state, share, cancel, restart } }: { label: string; of: Work }) {
  if (state === 'done') return null;
  const percent = Math.floor(100 * share);
  return state === 'cancelled' ? (
    <span className="work">
      <span className="tag warning">cancelled at {percent} %</span>
      <LinkButton onClick={restart}>Start again</LinkButton>
    </span>
  ) : (
    <span className="work late">
      <progress aria-label={label} value={percent} max={100} />
      <span className="muted number">{percent} %</span>
      <LinkButton onClick={cancel}>Cancel</LinkButton>
    </span>
  );
}
