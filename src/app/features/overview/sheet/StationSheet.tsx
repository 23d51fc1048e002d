import { useCallback, useMemo, useState } from 'react';
import { cruiseOf, sheetText } from '../../../../model/campaignSheet';
import type { StationField } from '../../../../model/station';
import { listRowsText, listRowText } from '../../../../model/stationList';
import { compareNames, counted } from '../../../../model/wording';
import { saveStationSheet } from '../../../core/campaign/saving';
import { cellProblem, cellText, takesValue, typedInto } from '../../../core/campaign/sheet';
import { forgetWaiting, giveListRow, useStationLists, waitingRows } from '../../../core/campaign/stationLists';
import { type Entry, remarkAll, useCampaign } from '../../../core/campaign/store';
import { useRecording } from '../../../core/library/store';
import { Button, LinkButton } from '../../../widgets/Button';
import { Select, TextInput } from '../../../widgets/inputs';
import { SeverityMark } from '../../../widgets/SeverityMark';
import { fillColumn, sameCruise, settleRival } from './editing';
import { consequenceOf, doubtOf, HINTS, rivalsOf } from './hints';
import { pickStationLists, reviewList, useListImport } from './importing';
import { type SheetColumn, SheetTable, TITLES } from './SheetTable';
import './sheet.css';

const MAX_CRUISE_CHARACTERS = 120;
const MAX_OFFERED = 200;
const SHARED_COLUMNS: SheetColumn[] = ['network', 'elevationM', 'seismometer', 'hydrophone'];

interface Props {
  entries: readonly Entry[];
  chosen: Entry;
  onChoose: (key: string) => void;
}

/** By what the files say, so that no row moves while it is typed in. */
function inSheetOrder(entries: readonly Entry[]): Entry[] {
  const startOf = ({ row }: Entry) => row.span?.start ?? 0;
  return entries.toSorted((a, b) => compareNames(a.row.name, b.row.name) || startOf(a) - startOf(b));
}

export function StationSheet({ entries, chosen, onChoose }: Props) {
  const inOrder = useMemo(() => inSheetOrder(entries), [entries]);
  const [column, setColumn] = useState<SheetColumn>();
  const last = useListImport((imports) => imports.last);
  const onFocus = useCallback(
    (key: string, next?: SheetColumn) => {
      onChoose(key);
      if (next) setColumn(next);
    },
    [onChoose],
  );
  return (
    <section className="station-sheet" aria-label="Station sheet">
      <div className="tools">
        <CruiseField chosen={chosen} entries={entries} />
        <span className="spacer" />
        {last && <LinkButton onClick={() => reviewList(last)}>Change how {last.list.name} was read…</LinkButton>}
        <Button title="CSV or text. StationXML can be dropped on the page." onClick={pickStationLists}>
          Load a list…
        </Button>
        <Button title="As CSV, which --stations reads" onClick={() => saveStationSheet(inOrder)}>
          Save the sheet
        </Button>
      </div>
      <SheetTable entries={inOrder} chosen={chosen} onFocus={onFocus} />
      {column && takesValue(chosen.row, column) ? (
        <CellLine entry={chosen} column={column} entries={inOrder} />
      ) : (
        <p className="sheet-line muted">
          Grey values are the files’ own. Enter moves down, Ctrl Enter fills a column, and cells from a spreadsheet can
          be pasted.
        </p>
      )}
      <WaitingRows chosen={chosen} />
    </section>
  );
}

/** It names all the rows that share the chosen one's cruise. */
function CruiseField({ chosen, entries }: Omit<Props, 'onChoose'>) {
  const [editing, setEditing] = useState<{ text: string; keys: string[] }>();
  const alike = sameCruise(chosen, entries);
  const type = (text: string) => {
    const keys = editing?.keys ?? alike.map(({ key }) => key);
    setEditing({ text, keys });
    remarkAll(
      entries.flatMap(({ key, row }) => (keys.includes(key) ? [[key, typedInto(row, 'cruise', text)] as const] : [])),
    );
  };
  const name = cruiseOf(
    chosen.row,
    entries.map(({ row }) => row),
  );
  return (
    <>
      <label className="field">
        Cruise
        <TextInput
          maxLength={MAX_CRUISE_CHARACTERS}
          value={editing?.text ?? name ?? ''}
          onChange={type}
          onBlur={() => setEditing(undefined)}
        />
      </label>
      {alike.length < entries.length && <span className="muted">for {counted(alike.length, 'row')}</span>}
      <Rivals entries={alike} field="cruise" />
    </>
  );
}

function Rivals<Field extends StationField>({ entries, field }: { entries: readonly Entry[]; field: Field }) {
  const rivals = new Map(entries.flatMap(({ row }) => rivalsOf(row, field)).map((one) => [sheetText(field, one), one]));
  return Array.from(rivals, ([text, rival]) => (
    <span key={text} className="sheet-rival">
      <SeverityMark severity="warning" /> Also given: {text}{' '}
      <LinkButton onClick={() => settleRival(entries, field, rival, true)}>Use it</LinkButton>{' '}
      <LinkButton onClick={() => settleRival(entries, field, rival, false)}>Discard it</LinkButton>
    </span>
  ));
}

/** About the cell that last had the focus. */
function CellLine({ entry, column, entries }: { entry: Entry; column: SheetColumn; entries: readonly Entry[] }) {
  const { row } = entry;
  const problem = cellProblem(row, column);
  const doubt = doubtOf(
    row,
    column,
    entries.map((one) => one.row),
    useRecording(entry.openId),
  );
  const text = cellText(row, column);
  return (
    <p className="sheet-line">
      <b>
        {TITLES[column]} of {row.name}
      </b>
      <span role="status" className={(problem ?? doubt) ? undefined : 'muted'}>
        {problem ?? doubt ?? consequenceOf(row, column) ?? HINTS[column]}
      </span>
      <Rivals entries={[entry]} field={column} />
      {text && !problem && entries.length > 1 && SHARED_COLUMNS.includes(column) && (
        <LinkButton title="Ctrl Enter" onClick={() => fillColumn(entries, column, text)}>
          Use for all rows
        </LinkButton>
      )}
    </p>
  );
}

/** The rows of lists that match no recording. One can be given to the `chosen` recording by hand. */
export function WaitingRows({ chosen }: { chosen?: Entry }) {
  const waiting = waitingRows(
    useStationLists(({ rows }) => rows),
    useCampaign(),
  );
  if (waiting.length === 0) return null;
  const offered = waiting.slice(0, MAX_OFFERED).map((row, i) => ({ value: i, label: listRowText(row) }));
  return (
    <p className="sheet-line">
      <b>{counted(waiting.length, 'row waits', 'rows wait')} for a card</b>
      <span title={listRowsText(waiting, MAX_OFFERED)}>{listRowsText(waiting, 12)}</span>
      {chosen && (
        <Select
          aria-label={`Give a waiting row to ${chosen.row.name}`}
          choices={[{ value: -1, label: `Give one to ${chosen.row.name}…` }, ...offered]}
          value={-1}
          onChange={(at) => giveListRow(chosen, waiting[at]!)}
        />
      )}
      <LinkButton onClick={forgetWaiting}>Remove {waiting.length > 1 ? 'them' : 'it'}</LinkButton>
    </p>
  );
}
