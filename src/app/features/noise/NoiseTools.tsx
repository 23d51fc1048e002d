import { responseOf } from '../../../model/calibration';
import { isTrimmed } from '../../../model/deployment';
import { ChooseSensor } from '../../core/campaign/ChooseSensor';
import { useDeployments } from '../../core/campaign/deployed';
import { type Choice, Switch } from '../../widgets/Switch';
import { changeNoise, type NoiseSettings, useNoiseSettings } from './store';
import { useSubjects } from './subjects';

const SHOWS: Choice<NoiseSettings['shows']>[] = [
  { value: 'density', label: 'PPSD', title: 'How often each level was seen, at each period' },
  { value: 'time', label: 'Over time', title: 'The noise of each period, hour by hour' },
  { value: 'stations', label: 'Stations', title: "Every open station's median" },
];

type Side = [label: string, title: string];

/** A setting that is on or off, as two named choices. */
function Either({
  label,
  flag,
  on,
  off,
}: {
  label: string;
  flag: 'relative' | 'calibrate' | 'whole';
  on: Side;
  off: Side;
}) {
  const isOn = useNoiseSettings((settings) => settings[flag]);
  const choices = [on, off].map(([name, title]) => ({ value: name, label: name, title }));
  return (
    <Switch
      label={label}
      choices={flag === 'whole' ? choices.toReversed() : choices}
      value={(isOn ? on : off)[0]}
      onChange={(value) => changeNoise({ [flag]: value === on[0] })}
    />
  );
}

export function NoiseTools() {
  const { shows, hasStations, subjects } = useSubjects();
  const hasHandling = useDeployments(({ byId }) => subjects.some(({ ref }) => isTrimmed(byId.get(ref.recording))));
  return (
    <>
      <Switch
        label="Noise shown as"
        choices={hasStations ? SHOWS : SHOWS.slice(0, -1)}
        value={shows}
        onChange={(value) => changeNoise({ shows: value })}
      />
      {shows === 'time' && (
        <Either
          label="Colours"
          flag="relative"
          on={['Change', "Colours show the distance from each period's median"]}
          off={['Level', 'Colours show the level itself']}
        />
      )}
      {hasHandling && (
        <Either
          label="Time taken"
          flag="whole"
          on={['Everything', 'All that was recorded, with deck, descent and recovery']}
          off={['Deployed', 'Only the deployed window']}
        />
      )}
      {subjects.some(({ channel }) => responseOf(channel)) && (
        <Either
          label="Units"
          flag="calibrate"
          on={['Ground', 'With the response taken out, where there is one']}
          off={['Counts', 'As stored']}
        />
      )}
      <ChooseSensor refs={subjects.map(({ ref }) => ref)} />
    </>
  );
}
