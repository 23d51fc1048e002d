import { isEventList } from '../../io/typed/eventTable';
import { isStationList } from '../../io/typed/stationColumns';
import { loadThresholdsText } from '../core/campaign/thresholds';
import { EVENT_FILE_ENDINGS, loadEventText } from '../core/events/files';
import type { UserFileKind } from '../core/opening/userFiles';
import { loadLayoutText } from '../features/layouts/LayoutMenu';
import { isMarkerList, loadMarkerText } from '../features/markers/importing';
import { loadCampaignText } from '../features/overview/merging';
import { loadStationText } from '../features/overview/sheet/importing';

const savedJson = (content: RegExp) => ({ ending: /\.(json|txt)$/i, recognises: (head: string) => content.test(head) });

/** The dropped files that are no recordings, and who loads each. The first line that recognises a file takes it. */
export const USER_FILES: UserFileKind[] = [
  { ...savedJson(/"tracedrop"\s*:\s*"campaign"/), name: /^campaign.*\.json$/i, load: loadCampaignText },
  { ...savedJson(/"tracedrop-layout"/), name: /layout.*\.json$/i, load: loadLayoutText },
  { ...savedJson(/"tracedrop"\s*:\s*"thresholds"/), name: /thresholds.*\.json$/i, load: loadThresholdsText },
  {
    ending: new RegExp(`\\.(${EVENT_FILE_ENDINGS.join('|')})$`, 'i'),
    recognises: isEventList,
    name: /\.(quakeml|qml)$/i,
    inFolders: true,
    load: loadEventText,
  },
  {
    ending: /\.([ct]sv|txt)$/i,
    recognises: isStationList,
    name: /^(?!.*marker).*stations.*\.[ct]sv$/i,
    inFolders: true,
    load: loadStationText,
  },
  // Loggers write .txt files too.
  { ending: /\.txt$/i, recognises: isMarkerList, name: /\.[ct]sv$/i, load: loadMarkerText },
];
