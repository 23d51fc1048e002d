import { type ChannelRef, refKey } from '../../../model/channel';
import { useLatestValue } from '../../core/alarms/useLatestValue';
import { showTab } from '../../core/routing/panel';
import { StationText, useStationLabel, withStation } from '../../core/view/Station';
import type { TileProps } from '../../plot/lanes/slots';
import { TileHeader } from '../../plot/lanes/TilePlot';
import { MenuItem } from '../../widgets/Menu';
import { SeverityMark } from '../../widgets/SeverityMark';
import './values.css';

const HEADING = { title: 'Values', about: [] };

/** The latest value of each channel, and whether it keeps its limits. */
export function ValuesTile({ model, height }: TileProps) {
  return (
    <>
      <TileHeader model={model} plot={HEADING} />
      <ul className="scroller values-tile" aria-label="Values" tabIndex={0} style={{ height }}>
        {model.lane.channels.map((ref) => (
          <Value key={refKey(ref)} of={ref} namesStation={model.station === undefined} />
        ))}
      </ul>
    </>
  );
}

function Value({ of: ref, namesStation }: { of: ChannelRef; namesStation: boolean }) {
  const { label, text, hasValue, unit, limits, fault, old } = useLatestValue(ref);
  const station = useStationLabel(ref.recording);
  const name = withStation(station, ref.channel);
  const { min, max } = limits;
  const about = [name, min !== undefined && `low limit ${min}`, max !== undefined && `high limit ${max}`, old?.detail];
  return (
    <li aria-label={name} title={about.filter(Boolean).join(', ')} data-fault={Boolean(fault)} data-old={Boolean(old)}>
      <span className="ellipsis">
        {namesStation && <StationText name={station} />}
        {label}
      </span>
      {(fault ?? old) && (
        <span className="value-state">
          <SeverityMark severity={fault ? 'error' : 'warning'} /> {[fault, old?.word].filter(Boolean).join(', ')}
        </span>
      )}
      <output aria-live="off">
        {hasValue && <strong>{text}</strong>} <span className="muted">{hasValue ? unit : text}</span>
      </output>
    </li>
  );
}

export function ValuesOptions() {
  return (
    <MenuItem onClick={() => showTab('values')} hint="8">
      Set limits…
    </MenuItem>
  );
}
