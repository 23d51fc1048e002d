import { memo, useRef, useState } from 'react';
import { type CampaignRow, stationOf } from '../../../model/campaign';
import { minuteText, secondText } from '../../../model/campaignText';
import { sumOf } from '../../../model/collections';
import { plainDuration, SECOND_US, type Span, unite } from '../../../model/time';
import { GradeMark } from '../../core/campaign/GradeMark';
import { timeTicks } from '../../../export/drawing/timeTicks';
import { Switch } from '../../widgets/Switch';
import { useSize } from '../../widgets/useSize';
import { useInSight } from './CampaignTable';
import type { Entry } from '../../core/campaign/store';

/** Room at either end, as a share of what is shown. */
const ROOM = { all: 0.02, chosen: 0.25 };
const HALF_LABEL_PX = 34;
/** Ticks can stand closer than under the traces, since the labels are smaller. */
const TICK_DENSITY = 1.25;

/** How long two recordings overlap in time. */
function overlapOf(a: CampaignRow, b: CampaignRow): number {
  return sumOf(a.coverage, (one) =>
    sumOf(b.coverage, (other) => Math.max(0, Math.min(one.end, other.end) - Math.max(one.start, other.start))),
  );
}

function placed(shown: Span, { start, end }: Span) {
  const percent = (time: number) =>
    Math.max(-1, Math.min(101, (100 * (time - shown.start)) / (shown.end - shown.start)));
  return { left: `${percent(start)}%`, width: `${percent(end) - percent(start)}%` };
}

interface Props {
  entries: readonly Entry[];
  chosen: Entry;
  onChoose: (key: string) => void;
}

export function Timeline({ entries, chosen, onChoose }: Props) {
  const axis = useRef<HTMLDivElement>(null);
  const { width } = useSize(axis);
  const [range, setRange] = useState<keyof typeof ROOM>('all');
  const all = entries.reduce<Span | undefined>((span, { row }) => unite(span, row.span), undefined);
  const { start = 0, end = 0 } = (range === 'chosen' ? chosen.row.span : undefined) ?? all ?? {};
  const room = Math.max(SECOND_US, (end - start) * ROOM[range]);
  const shown = { start: start - room, end: end + room };
  const margin = (HALF_LABEL_PX / width) * (shown.end - shown.start);
  const ticks = all ? timeTicks(shown, width * TICK_DENSITY, 'time') : [];
  const at = (time: number) => ({ left: placed(shown, { start: time, end: time }).left });
  return (
    <section className="timeline" aria-label="Timeline">
      <header className="tools">
        <h2>Timeline</h2>
        <span className="muted">{all && `${minuteText(start)} to ${minuteText(end)} UTC`}</span>
        <span className="spacer" />
        <Switch
          label="Time shown"
          choices={[
            { value: 'all', label: 'All' },
            { value: 'chosen', label: 'Chosen', title: 'Around the chosen recording' },
          ]}
          value={range}
          onChange={setRange}
        />
      </header>
      <div className="scroller" tabIndex={0} role="group" aria-label="Coverage">
        <div className="timeline-row timeline-axis">
          <span />
          <div ref={axis}>
            {ticks
              .filter(({ time }) => time > shown.start + margin && time < shown.end - margin)
              .map(({ time, label }) => (
                <span key={time} style={at(time)}>
                  {label}
                </span>
              ))}
          </div>
          <span title="How long it and the chosen recording both have samples">Overlap</span>
        </div>
        <div className="timeline-body">
          <div className="timeline-row timeline-grid" aria-hidden="true">
            <span />
            <div>
              {chosen.row.span && <b style={placed(shown, chosen.row.span)} />}
              {ticks.map(({ time }) => (
                <i key={time} style={at(time)} />
              ))}
            </div>
          </div>
          <ul>
            {entries.map((entry) => (
              <Bar key={entry.key} entry={entry} chosen={chosen} onChoose={onChoose} {...shown} />
            ))}
          </ul>
        </div>
      </div>
    </section>
  );
}

const Bar = memo(function Bar({ entry, chosen, onChoose, ...shown }: Omit<Props, 'entries'> & Span & { entry: Entry }) {
  const { key, row } = entry;
  const isChosen = entry === chosen;
  const element = useInSight<HTMLLIElement>(isChosen);
  const overlap = isChosen ? 0 : overlapOf(row, chosen.row);
  const when = row.span && `${secondText(row.span.start)} to ${secondText(row.span.end)} UTC`;
  return (
    <li ref={element} className="timeline-row" aria-current={isChosen} title={when} onClick={() => onChoose(key)}>
      <span>
        <GradeMark of={row} /> {stationOf(row)}
      </span>
      <div className={row.provisional ? 'estimated' : undefined}>
        {!row.span && <span className="muted">no time in UTC</span>}
        {row.coverage.map((span, i) => (
          <i key={i} style={placed(shown, span)} />
        ))}
      </div>
      <span>{isChosen ? 'chosen' : overlap > 0 ? plainDuration(overlap) : 'none'}</span>
    </li>
  );
});
