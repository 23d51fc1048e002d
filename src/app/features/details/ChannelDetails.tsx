import { baseName } from '../../../io/inputFile';
import { responseOf, responseText } from '../../../model/calibration';
import { type Channel, scaleOf } from '../../../model/channel';
import type { ChannelReport } from '../../../model/document';
import type { Recording } from '../../../model/recording';
import { ask, tell } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { putOnBoard } from '../../core/view/board';
import { editEquations } from '../../core/view/equations';
import { findChannel, refKey } from '../../core/library/store';
import { plottedKeys, toggleChannels } from '../../core/view/lanes';
import { useView } from '../../core/view/store';
import { digitsFor, rateText, valueText } from '../../core/view/values';
import { Facts } from '../../widgets/Facts';
import { IconButton } from '../../widgets/Icon';
import { Curves } from './Curves';
import { showPlace } from '../../core/places/places';
import { closeChannel, showChannel, showTab } from '../../core/routing/panel';
import './details.css';

const MAX_LINKS = 200;

export function ChannelDetails({ recording, channel }: { recording: Recording; channel: Channel }) {
  const ref = { recording: recording.id, channel: channel.id };
  const plotted = useView(({ lanes }) => plottedKeys(lanes).has(refKey(ref)));
  const units = useView((view) => view.units);
  const { value: report, error } = useLoaded(refKey(ref), recording, () =>
    ask(({ inspector }) => inspector.channelReport(recording.id, channel.id)),
  );
  const { latest } = channel.stats;
  const { unit } = scaleOf(channel, units);
  const facts = [
    { label: channel.computed ? 'Equation' : 'Measures', value: channel.quantity },
    {
      label: 'Type',
      value: report ? undefined : [channel.type, rateText(channel, recording.axis), unit].filter(Boolean).join(' · '),
    },
    {
      label: 'Latest',
      value: latest === undefined ? undefined : `${valueText(channel, units, latest, digitsFor(channel))} ${unit}`,
    },
    { label: 'Sensor', value: responseOf(channel)?.description },
    { label: 'Response', value: responseText(channel) },
    { label: 'Beware', value: channel.calibration?.notes?.join(' ') },
    { label: 'Azimuth', value: channel.orientation?.azimuth?.toString().concat('°') },
    { label: 'Dip', value: channel.orientation?.dip?.toString().concat('°') },
  ].flatMap(({ label, value }) => (value ? { label, value } : []));
  const more = [...(channel.details ?? []), ...(report?.facts ?? [])];
  const chooseAsTime = () => {
    tell(({ library }) => library.chooseTimeChannel(recording.id, channel.id));
    // The summary says whether it served.
    showTab('summary');
  };
  const addToValues = () => {
    putOnBoard(ref);
    showTab('values');
  };

  return (
    <section className="scroller prose panel-foot channel-details" aria-label={`About ${channel.id}`} tabIndex={0}>
      <header className="tools">
        <h3>{channel.id}</h3>
        <button type="button" onClick={() => toggleChannels([ref])}>
          {plotted ? 'Remove lane' : 'Plot'}
        </button>
        <button type="button" onClick={addToValues}>
          Add to values
        </button>
        {channel.computed && (
          <button type="button" onClick={() => editEquations(ref)}>
            Edit
          </button>
        )}
        {recording.timeChannels && !channel.computed && (
          <button
            type="button"
            title="Read it as Unix seconds, for the UTC axis"
            disabled={recording.timeChannels.chosen === channel.id}
            onClick={chooseAsTime}
          >
            Use as time
          </button>
        )}
        <IconButton icon="close" label="Close details" onClick={closeChannel} />
      </header>
      {report?.definition && <Definition recording={recording} definition={report.definition} />}
      <Facts facts={[...facts.filter(({ label }) => !more.some((fact) => fact.label === label)), ...more]} />
      {error && <p role="alert">More could not be read: {error}</p>}
      {report?.links.map(
        ({ title, names }) =>
          names.length > 0 && (
            <p key={title} className="links">
              <span className="muted">{title}</span>
              {names.slice(0, MAX_LINKS).map((name, i) =>
                findChannel(recording, name) ? (
                  <button key={i} type="button" className="link" onClick={() => showChannel({ ...ref, channel: name })}>
                    {name}
                  </button>
                ) : (
                  <span key={i}>{name}</span>
                ),
              )}
              {names.length > MAX_LINKS && <span className="muted">and {names.length - MAX_LINKS} more</span>}
            </p>
          ),
      )}
      {report?.curves && <Curves curves={report.curves} />}
    </section>
  );
}

function Definition({
  recording,
  definition: { place, text },
}: {
  recording: Recording;
  definition: NonNullable<ChannelReport['definition']>;
}) {
  return (
    <div className="definition">
      <code>{text}</code>
      <button type="button" className="link" onClick={() => showPlace(recording, place, 'source')}>
        {baseName(place.file ?? '')}, line {place.line}
      </button>
    </div>
  );
}
