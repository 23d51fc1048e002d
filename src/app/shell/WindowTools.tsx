import type { ComponentType } from 'react';
import { showsTraces as showsTrace } from '../../model/lane';
import { hasEvenSamples } from '../../model/spectrum';
import type { Axis } from '../../model/time';
import { FollowButton } from '../features/follow/FollowButton';
import { LayoutMenu } from '../features/layouts/LayoutMenu';
import { useLibrary } from '../core/library/store';
import { ListenControl } from '../features/listen/Listen';
import { addMarker } from '../features/markers/actions';
import { toggleMeasuring } from '../features/measure/actions';
import { PageMenu } from '../features/traces/PageMenu';
import { toggleSides, usePanel } from '../core/routing/panel';
import { cursorSpan } from '../core/view/cursors';
import { useFrame } from '../core/view/frame';
import { setWindow, stepHistory, zoomBy } from '../core/view/navigation';
import { changeDisplay, type Scaling, useView, WHOLE } from '../core/view/store';
import { Icon, IconButton } from '../widgets/Icon';
import { type Choice, Switch } from '../widgets/Switch';
import { Button } from '../widgets/Button';
import { GoToTime } from './GoToTime';

export const SCALINGS: Choice<Scaling>[] = [
  { value: 'own', label: 'Each', title: 'Each lane fits its own data (S)' },
  { value: 'limits', label: 'Alike', title: 'Lanes of one unit share their limits (S)' },
  { value: 'gain', label: 'Same gain', title: 'Lanes of one unit share their gain, each around its own middle (S)' },
];

/** The toolbar's second row: the controls of the window in time, unless the view has its own. */
export function WindowTools({ showsTraces, Tools }: { showsTraces: boolean; Tools?: ComponentType }) {
  const { axis } = useFrame();
  const isFolded = usePanel(({ isListFolded }) => isListFolded === true);
  return (
    <div className="toolbar-row row trace-tools">
      {Tools ? <Tools /> : <Navigation showsTraces={showsTraces} />}
      <span className="spacer" />
      {showsTraces && <MeasureTools axis={axis} />}
      <span className="tool-group">
        {showsTraces && <PageMenu />}
        <IconButton icon="panels" label="Fold the side panels" hint="\" aria-pressed={isFolded} onClick={toggleSides} />
      </span>
      <LayoutMenu />
      <FollowButton />
    </div>
  );
}

function Navigation({ showsTraces }: { showsTraces: boolean }) {
  const frame = useFrame();
  const { lanes, scaling, past, future } = useView();
  const hasScalesToShare = lanes.filter(showsTrace).length > 1;
  return (
    <>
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
      {showsTraces && hasScalesToShare && (
        <Switch
          label="Amplitude scale"
          choices={SCALINGS}
          value={scaling}
          onChange={(value) => changeDisplay({ scaling: value })}
        />
      )}
    </>
  );
}

function MeasureTools({ axis }: { axis: Axis }) {
  const cursors = useView((view) => view.cursors);
  const canListen = useLibrary(({ recordings }) => hasEvenSamples(recordings));
  return (
    <>
      <Button
        aria-pressed={cursors !== undefined}
        title="Two cursors, and the figures between them (A, B)"
        onClick={toggleMeasuring}
      >
        <Icon name="measure" /> Cursors
      </Button>
      <Button
        title="Mark the span between the cursors, or else the middle of the window (X)"
        onClick={() => addMarker(cursorSpan() ? 'span' : 'moment')}
      >
        <Icon name="marker" /> Mark
      </Button>
      {canListen && <ListenControl axis={axis} />}
      <span className="tool-rule" />
    </>
  );
}
