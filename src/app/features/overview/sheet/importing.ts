import { create } from 'zustand';
import { type StationReading, stationReadingText } from '../../../../io/typed/stationColumns';
import { parseStationList, readStationList, type StationList } from '../../../../io/typed/stationList';
import { pickFiles } from '../../../core/base/files';
import { announce, type Outcome } from '../../../core/base/outcomes';
import { addList, addSampleList, keepReading, useStationLists } from '../../../core/campaign/stationLists';
import { useLibrary } from '../../../core/library/store';

const MAX_WAIT_MS = 3000;

export interface ListImport {
  list: StationList;
  reading: StationReading;
  /** Takes back what it gave, if it gave anything. */
  undo?: () => string;
}

/** `last` can be read again in another way, and `reviewed` is in the dialog for that. */
export const useListImport = create<{ last?: ListImport; reviewed?: ListImport }>(() => ({}));

export function reviewList(reviewed: ListImport | undefined): void {
  useListImport.setState({ reviewed });
}

function keyOf({ name, table }: StationList): string {
  return JSON.stringify([name, ...table.columns.map(({ heading }) => heading)]);
}

/** Asks only where no row can be read. */
function importList(list: StationList, reading: StationReading, guesses: readonly string[], insists = false): Outcome {
  const { rows, problems } = readStationList(list, reading);
  if (rows.length === 0) {
    reviewList({ list, reading });
    return { text: '' };
  }
  const remedy = guesses.length > 0 ? 'The station sheet, in the Overview, lets you change that.' : '';
  const added = addList(rows, [stationReadingText(list.table, reading), ...guesses, remedy, ...problems], insists);
  const undo = () => {
    if (useListImport.getState().last === last) useListImport.setState({ last: undefined });
    return added.undo!();
  };
  const last = { list, reading, undo: added.undo && undo };
  useListImport.setState({ last });
  return { text: added.text, undo: last.undo };
}

/** Reads a list as the user says, now and whenever it is dropped again. */
export function importAs({ list, reading: before, undo }: ListImport, reading: StationReading): void {
  reviewList(undefined);
  // Other columns may find other recordings. Another unit only changes values, and so leaves later edits alone.
  if (reading.roles.join() !== before.roles.join()) undo?.();
  keepReading(keyOf(list), reading);
  announce([importList(list, reading, [], true)]);
}

export async function loadStationText(text: string, name: string, isSample?: boolean): Promise<Outcome> {
  const list = parseStationList(text, name);
  if (isSample) {
    addSampleList(readStationList(list).rows);
    return { text: '' };
  }
  await afterBriefScan();
  const known = useStationLists.getState().readings.find(({ of }) => of === keyOf(list));
  return importList(list, known?.reading ?? list.reading, known ? [] : list.guesses);
}

/** A file of many stations shows some of them only in the scan. Their rows should not be said to match nothing. */
function afterBriefScan(): Promise<void> {
  return new Promise((resolve) => {
    const goOn = () => {
      clearTimeout(timer);
      unsubscribe();
      resolve();
    };
    const timer = setTimeout(goOn, useLibrary.getState().status.settled ? 0 : MAX_WAIT_MS);
    const unsubscribe = useLibrary.subscribe(({ status }) => status.settled && goOn());
  });
}

export function pickStationLists(): void {
  pickFiles(loadStationText, announce, true, '.csv,.tsv,.txt');
}
