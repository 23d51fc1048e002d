import { hasEvenSamples } from '../../model/spectrum';
import { useCurrentView } from '../core/routing/currentView';
import { TRACES } from '../core/routing/views';
import { anyFilter, switchClock } from '../core/view/filters';
import { ViewSwitch } from './ViewSwitch';
import { ExportButton } from '../features/export/ExportButton';
import { FilterMenu } from '../features/filter/FilterMenu';
import { askForAddress } from '../features/hosted/store';
import { RecentItems } from '../features/recent/Recents';
import { MenuItem } from '../widgets/Menu';
import { OpenMenu } from '../features/opening/OpenMenu';
import { useLibrary } from '../core/library/store';
import { ShareButton } from '../features/link/ShareButton';
import { useFrame } from '../core/view/frame';
import { changeDisplay, useView } from '../core/view/store';
import { Icon, IconButton } from '../widgets/Icon';
import { Switch } from '../widgets/Switch';
import { showDialog } from '../core/base/notices';
import { toggleTheme } from '../core/base/settings';
import { unitChoices } from '../core/view/unitChoices';
import { WindowTools } from './WindowTools';

export function Toolbar() {
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  const canFilter = useLibrary(({ recordings }) => hasEvenSamples(recordings));
  const isFiltered = useView(anyFilter);
  const view = useCurrentView();
  const showsWindow = isOpen && !view.fillsPage;
  const showsTraces = isOpen && view.id === TRACES;
  return (
    <header className="toolbar">
      <div className="toolbar-row row">
        <h1>
          <Icon name="plot" /> Tracedrop
        </h1>
        <OpenMenu>
          <MenuItem onClick={askForAddress}>A web address…</MenuItem>
          <MenuItem onClick={() => showDialog('scanCache')}>Remembered scans…</MenuItem>
          <RecentItems />
        </OpenMenu>
        <ViewSwitch />
        {showsTraces && (canFilter || isFiltered) ? <FilterMenu /> : <span className="spacer" />}
        {showsWindow && !view.Aside && <UnitsAndClock hasUnits={!view.Tools && !view.ownUnits} />}
        <ExportButton />
        {isOpen && <ShareButton />}
        <span className="tool-group">
          <IconButton icon="theme" label="Light or dark" hint="T" onClick={toggleTheme} />
          <IconButton icon="help" label="Keys and gestures" hint="?" onClick={() => showDialog('keys')} />
        </span>
      </div>
      {showsWindow && <WindowTools showsTraces={showsTraces} Tools={view.Tools} />}
    </header>
  );
}

function UnitsAndClock({ hasUnits }: { hasUnits: boolean }) {
  const frame = useFrame();
  const { lanes, units, clock } = useView();
  const choices = unitChoices(lanes, frame.recordings);
  const [lead] = frame.recordings;
  const countsFrames = lead?.axis === 'frames';
  const clocksDiffer = frame.recordings.some(({ correction }) => correction.length > 0);
  return (
    <>
      {hasUnits && choices.length > 1 && (
        <Switch
          label="Units"
          choices={choices}
          value={choices.some(({ value }) => value === units) ? units : 'physical'}
          onChange={(value) => changeDisplay({ units: value })}
        />
      )}
      {(clocksDiffer || (clock === 'instrument' && !countsFrames)) && (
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
