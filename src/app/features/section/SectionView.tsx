import { useEffect, useMemo, useRef } from 'react';
import type { SectionFigure } from '../../../export/section/figure';
import { captionOf, eventName, originText } from '../../../export/section/wording';
import type { SeismicEvent } from '../../../model/event';
import { counted } from '../../../model/wording';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import { hideNotice } from '../../core/base/notices';
import { useArrivals, useStationComparison } from '../../core/campaign/arrivals';
import { pickEventLists } from '../../core/events/files';
import { useEvents } from '../../core/events/lists';
import {
  sectionRequest,
  settingsInUse,
  useOpenStations,
  useSectionSettings,
  useShownEvent,
} from '../../core/events/shown';
import { typeEvent } from '../../core/events/typing';
import { Button } from '../../widgets/Button';
import { Progress } from '../../widgets/Progress';
import { useSize } from '../../widgets/useSize';
import { EventDialog } from './EventDialog';
import { SectionPlot } from './SectionPlot';
import { StationBar } from './StationBar';
import './section.css';

/** The columns that are asked for go in steps, so that resizing the window seldom reads again. */
const COLUMN_STEP = 200;

export function SectionView() {
  const event = useShownEvent();
  useEffect(hideNotice, []);
  return (
    <>
      {event ? <EventSection event={event} /> : <NoEvent />}
      <EventDialog />
    </>
  );
}

function NoEvent() {
  const count = useEvents(({ events }) => events.length);
  return (
    <div className="placeholder">
      <p>
        {count > 0 && `Of ${counted(count, 'event')} kept, none lies in the time of what is open. `}
        Drop a list of earthquakes here: the USGS's CSV, FDSN text or QuakeML.
      </p>
      <div className="tools">
        <Button onClick={pickEventLists}>Load a list…</Button>
        <Button onClick={() => typeEvent()}>Type a time and place…</Button>
      </div>
    </div>
  );
}

function EventSection({ event }: { event: SeismicEvent }) {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  // After a click on the view's button, the arrows would go on to the next view.
  useEffect(() => {
    if (document.activeElement?.matches('[type=radio]:not(:focus-visible)')) frame.current?.focus();
  }, []);
  useSectionSettings();
  const { skewed } = useOpenStations();
  const { scale, spacing, gain, window, part, reduction } = settingsInUse();
  const columns = Math.max(1, Math.round((size.width * devicePixelRatio) / COLUMN_STEP)) * COLUMN_STEP;
  const work = useAnalysis('section', [sectionRequest(event, columns)]);
  const { result: section, problem } = work.answers[0] ?? {};
  const { arrivals, problem: pickProblem } = useArrivals(event);
  const findings = useStationComparison().comparison?.findings;
  // While it zooms, the last traces move with the axis. Those of another event or reduction stay as they were.
  const isOther = section !== undefined && (section.event.id !== event.id || section.reduction !== reduction);
  const figure = useMemo(
    (): SectionFigure | undefined =>
      section && {
        section,
        look: { scale, spacing, gain, ...(!isOther && { window, part }) },
        arrivals: section.event.id === arrivals?.event.id ? arrivals : undefined,
        findings,
        skewed,
      },
    [section, scale, spacing, gain, window, part, isOther, arrivals, findings, skewed],
  );
  const caption = figure && captionOf(figure).join(' ');
  return (
    <div className="section column" aria-busy={work.state === 'working' || work.stale || !(arrivals || pickProblem)}>
      <header className="section-title row">
        <h2>{eventName(event)}</h2>
        <span className="muted">{originText(event)}</span>
        <span className="spacer" />
        {work.answers[0]?.unscanned && <span className="tag warning">still scanning</span>}
        <Progress label="Share of the stations read" of={work} />
      </header>
      <div
        ref={frame}
        className="section-plot"
        role="group"
        aria-label={`Section of ${counted(section?.traces.length ?? 0, 'station')}. Up and down choose one, and comma and full stop move its pick.`}
        tabIndex={0}
      >
        {figure && size.width > 0 ? (
          <SectionPlot figure={figure} size={size} isStale={work.stale} />
        ) : (
          <p className={problem ? 'placeholder' : 'placeholder late'}>{problem ?? 'Reading the stations…'}</p>
        )}
      </div>
      <p className="section-caption muted">{caption}</p>
      <StationBar arrivals={arrivals} problem={pickProblem} />
    </div>
  );
}
