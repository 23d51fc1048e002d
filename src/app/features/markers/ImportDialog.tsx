import { type FormEvent, useMemo, useState } from 'react';
import type { Column } from '../../../io/typed/columns';
import { type DateOrder, parseOffset } from '../../../io/typed/time';
import { holdsTimes } from '../../../io/typed/timeColumns';
import { plainMoment } from '../../../model/time';
import { counted, plainCount } from '../../../model/wording';
import { announce } from '../../core/base/outcomes';
import { Dialog } from '../../widgets/Dialog';
import { ColumnRoles } from '../../core/controls/ColumnRoles';
import { FieldProblem } from '../../core/controls/NumberField';
import { Remark } from '../../widgets/SeverityMark';
import { choicesOf, Switch } from '../../widgets/Switch';
import { Button, LinkButton } from '../../widgets/Button';
import { TableHead } from '../../widgets/TableHead';
import { TextInput } from '../../widgets/inputs';
import { addMarkers, badLinesText, endReview, type Import, review, useImports } from './importing';
import { MAX_MARKERS, type MarkerRow, readMarkers } from './markerCsv';
import { type Role, titleOf } from './reading';

const SHOWN_ROWS = 3;
const ROLES: Record<Role, string> = {
  start: 'Time',
  end: 'End',
  note: 'Note',
  magnitude: 'Magnitude',
  recording: 'Recording',
  unused: 'Left out',
};
const ORDERS = choicesOf<DateOrder>({ day: 'Day first', month: 'Month first' });
const DATE_WITH_ORDER = /^\D{0,11}\d\d?[-/]\d\d?[-/]/;

export function ImportDialog() {
  const first = useImports(({ waiting }) => waiting[0]);
  return first ? <Review key={first.key} one={first} /> : null;
}

/** Leads back to how the last list was read. */
export function LastImport() {
  const last = useImports((imports) => imports.last);
  return last ? (
    <p className="marker-note">
      <LinkButton onClick={() => review(last)}>Change how {last.name} was read…</LinkButton>
    </p>
  ) : null;
}

function Review({ one }: { one: Import }) {
  const { list, doubts } = one.file;
  const [reading, setReading] = useState(one.file.reading);
  const read = useMemo(() => readMarkers(list, reading), [list, reading]);
  const hasOrder = list.columns.some(
    ({ index, sample }) =>
      ['start', 'end'].includes(reading.roles[index]!) && sample.some((cell) => DATE_WITH_ORDER.test(cell)),
  );
  const zoneProblem = parseOffset(reading.zone) === undefined ? 'Type UTC, or an offset such as +02:00.' : undefined;
  const tooMany = read.rows.length > MAX_MARKERS;

  const setRole = (column: Column, role: Role) => {
    // A time has one date and one time of day, so a second takes the place of the first.
    const givesWay = (other: Column) => role !== 'note' && holdsTimes(other) && other.kind === column.kind;
    const roles = reading.roles.map((old, i) =>
      i === column.index ? role : old === role && givesWay(list.columns[i]!) ? 'unused' : old,
    );
    setReading({ ...reading, roles });
  };
  const submit = (event: FormEvent) => {
    event.preventDefault();
    endReview(one);
    announce([addMarkers(one, { ...read, list, reading, doubts: [] })]);
  };

  return (
    <Dialog title={`Markers from ${one.name}`} className="stacked list-import" onClose={() => endReview(one)}>
      <form onSubmit={submit}>
        {doubts.map((doubt) => (
          <Remark key={doubt} severity="warning" text={doubt} />
        ))}
        <ColumnRoles columns={list.columns} titleOf={titleOf} names={ROLES} roles={reading.roles} onChange={setRole} />
        <div className="import-choices">
          {hasOrder && (
            <Switch
              label="Dates"
              choices={ORDERS}
              value={reading.order}
              onChange={(order) => setReading({ ...reading, order })}
            />
          )}
          <label className="field">
            Times without a zone are in
            <TextInput
              aria-invalid={zoneProblem !== undefined}
              value={reading.zone}
              onChange={(typed) => setReading({ ...reading, zone: typed })}
            />
          </label>
          <FieldProblem problem={zoneProblem} />
        </div>
        <Preview rows={zoneProblem ? [] : read.rows} />
        <div className="dialog-foot">
          <p role="status">{tooMany ? `One file may have ${plainCount(MAX_MARKERS)} markers.` : badLinesText(read)}</p>
          <Button onClick={() => endReview(one)}>Cancel</Button>
          <button type="submit" className="primary" disabled={read.rows.length === 0 || tooMany || !!zoneProblem}>
            Import {counted(read.rows.length, 'marker')}
          </button>
        </div>
      </form>
    </Dialog>
  );
}

function Preview({ rows }: { rows: readonly MarkerRow[] }) {
  return (
    <table className="small-table" aria-label="The first markers">
      <TableHead titles={['Time, UTC', 'End', 'Note']} />
      <tbody>
        {rows.slice(0, SHOWN_ROWS).map(({ start, end, axis, note }, i) => (
          <tr key={i}>
            <td>{plainMoment(start, axis)}</td>
            <td>{end > start && plainMoment(end, axis)}</td>
            <td>{note}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
