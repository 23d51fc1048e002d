import { type ClipboardEvent, type KeyboardEvent, memo } from 'react';
import { builtInSensorsFor } from '../../../../io/typed/stationValues';
import { factsInFiles, sensorOf, sheetText } from '../../../../model/campaignSheet';
import { minuteText } from '../../../../model/campaignText';
import { NO_SENSOR, SHEET_SENSORS, type StationField } from '../../../../model/station';
import { choicesInForce } from '../../../../health/campaignSensors';
import { GradeMark } from '../../../core/campaign/GradeMark';
import { isSensor, takesValue } from '../../../core/campaign/sheet';
import type { Entry } from '../../../core/campaign/store';
import { useSheetCell } from '../../../core/campaign/useSheetCell';
import { findRecording, useLibrary } from '../../../core/library/store';
import { TextInput } from '../../../widgets/inputs';
import { SeverityMark } from '../../../widgets/SeverityMark';
import { fillColumn, paste } from './editing';
import { doubtOf, rivalsOf } from './hints';

export const TITLES = {
  network: 'Network',
  station: 'Station',
  position: 'Position',
  elevationM: 'Elevation (m)',
  seismometer: 'Seismometer',
  hydrophone: 'Hydrophone',
  skew: 'Skew',
} satisfies Partial<Record<StationField, string>>;

export type SheetColumn = keyof typeof TITLES;

interface Props {
  entries: readonly Entry[];
  chosen: Entry;
  onFocus: (key: string, column?: SheetColumn) => void;
}

/** The inputs of the column that an input is in. */
function columnOf(input: HTMLInputElement): HTMLInputElement[] {
  return [...input.closest('table')!.querySelectorAll<HTMLInputElement>(`input[name="${input.name}"]`)];
}

export function SheetTable({ entries, chosen, onFocus }: Props) {
  const recordings = useLibrary((library) => library.recordings);
  const rows = entries.map(({ row }) => row);
  const columns = (Object.keys(TITLES) as SheetColumn[]).filter((column) =>
    rows.some((row) => takesValue(row, column)),
  );
  const hasSerials = rows.some(({ serial }) => serial);

  const onKeyDown = (event: KeyboardEvent) => {
    const { target, key, shiftKey, ctrlKey, metaKey } = event;
    if (!(target instanceof HTMLInputElement)) return;
    // Where there are suggestions, the arrows belong to those.
    const step = key === 'Enter' ? (shiftKey ? -1 : 1) : target.list ? undefined : { ArrowUp: -1, ArrowDown: 1 }[key];
    if (step === undefined) return;
    event.preventDefault();
    if (key === 'Enter' && (ctrlKey || metaKey)) return fillColumn(entries, target.name as SheetColumn, target.value);
    const inputs = columnOf(target);
    const next = inputs[inputs.indexOf(target) + step];
    next?.focus();
    next?.select();
  };
  const onPaste = (event: ClipboardEvent) => {
    const { target, clipboardData } = event;
    if (!(target instanceof HTMLInputElement)) return;
    const below = entries.slice(target.closest('tr')!.sectionRowIndex);
    if (!paste(clipboardData.getData('text/plain'), below, columns.slice(columns.indexOf(target.name as SheetColumn))))
      return;
    event.preventDefault();
    // That ends what was being typed there.
    target.blur();
    target.focus();
  };

  return (
    <div className="scroller sheet-table" onKeyDown={onKeyDown} onPaste={onPaste}>
      <table aria-label="Station sheet">
        <thead>
          <tr>
            <th data-column="name">Recording</th>
            {hasSerials && <th data-column="serial">Serial</th>}
            <th data-column="start">Start (UTC)</th>
            {columns.map((column) => (
              <th key={column} data-column={column}>
                {TITLES[column]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => {
            const { key, row, openId } = entry;
            const [open, inFiles] = [findRecording(openId, recordings), factsInFiles(row)];
            const forAll = choicesInForce(row, rows);
            return (
              <tr key={key} aria-current={entry === chosen} onClick={() => onFocus(key)}>
                <th scope="row" title={`${row.name}, ${row.formatTitle}`}>
                  <GradeMark of={row} /> {row.name}
                </th>
                {hasSerials && <td title={row.serial}>{row.serial}</td>}
                <td>{minuteText(row.span?.start)}</td>
                {columns.map((column) => (
                  <td key={column}>
                    {takesValue(row, column) && (
                      <Cell
                        entry={entry}
                        column={column}
                        fallback={isSensor(column) ? sensorOf(row, column, forAll) : sheetText(column, inFiles[column])}
                        doubt={
                          rivalsOf(row, column).length > 0
                            ? 'Another value was also given.'
                            : doubtOf(row, column, rows, open)
                        }
                        onFocus={onFocus}
                      />
                    )}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      {SHEET_SENSORS.map((column) => (
        <datalist key={column} id={`sheet-${column}`}>
          {builtInSensorsFor(column).map(({ name, title }) => (
            <option key={name} value={name} label={title} />
          ))}
          <option value={NO_SENSOR} />
        </datalist>
      ))}
    </div>
  );
}

interface CellProps extends Pick<Props, 'onFocus'> {
  entry: Entry;
  column: SheetColumn;
  /** What holds while it is empty. */
  fallback?: string;
  doubt?: string;
}

const Cell = memo(function Cell({ entry, column, fallback, doubt, onFocus }: CellProps) {
  const { input, problem } = useSheetCell(entry, column);
  return (
    <>
      <TextInput
        {...input}
        name={column}
        aria-label={`${TITLES[column]} of ${entry.row.name}`}
        title={problem ?? doubt}
        placeholder={fallback}
        list={isSensor(column) ? `sheet-${column}` : undefined}
        onFocus={() => onFocus(entry.key, column)}
      />
      {(problem ?? doubt) && <SeverityMark severity={problem ? 'error' : 'warning'} />}
    </>
  );
});
