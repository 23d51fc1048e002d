import { useState } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { choicesFor, showSensorChooser, useSensorChooser } from '../../core/campaign/sensors';
import { ask } from '../../core/engine/client';
import { findRecording, useLibrary } from '../../core/library/store';
import { stationName } from '../../core/view/Station';
import { Dialog } from '../../widgets/Dialog';
import { useLoaded } from '../../widgets/useLoaded';
import { targetsOf } from './choosing';
import { SensorField } from './SensorField';
import './sensors.css';

export function SensorDialog() {
  const refs = useSensorChooser((chooser) => chooser.refs);
  return refs ? <Chooser refs={refs} /> : null;
}

function Chooser({ refs }: { refs: readonly ChannelRef[] }) {
  const { recordings, status } = useLibrary();
  const offered = [...new Set(refs.map((ref) => ref.recording))].flatMap((id) => findRecording(id, recordings) ?? []);
  const [id, setId] = useState(refs[0]?.recording ?? '');
  const [eachAlone, setEachAlone] = useState(() => choicesFor(id).some(({ channel }) => channel !== undefined));
  const { value: files = [] } = useLoaded('files', status, () => ask(({ sensors }) => sensors.files()));
  const recording = findRecording(id, offered) ?? offered[0];
  if (!recording) return null;
  const hasGroups = targetsOf(recording, refs, false).some(({ channels }) => channels.length > 1);
  const title = offered.length > 1 ? 'Sensors' : `Sensors of ${recording.site.station ?? recording.name}`;
  return (
    <Dialog title={title} className="sensors" onClose={() => showSensorChooser(undefined)}>
      {offered.length > 1 && (
        <label className="field">
          Recording
          <select value={recording.id} onChange={({ target }) => setId(target.value)}>
            {offered.map((one) => (
              <option key={one.id} value={one.id}>
                {stationName(one.id) ?? one.name}
              </option>
            ))}
          </select>
        </label>
      )}
      <div className="sensor-list">
        {targetsOf(recording, refs, eachAlone).map((target) => (
          <SensorField
            key={`${recording.id} ${target.kind} ${target.channels[0]!.id}`}
            recording={recording}
            target={target}
            files={files}
          />
        ))}
      </div>
      <div className="sensors-foot">
        <p className="muted">Choices apply at once, and are kept with the campaign.</p>
        {hasGroups && (
          <label>
            <input type="checkbox" checked={eachAlone} onChange={() => setEachAlone(!eachAlone)} /> Each channel by
            itself
          </label>
        )}
      </div>
    </Dialog>
  );
}
