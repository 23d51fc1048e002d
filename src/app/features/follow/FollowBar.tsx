import { rateUnit } from '../../../model/time';
import { plainNumber } from '../../../model/wording';
import { canPickLiveFolder, pickLiveFolder } from '../../core/opening/pickers';
import type { Frame } from '../../core/view/frame';
import { useView } from '../../core/view/store';
import { IconButton } from '../../widgets/Icon';
import { NumberField } from '../../core/controls/NumberField';
import { SeverityMark } from '../../widgets/SeverityMark';
import { choicesOf, Switch } from '../../widgets/Switch';
import { Button, LinkButton } from '../../widgets/Button';
import { FollowStatus } from './FollowStatus';
import { leaveOnEnter } from '../../core/controls/leaveField';
import { followLast, goToEnd, plottedDrops, setFollowing, toggleFollowing, useFollow } from '../../core/follow/store';
import './follow.css';

const USUAL_LENGTH = 60;

export function FollowBar({ frame }: { frame: Frame }) {
  const state = useFollow((follow) => follow.state);
  if (state === 'off') return null;
  return (
    <div className="follow-bar row" role="group" aria-label="Following">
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
          , or <LinkButton onClick={() => void pickLiveFolder()}>pick a folder to follow</LinkButton>.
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
  return (
    <>
      <Button title="Pause or go on (F)" onClick={toggleFollowing}>
        {paused ? 'Go on' : 'Pause'}
      </Button>
      <Switch
        label="What to keep in view"
        value={length ? 'last' : 'all'}
        choices={choicesOf({ all: 'From the start', last: 'Last' })}
        onChange={(value) => followLast(value === 'last' ? USUAL_LENGTH * rateUnit(axis) : undefined)}
      />
      <label className="field">
        <NumberField
          aria-label={`Last ${unit}`}
          onKeyUp={leaveOnEnter}
          value={Number(plainNumber(length ?? USUAL_LENGTH))}
          problemOf={(typed) => (typed > 0 ? undefined : `Type how many ${unit} to keep in view.`)}
          onChange={(typed) => followLast(typed * rateUnit(axis))}
        >
          {unit}
        </NumberField>
      </label>
      {away && (
        <Button className="primary" title="End" onClick={goToEnd}>
          Back to the end
        </Button>
      )}
      <FollowStatus />
    </>
  );
}
