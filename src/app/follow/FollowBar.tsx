import { useEffect, useState } from 'react';
import { plainDuration, rateUnit, SECOND_US } from '../../model/time';
import { plainNumber } from '../../model/wording';
import { canPickLiveFolder, pickLiveFolder } from '../library/pickers';
import { notify } from '../shell/notices';
import type { Frame } from '../view/frame';
import { useView } from '../view/store';
import { IconButton } from '../widgets/Icon';
import { SeverityMark } from '../widgets/SeverityMark';
import { Switch } from '../widgets/Switch';
import { typedNumber } from '../widgets/typedNumber';
import { hasStalled } from './age';
import { followLast, goToEnd, plottedDrops, setFollowing, toggleFollowing, useFollow } from './store';
import './follow.css';

const USUAL_LENGTH = 60;

export function FollowBar({ frame }: { frame: Frame }) {
  const state = useFollow((follow) => follow.state);
  if (state === 'off') return null;
  return (
    <div className="follow-bar" role="group" aria-label="Following">
      {plottedDrops().some(([, { live }]) => live) ? (
        <Controls frame={frame} paused={state === 'paused'} />
      ) : (
        <CannotFollow />
      )}
      <IconButton icon="close" label="Stop following" onClick={() => setFollowing('off')} />
    </div>
  );
}

function CannotFollow() {
  return (
    <span className="follow-age" role="alert">
      <SeverityMark severity="warning" /> The browser cannot see these files grow: it has only snapshots of them. Drop
      their folder on the page
      {canPickLiveFolder ? (
        <>
          , or{' '}
          <button type="button" className="link" onClick={() => void pickLiveFolder()}>
            pick a folder to follow
          </button>
          .
        </>
      ) : (
        ' instead.'
      )}
    </span>
  );
}

function Controls({ frame: { axis }, paused }: { frame: Frame; paused: boolean }) {
  const atEnd = useFollow((follow) => follow.atEnd);
  const away = useView(({ window }) => window.kind !== atEnd.kind);
  const length = atEnd.kind === 'tail' && atEnd.axis === axis ? atEnd.length / rateUnit(axis) : undefined;
  const unit = axis === 'time' ? 'seconds' : 'frames';
  const type = (text: string) => {
    const typed = typedNumber(text);
    if (typed === undefined || !(typed > 0)) notify(`Type how many ${unit} to keep in view.`);
    else if (typed !== Number(plainNumber(length ?? USUAL_LENGTH))) followLast(typed * rateUnit(axis));
  };
  return (
    <>
      <button type="button" title="Pause or go on (F)" onClick={toggleFollowing}>
        {paused ? 'Go on' : 'Pause'}
      </button>
      <Switch
        label="What to keep in view"
        value={length ? 'last' : 'all'}
        choices={[
          { value: 'all', label: 'From the start' },
          { value: 'last', label: 'Last' },
        ]}
        onChange={(value) => followLast(value === 'last' ? USUAL_LENGTH * rateUnit(axis) : undefined)}
      />
      <label className="field">
        <input
          key={length}
          aria-label={`Last ${unit}`}
          defaultValue={plainNumber(length ?? USUAL_LENGTH)}
          onBlur={({ target }) => type(target.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key !== 'Enter') return;
            // Enter also means the number that is already there.
            const typed = typedNumber(currentTarget.value) ?? 0;
            if (typed > 0) followLast(typed * rateUnit(axis));
            currentTarget.blur();
          }}
        />
        {unit}
      </label>
      {away && (
        <button type="button" className="primary" title="End" onClick={goToEnd}>
          Back to the end
        </button>
      )}
      <Age paused={paused} />
    </>
  );
}

function Age({ paused }: { paused: boolean }) {
  const writes = useFollow((follow) => follow.writes);
  const problem = useFollow((follow) => follow.problem);
  const [now, setNow] = useState(() => Date.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 500);
    return () => clearInterval(timer);
  }, []);
  const newest = writes.at(-1);
  const stalled = !paused && hasStalled(writes, now);
  const age =
    newest === undefined
      ? 'looking…'
      : `newest data ${plainDuration(Math.max(0, Math.round((now - newest) / 1000)) * SECOND_US)} old`;
  return (
    <span
      className="follow-age"
      data-stalled={stalled || problem !== undefined}
      role="timer"
      aria-label="Age of the newest data"
    >
      <SeverityMark severity={stalled || problem ? 'warning' : paused ? 'unknown' : 'good'} />{' '}
      {paused ? 'Paused' : stalled ? 'Stalled' : 'Live'}: {problem ?? age}
    </span>
  );
}
