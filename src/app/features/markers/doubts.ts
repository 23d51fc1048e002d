import type { Column, List } from '../../../io/typed/columns';
import { isTime } from '../../../io/typed/table';
import {
  findTime,
  holdsTimes,
  isEndHeading,
  isLocalHeading,
  isUtcHeading,
  statedZone,
} from '../../../io/typed/timeColumns';
import { listed } from '../../../model/wording';
import { columnsOf, isBareNumber, isCatalogue, named, type Reading, titleOf, titleText } from './reading';

const MAX_NOTE_COLUMNS = 4;

function zoneDoubt(list: List, starts: readonly Column[]): string | undefined {
  if (starts.some(({ heading }) => statedZone(heading))) return undefined;
  const title = titleText(list);
  if (statedZone(title)) return `The title names the zone ${statedZone(title)}.`;
  const zone = named(list.columns, /^((time)?zone|tz|(utc|gmt)offset)$/);
  const isHinted = /local time/i.test(title) || (zone !== undefined && !starts.includes(zone));
  const mayBeLocal = starts.some(isLocalHeading) || (isHinted && !starts.some(isUtcHeading));
  return mayBeLocal ? 'The times may be local. Give their zone.' : undefined;
}

/** One sentence for each guess about a list's columns, for the user to confirm. */
export function columnDoubts(list: List, reading: Reading): string[] {
  const having = (role: Reading['roles'][number]) => columnsOf(list, reading, role);
  const [starts, notes] = [having('start'), having('note')];
  const isRival = (column: Column) =>
    holdsTimes(column) &&
    !isLocalHeading(column) &&
    (column.kind !== 'date' || starts.every(({ kind }) => kind !== 'moment'));
  const rivals = isCatalogue(list.columns) ? [] : having('unused').filter(isRival);
  const unnamedEnd = having('end').find((column) => (column.heading ? !isEndHeading(column) : column.kind === 'clock'));
  // 23651 may be 02:36:51, or a count of seconds.
  const [counted] =
    [...findTime(starts)]
      .slice(1)
      .find(([{ kind, heading }, field]) => !field && kind === 'number' && !/hh/i.test(heading)) ?? [];
  const passedOver = list.above.find(({ cells }) => starts.some(({ index }) => isTime(cells[index] ?? '')));
  return [
    zoneDoubt(list, starts),
    rivals.length > 0 && `There are also times in ${listed(rivals.map(titleOf), 4)}.`,
    unnamedEnd && `Is ${titleOf(unnamedEnd)} the end of a span?`,
    counted && `${titleOf(counted)} has plain numbers. Check the times of day that they give.`,
    passedOver && `Line ${passedOver.line} has a time, but stands above the headings, and is left out.`,
    notes.length > MAX_NOTE_COLUMNS && 'Many columns would go into each note.',
    notes.length > 0 && notes.every(isBareNumber) && 'Beside its times it has only numbers, as a file of samples does.',
  ].filter((doubt) => typeof doubt === 'string');
}
