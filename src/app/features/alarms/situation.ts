import { create } from 'zustand';
import { shallow } from 'zustand/shallow';
import { type Alarm, isOpen } from '../../core/alarms/alarm';
import { useAlarms } from '../../core/alarms/store';
import { useFollow } from '../../core/follow/store';
import { findRecording, useLibrary } from '../../core/library/store';
import { useView } from '../../core/view/store';

/** What the bar, the list and the tab's title say. Lists have the newest first. */
export interface Situation {
  listed: Alarm[];
  fresh: Alarm[];
  /** Acknowledged, and not over. */
  lasting: Alarm[];
  /** How many channels are to be watched. */
  channels: number;
  isWatching: boolean;
  /** Why not all is watched, if the user has reason to think that it is. */
  lapse?: { text: string; after?: 'pause' | 'reload' };
}

const STARTED_AT = Date.now();
const MAX_CAUSES = 2;

function lapseOf(): Situation['lapse'] {
  const { state, problem, liveness } = useFollow.getState();
  const { blind, watched } = useAlarms.getState();
  if (state === 'paused') return { text: 'Paused. What comes meanwhile is checked when you go on.', after: 'pause' };
  if (state === 'off')
    return Object.keys(watched).some((id) => findRecording(id))
      ? { text: 'The page was reloaded. Follow again to check what has come since.', after: 'reload' }
      : undefined;
  const isUnfollowed = (id: string) => liveness?.has(id) === false && findRecording(id) !== undefined;
  const unfollowed = useView.getState().board.filter(({ recording }) => isUnfollowed(recording));
  const causes = problem
    ? [problem]
    : [...blind, ...unfollowed.map(({ channel }) => `${channel}: its files cannot be followed`)];
  const more = causes.length > MAX_CAUSES ? [`and ${causes.length - MAX_CAUSES} more`] : [];
  return causes.length > 0 ? { text: [...causes.slice(0, MAX_CAUSES), ...more].join('; ') } : undefined;
}

function currentSituation(): Situation {
  const isWatching = useFollow.getState().state === 'following';
  // Those of an earlier visit wait until their recording is open again.
  const listed = useAlarms
    .getState()
    .alarms.filter(({ recording, raisedAt }) => raisedAt >= STARTED_AT || findRecording(recording))
    .reverse();
  const channels = useView.getState().board.filter(({ recording }) => findRecording(recording)).length;
  return {
    listed,
    fresh: listed.filter(({ acknowledged }) => !acknowledged),
    lasting: isWatching ? listed.filter((alarm) => alarm.acknowledged && isOpen(alarm)) : [],
    channels,
    isWatching,
    lapse: channels > 0 ? lapseOf() : undefined,
  };
}

export const useSituation = create<Situation>(currentSituation);

/** Most looks change nothing, and then nothing is drawn again. */
export function keepSituation(): void {
  const outline = ({ listed, channels, isWatching, lapse }: Situation) => [
    channels,
    isWatching,
    lapse?.text,
    ...listed,
  ];
  const update = () => {
    const next = currentSituation();
    if (!shallow(outline(next), outline(useSituation.getState()))) useSituation.setState(next);
  };
  for (const store of [useAlarms, useFollow, useLibrary]) store.subscribe(update);
  useView.subscribe(({ board }, before) => board !== before.board && update());
}
