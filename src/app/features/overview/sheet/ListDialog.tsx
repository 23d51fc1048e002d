import { type FormEvent, useMemo, useState } from 'react';
import { STATION_ROLES, type StationRole } from '../../../../io/typed/stationColumns';
import { readStationList } from '../../../../io/typed/stationList';
import type { LengthUnit, SkewUnit } from '../../../../io/typed/stationValues';
import type { DateOrder } from '../../../../io/typed/time';
import { sheetText } from '../../../../model/campaignSheet';
import { listRowText } from '../../../../model/stationList';
import { counted } from '../../../../model/wording';
import { ColumnRoles } from '../../../core/controls/ColumnRoles';
import { Button } from '../../../widgets/Button';
import { Dialog } from '../../../widgets/Dialog';
import { Remark } from '../../../widgets/SeverityMark';
import { choicesOf, Switch } from '../../../widgets/Switch';
import { TableHead } from '../../../widgets/TableHead';
import { importAs, type ListImport, reviewList, useListImport } from './importing';

const SHOWN_ROWS = 3;
const UNITS = choicesOf<LengthUnit>({ m: 'Metres', km: 'Kilometres', ft: 'Feet' });
const SKEW_UNITS = choicesOf<SkewUnit | ''>({ '': 'Skew in its cell’s unit', s: 's', ms: 'ms', µs: 'µs' });
const ORDERS = choicesOf<DateOrder>({ day: 'Day first', month: 'Month first' });

export function StationListDialog() {
  const one = useListImport(({ reviewed }) => reviewed);
  return one ? <Review key={one.list.name} one={one} /> : null;
}

function Review({ one }: { one: ListImport }) {
  const { list } = one;
  const [reading, setReading] = useState(one.reading);
  const { rows, problems } = useMemo(() => readStationList(list, reading), [list, reading]);
  const has = (...roles: StationRole[]) => roles.some((role) => reading.roles.includes(role));
  const submit = (event: FormEvent) => {
    event.preventDefault();
    importAs(one, reading);
  };
  return (
    <Dialog title={`Stations from ${list.name}`} className="stacked list-import" onClose={() => reviewList(undefined)}>
      <form onSubmit={submit}>
        {list.guesses.map((guess) => (
          <Remark key={guess} severity="warning" text={guess} />
        ))}
        <ColumnRoles
          columns={list.table.columns}
          titleOf={({ heading, index }) => heading || `Column ${index + 1}`}
          names={STATION_ROLES}
          roles={reading.roles}
          onChange={({ index }, role) => setReading({ ...reading, roles: reading.roles.with(index, role) })}
        />
        <div className="import-choices">
          {has('elevation', 'depth') && (
            <Switch
              label="Unit of height"
              choices={UNITS}
              value={reading.unit}
              onChange={(unit) => setReading({ ...reading, unit })}
            />
          )}
          {has('skew') && (
            <Switch
              label="Unit of the skew"
              choices={SKEW_UNITS}
              value={reading.skewUnit ?? ''}
              onChange={(unit) => setReading({ ...reading, skewUnit: unit || undefined })}
            />
          )}
          {has('start', 'end', 'skewTime') && (
            <Switch
              label="Dates"
              choices={ORDERS}
              value={reading.order}
              onChange={(order) => setReading({ ...reading, order })}
            />
          )}
        </div>
        <table className="small-table" aria-label="The first stations">
          <TableHead titles={['Station', 'Position', 'Elevation (m)']} />
          <tbody>
            {rows.slice(0, SHOWN_ROWS).map((row) => (
              <tr key={row.line}>
                <td>{listRowText(row)}</td>
                <td>{sheetText('position', row.facts.position)}</td>
                <td>{row.facts.elevationM}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <div className="dialog-foot">
          <p role="status">{problems[0]}</p>
          <Button onClick={() => reviewList(undefined)}>Cancel</Button>
          <button type="submit" className="primary" disabled={rows.length === 0}>
            Load {counted(rows.length, 'row')}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
