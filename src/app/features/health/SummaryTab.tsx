import type { FactSection, Recording } from '../../../model/recording';
import { axisOn } from '../../../model/recording';
import { plainLength, plainMoment } from '../../../model/time';
import { counted } from '../../../model/wording';
import { editSkew } from '../../core/campaign/sheet';
import { tell } from '../../core/engine/client';
import { LinkButton } from '../../widgets/Button';
import { DeployedField } from './DeployedField';
import { VerdictPanel } from './VerdictPanel';
import { useView } from '../../core/view/store';
import { Facts } from '../../widgets/Facts';
import { showTab } from '../../core/routing/panel';

export function SummaryTab({ recording }: { recording: Recording }) {
  const clock = useView((view) => view.clock);
  const { findings, state, notes, timeChannels } = recording;
  const [extent, axis] = [recording.extent[clock], axisOn(recording, clock)];
  const suffix = axis === 'time' && clock === 'utc' ? ' UTC' : '';
  return (
    <div className="scroller prose" tabIndex={0} role="group" aria-label="Verdict and set-up">
      <VerdictPanel recording={recording} />
      {findings.length > 0 && (
        <p>
          <button type="button" className="link" onClick={() => showTab('findings')}>
            List {counted(findings.length, 'finding')} with files and offsets
          </button>
        </p>
      )}

      <DeployedField recording={recording} />
      <h3>Time</h3>
      {extent && (
        <Facts
          facts={[
            { label: 'Start', value: plainMoment(extent.start, axis) + suffix },
            { label: 'End', value: plainMoment(extent.end, axis) + suffix },
            {
              label: 'Length',
              value: `${state === 'exact' ? '' : 'about '}${plainLength(extent.end - extent.start, axis)}`,
            },
          ]}
        />
      )}
      {timeChannels && timeChannels.ids.length > 0 && (
        <label className="field">
          UTC from
          <select
            value={timeChannels.chosen ?? ''}
            onChange={({ target }) => tell(({ library }) => library.chooseTimeChannel(recording.id, target.value))}
          >
            {timeChannels.chosen === undefined && <option value="">no field</option>}
            {timeChannels.ids.map((id) => (
              <option key={id}>{id}</option>
            ))}
          </select>
        </label>
      )}
      <p className="muted">
        {recording.clockNote}{' '}
        {recording.loneSync && (
          <LinkButton onClick={() => editSkew(recording.id)}>
            {recording.sheet?.skew ? 'Change the skew…' : 'Type a skew…'}
          </LinkButton>
        )}
      </p>

      {recording.summary.map((section, i) => (
        <Section key={i} section={section} />
      ))}
      {notes.length > 0 && <h3>Good to know</h3>}
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </div>
  );
}

function Section({ section }: { section: FactSection }) {
  return (
    <>
      <h3>{section.title}</h3>
      {'facts' in section ? (
        <Facts facts={section.facts} />
      ) : (
        <table className="small-table" aria-label={section.title}>
          <thead>
            <tr>{section.columns.map((title, i) => (title ? <th key={i}>{title}</th> : <td key={i} />))}</tr>
          </thead>
          <tbody>
            {section.rows.map(([first, ...cells], i) => (
              <tr key={i}>
                <th scope="row">{first}</th>
                {cells.map((cell, j) => (
                  <td key={j}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
