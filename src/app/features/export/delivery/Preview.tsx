import { LEVEL_TITLES, type Problem, shared } from '../../../../export/delivery/problems';
import { minuteText } from '../../../../model/campaignText';
import { groupBy } from '../../../../model/collections';
import { listed } from '../../../../model/wording';
import type { DeliveryPreview } from '../../../../workers/protocol';
import { SeverityMark } from '../../../widgets/SeverityMark';
import { TableHead } from '../../../widgets/TableHead';
import { MARKS } from './run';

const MAX_NAMES = 12;
const MAX_CODES = 16;

export function Problems({ problems }: { problems: readonly Problem[] }) {
  return Array.from(
    groupBy(shared(problems), ({ level }) => level),
    ([level, alike]) => (
      <section key={level} aria-label={LEVEL_TITLES[level]}>
        <h3>
          <SeverityMark severity={MARKS[level]} /> {LEVEL_TITLES[level]}
        </h3>
        <ul>
          {alike.map(({ of, text }) => (
            <li key={text}>
              <strong title={of.join(', ')}>{listed(of, MAX_NAMES)}:</strong> {text}
            </li>
          ))}
        </ul>
      </section>
    ),
  );
}

export function Stations({ stations }: Pick<DeliveryPreview, 'stations'>) {
  return (
    <table aria-label="What will be written">
      <TableHead titles={['Recording', 'Station', 'Channels', 'From (UTC)', 'To']} />
      <tbody>
        {stations.map(({ name, code, channels, span }) => (
          <tr key={code + span.start}>
            <th scope="row">{name}</th>
            <td>
              <code>{code}</code>
            </td>
            <td>
              <code>{channels.length > MAX_CODES ? listed(channels, MAX_CODES) : channels.join(' ')}</code>
            </td>
            <td className="number">{minuteText(span.start)}</td>
            <td className="number">{minuteText(span.end)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
