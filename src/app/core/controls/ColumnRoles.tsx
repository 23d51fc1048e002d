import type { Column } from '../../../io/typed/columns';
import { Select } from '../../widgets/inputs';
import { choicesOf } from '../../widgets/Switch';
import { TableHead } from '../../widgets/TableHead';
import './import.css';

const SHOWN_CELLS = 3;

interface Props<Role extends string> {
  columns: readonly Column[];
  titleOf: (column: Column) => string;
  names: Record<Role, string>;
  /** By column. */
  roles: readonly Role[];
  onChange: (column: Column, role: Role) => void;
}

/** Lets the user say what each column of a list holds. It goes in a dialog of the class `list-import`. */
export function ColumnRoles<Role extends string>({ columns, titleOf, names, roles, onChange }: Props<Role>) {
  return (
    <div className="scroller">
      <table className="small-table" aria-label="Columns">
        <TableHead titles={['Column', 'Starts with', 'Is']} />
        <tbody>
          {columns.map((column) => (
            <tr key={column.index} data-role={roles[column.index]}>
              <td>{titleOf(column)}</td>
              <td className="muted">{column.sample.slice(0, SHOWN_CELLS).join('  ·  ')}</td>
              <td>
                <Select
                  aria-label={`${titleOf(column)} is`}
                  choices={choicesOf(names)}
                  value={roles[column.index]!}
                  onChange={(role) => onChange(column, role)}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
