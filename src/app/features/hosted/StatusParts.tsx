import { useEffect, useState } from 'react';
import { type Pause, watchPauses } from '../../../io/http/hostPause';
import { plainBytes } from '../../../model/wording';
import { tell } from '../../core/engine/client';
import { dropSources } from '../../core/library/drops';
import { useLibrary } from '../../core/library/store';
import { Remark, SeverityMark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';
import { showPrompt, useHosted } from './store';
import './hosted.css';

const WHY_SLOWER =
  'A compressed file in a zip can only be read from its start, so there is no preview, and a zoom may unpack all before it. Unpack the zip, or make it with “zip -0”.';

export function RetryButton() {
  return <Button onClick={() => tell(({ hosted }) => hosted.retry())}>Try again</Button>;
}

export function WaitingControls() {
  const { waitingBytes = 0, hostFault } = useLibrary(({ status }) => status.progress);
  return (
    <>
      <Button className="primary" onClick={() => tell(({ hosted }) => hosted.scan())}>
        Fetch and scan {plainBytes(waitingBytes)}
      </Button>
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
    <span className="source-note ellipsis" role="status">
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
      {hostFault && <Remark className="host-fault breakable" role="alert" severity="error" text={hostFault} />}
      {caveat && dropSources.has(caveat.drop) && (
        <Button title={caveat.text} onClick={() => showPrompt({ kind: 'caveat' })}>
          <SeverityMark severity="warning" /> About this listing
        </Button>
      )}
      {deflated && (
        <span className="source-note ellipsis muted" title={WHY_SLOWER}>
          Slower: a compressed zip can only be read in order
        </span>
      )}
    </>
  );
}
