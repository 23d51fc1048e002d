import { stationOf } from '../../../model/campaign';
import { minuteText } from '../../../model/campaignText';
import { Dialog } from '../../widgets/Dialog';
import { TableHead } from '../../widgets/TableHead';
import { useMerges } from './merging';

const TITLES = ['Recording', 'What', 'Yours', 'In the file', 'Outcome'];

/** Lists what the campaign files that were just merged said differently. */
export function MergeDialog() {
  const merges = useMerges((state) => state.merges);
  if (merges.length === 0) return null;
  return (
    <Dialog title="What differed" className="merge" onClose={() => useMerges.setState({ merges: [] })}>
      <div className="scroller" tabIndex={0} role="group" aria-label="Differences">
        {merges.map(({ summary, differences }, i) => (
          <table key={i}>
            <caption>{summary}</caption>
            <TableHead titles={TITLES} />
            <tbody>
              {differences.map(({ row, what, mine, theirs, outcome }, j) => (
                <tr key={j}>
                  <th scope="row">
                    {stationOf(row)} <span className="muted">{minuteText(row.span?.start)}</span>
                  </th>
                  <td>{what}</td>
                  <td>{mine || <span className="muted">none</span>}</td>
                  <td>{theirs || <span className="muted">none</span>}</td>
                  <td>{outcome}</td>
                </tr>
              ))}
            </tbody>
          </table>
        ))}
      </div>
    </Dialog>
  );
}
