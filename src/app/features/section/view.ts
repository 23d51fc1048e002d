import { sectionPicture } from '../../../export/section/picture';
import { sectionStations } from '../../../model/section';
import { isoTime } from '../../../model/time';
import { sectionNow } from '../../core/campaign/sectionFigure';
import { useEvents } from '../../core/events/lists';
import {
  openStations,
  replaceSection,
  SECTION,
  sectionSchema,
  settingsInUse,
  useSectionSettings,
} from '../../core/events/shown';
import type { Drawing, View, ViewSettings } from '../../core/routing/views';
import { printScale, textWidth } from '../../plot/pictures/sheet';
import { sizedPen } from '../../widgets/sizedPen';
import { EventPane } from './EventPane';
import { SECTION_KEYS } from './keys';
import { SectionTools } from './SectionTools';
import { SectionView } from './SectionView';

const PICTURE_COLUMNS = 2000;

const settings: ViewSettings = {
  schema: sectionSchema,
  store: {
    getState: () => useSectionSettings.getState(),
    setState: replaceSection,
    subscribe: (listener) => [useSectionSettings.subscribe(listener), useEvents.subscribe(listener)],
  },
  inUse: settingsInUse,
  zoom: ['window', 'part', 'gain'],
  linkOnly: ['event', 'window', 'part'],
};

async function prepare(): Promise<Drawing> {
  const made = await sectionNow(PICTURE_COLUMNS);
  return (canvas) => {
    if (!made) return false;
    const { size, draw } = sectionPicture({ textWidth }, made.figure);
    draw(sizedPen(canvas, size, printScale(size.width)));
    return true;
  };
}

export const sectionView: View = {
  id: SECTION,
  title: 'Section',
  about: 'An earthquake on every station, by distance',
  key: 'h',
  Component: SectionView,
  Tools: SectionTools,
  Aside: EventPane,
  keys: SECTION_KEYS,
  // One station makes no section, but shows when an event's waves are due.
  suits(open) {
    const hasEvent = useEvents.getState().events.length > 0 || useSectionSettings.getState().event;
    return openStations(open).stations.length > (hasEvent ? 0 : 1);
  },
  takes: (opened) => sectionStations(opened).length > 0,
  settings,
  picture: {
    name: 'section',
    get subject() {
      const { event } = settingsInUse();
      return event && isoTime(event.time).slice(0, 19).replaceAll(':', '');
    },
    prepare,
  },
};
