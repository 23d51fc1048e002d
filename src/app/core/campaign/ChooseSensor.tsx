import { responseOf } from '../../../model/calibration';
import type { ChannelRef } from '../../../model/channel';
import { findChannel, findRecording, useLibrary } from '../library/store';
import { showSensorChooser, takesSensor } from './sensors';

/** A link to the chooser of sensors. It shows only if one of the channels can take a response. */
export function ChooseSensor({ refs }: { refs: readonly ChannelRef[] }) {
  const recordings = useLibrary((library) => library.recordings);
  const able = refs.flatMap((ref) => {
    const recording = findRecording(ref.recording, recordings);
    const channel = findChannel(recording, ref.channel);
    return channel && takesSensor(recording!, channel) ? { ref, channel } : [];
  });
  if (able.length === 0) return null;
  // A dipole's length does for an electric channel what a response does for the others.
  const lacking = able.filter(({ channel }) => !responseOf(channel)?.input && !channel.scales.field);
  const first = [...lacking, ...able].map(({ ref }) => ref);
  return (
    <button
      type="button"
      className="link"
      title="A built-in sensor, or a StationXML or RESP file, gives ground units"
      onClick={() => showSensorChooser(first)}
    >
      {lacking.length > 0 ? 'Choose a sensor…' : 'Sensors…'}
    </button>
  );
}
