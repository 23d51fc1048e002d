import type { StationFinding as Finding } from '../../../model/arrivals';
import { LinkButton } from '../../widgets/Button';
import { SeverityMark } from '../../widgets/SeverityMark';
import { unbroken } from '../../widgets/unbroken';
import { chooseStation, recordedEvents, showEvent, shownEvent } from '../events/shown';
import { findRecording } from '../library/store';
import { editSkew } from './sheet';
import './verdict.css';

/** Goes to an event that shows it. Asked again, it goes on to the next. */
function showProof({ events: ids, recording }: Finding): void {
  const events = recordedEvents().flatMap(({ event }) => (ids.includes(event.id) ? event : []));
  const next = events[(events.findIndex(({ id }) => id === shownEvent()?.id) + 1) % events.length];
  if (next) showEvent(next);
  chooseStation(recording);
}

/** What the events say about one station, with the way to the evidence and to the cure. */
export function StationFinding({ finding }: { finding: Finding }) {
  const { kind, text, recording, name } = finding;
  const takesSkew = kind !== 'reversed' && kind !== 'off' && findRecording(recording)?.loneSync;
  return (
    <li className="station-finding">
      <SeverityMark severity={kind === 'off' ? 'info' : 'warning'} />
      <span>
        {unbroken(text)}{' '}
        <LinkButton aria-label={`Show ${name} in the section`} onClick={() => showProof(finding)}>
          Show
        </LinkButton>
        {takesSkew && (
          <>
            {' · '}
            <LinkButton aria-label={`Type a skew for ${name}`} onClick={() => editSkew(recording)}>
              Type a skew…
            </LinkButton>
          </>
        )}
      </span>
    </li>
  );
}
