import { useLibrary } from '../../core/library/store';
import { stationLabel } from '../../core/view/Station';
import { awaitedStation } from '../../../model/stationNames';
import { shownChannels, useView } from '../../core/view/store';
import { SeverityMark } from '../../widgets/SeverityMark';
import { useFollow } from '../../core/follow/store';
import { ageText, troubleSummary } from '../../core/follow/trouble';

/** It says Live only while all that the lanes and the board show is. */
export function FollowStatus() {
  const follow = useFollow();
  const lanes = useView((view) => view.lanes);
  const board = useView((view) => view.board);
  const recordings = useLibrary((library) => library.recordings);
  const { state, problem, liveness, nowMs } = follow;
  const shown = shownChannels({ lanes, board }).filter(({ recording }) => !awaitedStation(recording));
  const trouble =
    problem === undefined
      ? troubleSummary(follow, shown, (id) => stationLabel(id, recordings))
      : `Not updating: ${problem}`;
  const ids = new Set(shown.map(({ recording }) => recording));
  const writes = [...ids].flatMap((id) => liveness?.get(id)?.writes.at(-1) ?? []);
  const age = writes.length > 0 ? ageText(Math.max(...writes), nowMs) : undefined;
  const [severity, text] =
    state === 'paused'
      ? (['unknown', `Paused${age ? `: ${age}` : ''}`] as const)
      : trouble
        ? (['warning', trouble] as const)
        : age
          ? (['good', `Live: ${age}`] as const)
          : (['unknown', 'Looking for data…'] as const);
  return (
    <span className="follow-age" data-stalled={severity === 'warning'} role="timer" aria-label="Age of the newest data">
      <SeverityMark severity={severity} /> {text}
    </span>
  );
}
