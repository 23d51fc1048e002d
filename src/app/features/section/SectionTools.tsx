import { COMPONENT_TITLES } from '../../../export/section/wording';
import type { SeismicEvent } from '../../../model/event';
import { defaultBand, placeStations, type SectionStation } from '../../../model/section';
import { plainNumber } from '../../../model/wording';
import { FieldProblem } from '../../core/controls/NumberField';
import { useNumberFields } from '../../core/controls/useNumberFields';
import {
  changeSection,
  componentsOf,
  GAIN,
  settingsInUse,
  useOpenStations,
  useSectionSettings,
  useShownEvent,
} from '../../core/events/shown';
import { Icon, IconButton } from '../../widgets/Icon';
import { Select } from '../../widgets/inputs';
import { Menu, MenuItem } from '../../widgets/Menu';
import { Switch } from '../../widgets/Switch';
import { reduceBy, zoomAroundPick } from './keys';
import { stepThroughEvents } from './order';
import { screen, showAll } from './screen';

const BANDS = [
  { low: 5, high: 20, about: 'Shots, small events' },
  { low: 2, high: 15, about: 'Local' },
  { low: 1, high: 4, about: 'Regional' },
  { low: 0.6, high: 2, about: 'Distant P' },
  { low: 0.03, high: 0.1, about: 'Distant, long periods' },
];
const SPEEDS = [
  { speed: 3.5, about: 'S in the crust' },
  { speed: 6, about: 'P in the crust' },
  { speed: 8, about: 'P in the mantle' },
];
const GAINS = Array.from({ length: Math.log2(GAIN.max / GAIN.min) + 1 }, (_, i) => GAIN.min * 2 ** i);

const bandText = ({ low, high }: { low: number; high: number }) =>
  `${plainNumber(low, 3)} to ${plainNumber(high, 3)} Hz`;

function faceOf(text: string) {
  return (
    <>
      {text} <Icon name="down" />
    </>
  );
}

function BandForm({ event, stations }: { event: SeismicEvent; stations: SectionStation[] }) {
  const chosen = useSectionSettings(({ band }) => band);
  const { input, refusal } = useNumberFields<'low' | 'high'>(
    chosen ?? screen.plot?.section.band ?? defaultBand(placeStations(event, stations).stations),
    ({ low = 0, high = 0 }) => (low > 0 && high > low ? undefined : 'Type a corner above 0 Hz, and a higher one.'),
    ({ low, high }) => changeSection({ band: { low: low!, high: high! } }),
  );
  return (
    <div className="menu-form">
      <h2>Corners in Hz</h2>
      <input aria-label="Low corner" inputMode="decimal" {...input('low')} />
      <input aria-label="High corner" inputMode="decimal" {...input('high')} />
      <FieldProblem {...refusal} />
    </div>
  );
}

function SpeedForm() {
  const reduction = useSectionSettings((settings) => settings.reduction);
  const { input, refusal } = useNumberFields<'speed'>(
    { speed: typeof reduction === 'number' ? reduction : undefined },
    ({ speed = 1 }) => (speed >= 0.1 && speed <= 1000 ? undefined : 'Type a speed from 0.1 to 1000 km/s.'),
    ({ speed }) => reduceBy(speed),
  );
  return (
    <div className="menu-form">
      <h2>Reduction velocity in km/s</h2>
      <input aria-label="Reduction velocity" inputMode="decimal" {...input('speed')} />
      <FieldProblem {...refusal} />
    </div>
  );
}

export function SectionTools() {
  const { stations, recordings, positions } = useOpenStations();
  const event = useShownEvent();
  useSectionSettings();
  const { component, band, reduction, scale, spacing, gain } = settingsInUse();
  if (!event) return null;
  const components = componentsOf(recordings).map((value) => ({ value, label: COMPONENT_TITLES[value] }));
  const gains = [...new Set([...GAINS, gain])].map((value) => ({ value, label: `Gain ${plainNumber(value, 2)}` }));
  const reductionText = reduction === 'P' ? 'Aligned on P' : reduction ? `Reduced at ${reduction} km/s` : 'Not reduced';
  return (
    <>
      <span className="tool-group">
        <IconButton icon="left" label="Previous event" hint="J" onClick={() => stepThroughEvents(-1)} />
        <IconButton icon="right" label="Next event" hint="K" onClick={() => stepThroughEvents(1)} />
        <IconButton icon="zoomOut" label="Zoom out" hint="−" onClick={() => zoomAroundPick(2)} />
        <IconButton icon="zoomIn" label="Zoom in" hint="+" onClick={() => zoomAroundPick(0.5)} />
        <IconButton icon="whole" label="Whole section" hint="0" onClick={showAll} />
      </span>
      {components.length > 1 && (
        <Select
          aria-label="Component"
          title="Component (C)"
          choices={components}
          value={component}
          onChange={(value) => changeSection({ component: value })}
        />
      )}
      <Menu label="Band" face={faceOf(band ? bandText(band) : 'Band by distance')}>
        <BandForm event={event} stations={stations} />
        <MenuItem onClick={() => changeSection({ band: undefined })}>By distance</MenuItem>
        {BANDS.map(({ about, ...corners }) => (
          <MenuItem key={about} hint={about} onClick={() => changeSection({ band: corners })}>
            {bandText(corners)}
          </MenuItem>
        ))}
      </Menu>
      {positions.length > 0 && (
        <Menu label="Reduction" face={faceOf(reductionText)}>
          <SpeedForm />
          <MenuItem onClick={() => reduceBy(undefined)}>Not reduced</MenuItem>
          {SPEEDS.map(({ speed, about }) => (
            <MenuItem key={speed} hint={about} onClick={() => reduceBy(speed)}>
              {speed} km/s
            </MenuItem>
          ))}
          <MenuItem hint="A" onClick={() => reduceBy('P')}>
            Aligned on the expected P
          </MenuItem>
        </Menu>
      )}
      {positions.length > 1 && (
        <Switch
          label="Spacing"
          choices={[
            { value: 'distance', label: 'Distance', title: 'Each trace stands at its distance' },
            { value: 'even', label: 'Even', title: 'In order of distance, evenly spaced' },
          ]}
          value={spacing}
          onChange={(value) => changeSection({ spacing: value })}
        />
      )}
      {stations.length > 1 && (
        <Switch
          label="Amplitude scale"
          choices={[
            { value: 'each', label: 'Each', title: 'Each trace to its own scale (S)' },
            { value: 'alike', label: 'Alike', title: 'Traces of one unit share their scale (S)' },
          ]}
          value={scale}
          onChange={(value) => changeSection({ scale: value })}
        />
      )}
      <Select
        aria-label="Gain"
        title="Gain (Shift ↑ ↓)"
        choices={gains}
        value={gain}
        onChange={(value) => changeSection({ gain: value })}
      />
    </>
  );
}
