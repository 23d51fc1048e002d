import type { ReportedSection } from '../../../export/reportSection';
import { analyse } from '../analysis/runner';
import { openStations, sectionRequest, settingsInUse, shownEvent } from '../events/shown';
import { arrivalsNow } from './arrivals';

/** The section that the view shows or would show, with every arrival measured. Undefined without an event. */
export async function sectionNow(columns: number): Promise<ReportedSection | undefined> {
  const [event, look] = [shownEvent(), settingsInUse()];
  const { stations, skewed } = openStations();
  if (!event || stations.length === 0) return undefined;
  const section = await analyse('section', sectionRequest(event, columns));
  const { arrivals, comparison } = await arrivalsNow(event);
  return { figure: { section, look, arrivals, findings: comparison?.findings, skewed }, comparison };
}
