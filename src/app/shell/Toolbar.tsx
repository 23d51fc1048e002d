import type { Axis } from '../../model/time';
import { useCurrentView } from '../core/routing/currentView';
import { TRACES } from '../core/routing/views';
import { switchClock } from '../core/view/filters';
import { ViewSwitch } from './ViewSwitch';
import { ExportButton } from '../features/export/ExportButton';
import { FilterMenu } from '../features/filter/FilterMenu';
import { setFollowing, toggleFollowing, useFollow } from '../core/follow/store';
import { LayoutMenu } from '../features/layouts/LayoutMenu';
import { askForAddress } from '../features/hosted/store';
import { RecentItems } from '../features/recent/Recents';
import { MenuItem } from '../widgets/Menu';
import { OpenMenu } from '../features/opening/OpenMenu';
import { useLibrary } from '../core/library/store';
import { ShareButton } from '../features/link/ShareButton';
import { ListenControl } from '../features/listen/Listen';
import { addMarker } from '../features/markers/actions';
import { toggleMeasuring } from '../features/measure/actions';
import { cursorSpan } from '../core/view/cursors';
import { useFrame } from '../core/view/frame';
import { setWindow, stepHistory, zoomBy } from '../core/view/navigation';
import { changeDisplay, type Scaling, useView, WHOLE } from '../core/view/store';
import { Icon, IconButton } from '../widgets/Icon';
import { type Choice, Switch } from '../widgets/Switch';
import { GoToTime } from './GoToTime';
import { showDialog } from '../core/base/notices';
import { toggleTheme } from '../core/base/settings';
import { unitChoices } from '../core/view/unitChoices';

export const SCALINGS: Choice<Scaling>[] = [
  { value: 'own', label: 'Each', title: 'Each lane fits its own data (S)' },
  { value: 'limits', label: 'Alike', title: 'Lanes of one unit share their limits (S)' },
  { value: 'gain', label: 'Same gain', title: 'Lanes of one unit share their gain, each around its own middle (S)' },
];

export function Toolbar() {
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  const view = useCurrentView();
  const showsWindow = isOpen && !view.fillsPage;
  const showsTraces = isOpen && view.id === TRACES;
  return (
    <header className="toolbar">
      <div className="toolbar-row">
        <h1>
          <Icon name="plot" /> Tracedrop
        </h1>
        <OpenMenu>
          <MenuItem onClick={askForAddress}>A web address…</MenuItem>
          <MenuItem onClick={() => showDialog('scanCache')}>Remembered scans…</MenuItem>
          <RecentItems />
        </OpenMenu>
        <ViewSwitch />
        {showsTraces ? <FilterMenu /> : <span className="spacer" />}
        {showsWindow && <UnitsAndClock />}
        <ExportButton />
        {isOpen && <ShareButton />}
        <span className="tool-group">
          <IconButton icon="theme" label="Light or dark" hint="T" onClick={toggleTheme} />
          <IconButton icon="help" label="Keys and gestures" hint="?" onClick={() => showDialog('keys')} />
        </span>
      </div>
      {showsWindow && <TraceTools showsTraces={showsTraces} />}
    </header>
  );
}

function UnitsAndClock() {
  const frame = useFrame();
  const { lanes, units, clock } = useView();
  const choices = unitChoices(lanes, frame.recordings);
  const [lead] = frame.recordings;
  const countsFrames = lead?.axis === 'frames';
  return (
    <>
      {choices.length > 1 && (
        <Switch
          label="Units"
          choices={choices}
          value={choices.some(({ value }) => value === units) ? units : 'physical'}
          onChange={(value) => changeDisplay({ units: value })}
        />
      )}
      {!(countsFrames && lead.correction.length === 0) && (
        <Switch
          label="Clock"
          choices={[
            { value: 'utc', label: 'UTC', title: `${lead?.clockNote ?? 'UTC'} (C)` },
            {
              value: 'instrument',
              label: countsFrames ? 'Frames' : 'Instrument',
              title: 'As the instrument counted, without corrections (C)',
            },
          ]}
          value={clock}
          onChange={switchClock}
        />
      )}
    </>
  );
}

function TraceTools({ showsTraces }: { showsTraces: boolean }) {
  const frame = useFrame();
  const { scaling, past, future } = useView();
  const following = useFollow(({ state }) => state !== 'off');
  return (
    <div className="toolbar-row trace-tools">
      <span className="tool-group">
        <IconButton
          icon="back"
          label="Previous view"
          hint="["
          disabled={past.length === 0}
          onClick={() => stepHistory('back')}
        />
        <IconButton
          icon="forward"
          label="Next view"
          hint="]"
          disabled={future.length === 0}
          onClick={() => stepHistory('forward')}
        />
        <IconButton icon="zoomOut" label="Zoom out" hint="−" onClick={() => zoomBy(2, 0.5)} />
        <IconButton icon="zoomIn" label="Zoom in" hint="+" onClick={() => zoomBy(0.5, 0.5)} />
        <IconButton icon="whole" label="Whole recording" hint="0" onClick={() => setWindow(WHOLE)} />
      </span>
      <GoToTime frame={frame} />
      {showsTraces && (
        <Switch
          label="Amplitude scale"
          choices={SCALINGS}
          value={scaling}
          onChange={(value) => changeDisplay({ scaling: value })}
        />
      )}
      <span className="spacer" />
      {showsTraces && <MeasureTools axis={frame.axis} />}
      <LayoutMenu />
      <button
        type="button"
        aria-pressed={following}
        title="Follow files as they grow (F)"
        onClick={() => (following ? setFollowing('off') : toggleFollowing())}
      >
        <Icon name="live" /> Follow
      </button>
    </div>
  );
}

function MeasureTools({ axis }: { axis: Axis }) {
  const cursors = useView((view) => view.cursors);
  return (
    <>
      <button
        type="button"
        aria-pressed={cursors !== undefined}
        title="Two cursors, and the figures between them (A, B)"
        onClick={toggleMeasuring}
      >
        <Icon name="measure" /> Cursors
      </button>
      <button
        type="button"
        title="Mark the span between the cursors, or else the middle of the window (X)"
        onClick={() => addMarker(cursorSpan() ? 'span' : 'moment')}
      >
        <Icon name="marker" /> Mark
      </button>
      <ListenControl axis={axis} />
      <span className="tool-rule" />
    </>
  );
}
