import { useEffect, useState } from 'react';
import { type Pause, watchPauses } from '../../../io/http/hostPause';
import { plainBytes } from '../../../model/wording';
import { tell } from '../../core/engine/client';
import { dropSources } from '../../core/library/drops';
import { useLibrary } from '../../core/library/store';
import { SeverityMark } from '../../widgets/SeverityMark';
import { showPrompt, useHosted } from './store';
import './hosted.css';

const WHY_SLOWER =
  'A compressed file in a zip can only be read from its start, so there is no preview, and a zoom may unpack all before it. Unpack the zip, or make it with “zip -0”.';

export function RetryButton() {
  return (
    <button type="button" onClick={() => tell(({ hosted }) => hosted.retry())}>
      Try again
    </button>
  );
}

export function WaitingControls() {
  const { waitingBytes = 0, hostFault } = useLibrary(({ status }) => status.progress);
  return (
    <>
      <button type="button" className="primary" onClick={() => tell(({ hosted }) => hosted.scan())}>
        Fetch and scan {plainBytes(waitingBytes)}
      </button>
      {hostFault && <RetryButton />}
    </>
  );
}

type Countdown = Pause & { seconds: number };

function countdownOf(pause: Pause): Countdown | undefined {
  const seconds = Math.ceil((pause.until - Date.now()) / 1000);
  return seconds > 0 ? { ...pause, seconds } : undefined;
}

function HostPause() {
  const [pause, setPause] = useState<Countdown>();
  useEffect(() => watchPauses((one) => setPause(countdownOf(one))), []);
  useEffect(() => {
    if (!pause) return undefined;
    const timer = setTimeout(() => setPause(countdownOf(pause)), 1000);
    return () => clearTimeout(timer);
  }, [pause]);
  if (!pause) return null;
  return (
    <span className="source-note" role="status">
      {new URL(pause.origin).host} is busy: waiting <span aria-live="off">{pause.seconds} s</span>
    </span>
  );
}

/** What the user should know of where the data comes from. */
export function SourceNotes() {
  const { deflated, hostFault } = useLibrary(({ status }) => status.progress);
  const caveat = useHosted((hosted) => hosted.caveat);
  return (
    <>
      <HostPause />
      {hostFault && (
        <p className="host-fault" role="alert">
          <SeverityMark severity="error" /> {hostFault}
        </p>
      )}
      {caveat && dropSources.has(caveat.drop) && (
        <button type="button" title={caveat.text} onClick={() => showPrompt({ kind: 'caveat' })}>
          <SeverityMark severity="warning" /> About this listing
        </button>
      )}
      {deflated && (
        <span className="source-note muted" title={WHY_SLOWER}>
          Slower: a compressed zip can only be read in order
        </span>
      )}
    </>
  );
}
