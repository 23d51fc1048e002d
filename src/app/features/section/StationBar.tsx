import { distanceText, pickText, signed } from '../../../export/section/wording';
import type { ComparedEvent, ComparedStation } from '../../../model/arrivals';
import { SECOND_US } from '../../../model/time';
import { keptPickOf, resetPicks, usePicks } from '../../core/events/picks';
import { useChosenStation } from '../../core/events/shown';
import { Button } from '../../widgets/Button';
import { Switch } from '../../widgets/Switch';
import { correct, nudgePick, onChosen, showTraces } from './picking';

const POLARITIES = [
  { value: '1', label: 'Up', title: 'The first motion is up (P)' },
  { value: '-1', label: 'Down', title: 'The first motion is down (P)' },
  { value: '', label: 'Unclear', title: 'The first motion is not clear (P)' },
];

function stationText(station: ComparedStation, origin: number): string {
  const { path, pick, residual } = station;
  return [
    path && `${distanceText(path.km)} at ${Math.round(path.azimuth) % 360}°`,
    path && `${path.p.phase} expected at ${path.p.seconds.toFixed(2)} s`,
    pick
      ? `pick at ${((pick.time - origin) / SECOND_US).toFixed(2)} s (${pickText(station)})`
      : `no pick: ${pickText(station)}`,
    residual && `residual ${signed(residual.seconds)} s`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The chosen station's figures, and the buttons that correct its pick. */
export function StationBar({ arrivals, problem }: { arrivals?: ComparedEvent; problem?: string }) {
  const id = useChosenStation((chosen) => chosen.id);
  const station = arrivals?.stations.find(({ recording }) => recording === id);
  const own = usePicks(() => station && keptPickOf(arrivals!.event.id, station.recording));
  const hint = arrivals
    ? 'Click a trace or press ↓ to see its pick. Drag a pick to correct it.'
    : 'Measuring the arrivals…';
  const text = station ? stationText(station, arrivals!.event.time) : (problem ?? hint);
  return (
    <div className="section-station tools">
      <span role="status" aria-label="Chosen station" className={station ? undefined : 'muted'} title={text}>
        {station && <strong>{station.name} </strong>}
        {text}
      </span>
      {station?.pick && (
        <Switch
          label="First motion"
          choices={POLARITIES}
          value={String(station.pick.polarity ?? '')}
          onChange={(value) => onChosen((row) => correct(row, { polarity: value === '1' ? 1 : value ? -1 : null }))}
        />
      )}
      {station && (
        <>
          {own && (
            <Button title="Go back to what was measured (Del)" onClick={() => resetPicks([own])}>
              Reset
            </Button>
          )}
          <Button onClick={() => onChosen((row) => (station.pick ? correct(row, { time: null }) : nudgePick(row, 0)))}>
            {station.pick ? 'No pick' : 'Add a pick'}
          </Button>
          <Button title="This station's channels at this time (G)" onClick={() => onChosen(showTraces)}>
            Traces
          </Button>
        </>
      )}
    </div>
  );
}
