import { startAlarms } from '../../features/alarms/start';
import { followSuccessors } from '../../features/follow/successors';
import { keepArrivals } from '../../core/campaign/arrivals';
import { keepEventLists } from '../../core/events/lists';
import { keepPicks } from '../../core/events/picks';
import { keepSensors } from '../../core/campaign/sensors';
import { keepSheet } from '../../core/campaign/sheet';
import { keepStationLists } from '../../core/campaign/stationLists';
import { keepSoundings } from '../../core/campaign/soundings';
import { keepCampaign } from '../../core/campaign/store';
import { keepJudging } from '../../core/campaign/verdicts';
import { openLinkedData } from '../../features/hosted/opening';
import { startLibrary } from '../../core/library/store';
import { startLinks } from '../../features/link/address';
import { keepMarkers } from '../../features/markers/store';
import { startOffline } from '../../features/offline/store';
import { startRecents } from '../../features/recent/store';
import { VIEWS } from '../views';
import { setViews } from '../../core/routing/views';
import { USER_FILES } from '../userFiles';
import { setUserFiles } from '../../core/opening/userFiles';
import { handleKey } from '../keys';
import { keepEquations } from '../../core/view/equations';
import { keepDrafts } from '../../core/layout/keepDrafts';
import { reportFocus } from '../../core/view/focus';
import { followMainChannels } from '../../core/view/lanes';

/** Starts the workers, brings back what was stored, and sets the stores to follow each other. */
export function startPage(): void {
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
}
