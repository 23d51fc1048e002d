// First, so that it runs before uPlot loads.
import './shell/start/locale';
import './shell/theme.css';
import './widgets/widgets.css';
import './shell/shell.css';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { startAlarms } from './features/alarms/start';
import { followSuccessors } from './features/follow/successors';
import { keepArrivals } from './core/campaign/arrivals';
import { keepEventLists } from './core/events/lists';
import { keepPicks } from './core/events/picks';
import { keepSensors } from './core/campaign/sensors';
import { keepSheet } from './core/campaign/sheet';
import { keepStationLists } from './core/campaign/stationLists';
import { keepSoundings } from './core/campaign/soundings';
import { keepCampaign } from './core/campaign/store';
import { keepJudging } from './core/campaign/verdicts';
import { openLinkedData } from './features/hosted/opening';
import { startLibrary } from './core/library/store';
import { startLinks } from './features/link/address';
import { keepMarkers } from './features/markers/store';
import { startOffline } from './features/offline/store';
import { startRecents } from './features/recent/store';
import { VIEWS } from './shell/views';
import { setViews } from './core/routing/views';
import { USER_FILES } from './shell/userFiles';
import { setUserFiles } from './core/opening/userFiles';
import { handleKey } from './shell/keys';
import { keepEquations } from './core/view/equations';
import { keepDrafts } from './core/layout/keepDrafts';
import { reportFocus } from './core/view/focus';
import { followMainChannels } from './core/view/lanes';
import { Boundary } from './widgets/Boundary';

setViews(VIEWS);
setUserFiles(USER_FILES);
startLibrary();
followSuccessors();
followMainChannels();
reportFocus();
keepEquations();
keepSensors();
keepSheet();
keepStationLists();
keepCampaign();
keepJudging();
startAlarms();
keepSoundings();
keepEventLists();
keepPicks();
keepArrivals();
keepDrafts();
startLinks();
startOffline();
startRecents();
keepMarkers();
openLinkedData();
addEventListener('keydown', handleKey);
// A canvas does not ask for a font, and would draw its first labels in another.
void document.fonts.load('11px "Tracedrop Inter"');

const root = createRoot(document.getElementById('root')!);
// A drop that came before the first render would be lost.
flushSync(() =>
  root.render(
    <Boundary what="The page">
      <App />
    </Boundary>,
  ),
);
