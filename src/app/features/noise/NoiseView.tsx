import { useLayoutEffect, useMemo, useState } from 'react';
import { isTrimmed } from '../../../model/deployment';
import { listed } from '../../../model/wording';
import { useDeployments } from '../../core/campaign/deployed';
import { clockName } from '../../core/view/frame';
import { stationName } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { Progress } from '../../widgets/Progress';
import { NoisePanel } from './NoisePanel';
import { notesOf } from './notes';
import { densityPanels, noisesOf, spanOf, stationPanels, timePanels } from './panels';
import { setShownNoise } from './picture';
import { isOn, type Spot } from './plot';
import { useNoiseSettings } from './store';
import { useSubjects } from './subjects';
import { type Outcome, useNoise } from './useNoise';
import { spanText } from './wording';
import './noise.css';

const TITLES = { density: 'Noise density', time: 'Noise over time', stations: 'Median noise' };

function useSubtitle(outcomes: readonly Outcome[], whole: boolean): string {
  const clock = useView((view) => view.clock);
  const isCut = useDeployments(({ byId }) => !whole && outcomes.some(({ ref }) => isTrimmed(byId.get(ref.recording))));
  const span = spanOf(outcomes);
  const isOfSeveral = outcomes.some(({ recording }) => recording !== outcomes[0]!.recording);
  const whose = !isCut ? '' : isOfSeveral ? ', each in its deployed window' : ', the deployed window';
  return span ? `${spanText(span)} ${clockName({ axis: 'time', clock })}${whose}` : '';
}

export function NoiseView() {
  const { shows, subjects, omitted } = useSubjects();
  const settings = useNoiseSettings();
  const { relative, whole, marked } = settings;
  const { outcomes, work, isWorking, stale } = useNoise(subjects);
  const [pointed, setPointed] = useState<{ panel: string; spot: Spot }>();
  const panels = useMemo(() => {
    if (shows === 'stations') return stationPanels(outcomes, marked?.channel);
    return shows === 'time'
      ? timePanels(outcomes, relative, marked?.channel)
      : densityPanels(outcomes, marked?.channel);
  }, [shows, outcomes, relative, marked]);

  const subtitle = useSubtitle(outcomes, whole);
  const isSampled = noisesOf(outcomes).some(({ sampledFrom }) => sampledFrom !== undefined);
  const isScanned = subjects.every(({ recording }) => recording.state === 'exact');
  const sampleNote = `From windows spread over the recording.${isScanned ? '' : ' The rest is read once the scan is over.'}`;
  const notes = [...notesOf(outcomes, { ...settings, shows }, omitted), ...(isSampled ? [sampleNote] : [])];
  useLayoutEffect(() => {
    const stations = [...new Set(subjects.map(({ recording }) => stationName(recording.id) ?? recording.name))];
    const title = `${TITLES[shows]} of ${listed(stations, 3)}`;
    setShownNoise(stale ? undefined : { title, subtitle, panels, stacked: shows === 'time', notes });
    return () => setShownNoise(undefined);
  });

  const under = panels.find(({ key }) => key === pointed?.panel);
  const spot = under?.plot && isOn(under.plot, pointed!.spot) ? pointed!.spot : undefined;
  return (
    <div className="noise" aria-busy={isWorking}>
      <div className="noise-status">
        <span className="noise-reading" role="status" aria-label="Noise at the cursor">
          {spot && under!.plot!.read(spot)}
        </span>
        {!spot && <span className="noise-reading muted">{subtitle}</span>}
        <span className="spacer" />
        {isSampled && (
          <span className="tag warning" title={sampleNote}>
            sampled
          </span>
        )}
        <Progress label="Share of the windows read" of={work} />
      </div>
      <div className="noise-panels" data-shows={shows} data-stale={stale}>
        {panels.map((panel) => (
          <NoisePanel
            key={`${shows} ${panel.key}`}
            panel={panel}
            spot={panel === under ? spot : undefined}
            onSpot={(next) => setPointed(next && { panel: panel.key, spot: next })}
          />
        ))}
        {panels.length === 0 && isWorking && <p className="placeholder late">Reading…</p>}
      </div>
      <p className="scroller noise-notes" role="group" aria-label="Notes on the noise" tabIndex={0}>
        {notes.join(' ')} Click {shows === 'time' ? 'an hour' : 'a curve'} for its traces.
      </p>
    </div>
  );
}
