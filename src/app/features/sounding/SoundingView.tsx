import { useLayoutEffect } from 'react';
import { hasSounding } from '../../../health/soundingSummary';
import { minuteText, secondText } from '../../../model/campaignText';
import { isTrimmed, utcSpan } from '../../../model/deployment';
import type { Recording } from '../../../model/recording';
import { correctionsText, type Sounding, statementsOf, type UsableCell } from '../../../model/sounding';
import { reachText } from '../../../model/soundingText';
import { HOUR_US, lengthOf, middleOf, type Span } from '../../../model/time';
import { listed } from '../../../model/wording';
import { useDeployments } from '../../core/campaign/deployed';
import { useNeededPeriod } from '../../core/campaign/soundingChoices';
import { absentRemoteOf, readAll } from '../../core/campaign/soundings';
import { useLibrary } from '../../core/library/store';
import { plot } from '../../core/places/places';
import { showView } from '../../core/routing/currentView';
import { usePanel } from '../../core/routing/panel';
import { TRACES } from '../../core/routing/views';
import { useFrame } from '../../core/view/frame';
import { reveal, setClock, setWindow } from '../../core/view/navigation';
import { useView, WHOLE } from '../../core/view/store';
import { LinkButton } from '../../widgets/Button';
import { Progress } from '../../widgets/Progress';
import { drawFigure, periodScale } from './drawFigure';
import { drawStrip, timeScale } from './drawStrip';
import { figureOf, type Named } from './figure';
import { shownChoices } from './linked';
import { Notices } from './Notices';
import { setShownSounding } from './picture';
import { Readout } from './Readout';
import { SoundingTools } from './SoundingTools';
import { nameOf, overlaidNames, shownStations } from './stations';
import { SteppedPlot } from './SteppedPlot';
import { useSoundingSettings } from './store';
import { type Curve, useCurves } from './useCurves';
import './sounding.css';

const MAX_OVERLAID = 12;

function spanText(span: Span): string {
  const [start, end] = [span.start, span.end].map(lengthOf(span) < HOUR_US / 6 ? secondText : minuteText) as [
    string,
    string,
  ];
  return `${start} to ${end.startsWith(start.slice(0, 10)) ? end.slice(11) : end} UTC`;
}

function cellText({ usable, ex, ey }: UsableCell): string {
  if (Number.isNaN(usable)) return 'Not read';
  if (Number.isNaN(ex)) return 'No samples';
  return `${Math.round(100 * usable)} % usable · coherence² Ex ${ex.toFixed(2)}, Ey ${ey.toFixed(2)}`;
}

/** A sentence on an overlaid station, which states its corrections too. */
function overlaidText({ recording, sounding, problem }: Curve): string[] {
  if (!sounding) return problem ? [problem] : [];
  const [corrected, absent] = [
    correctionsText(sounding.corrections),
    absentRemoteOf(recording.id, shownChoices(recording.id)),
  ];
  const about = [
    corrected && `corrected (${corrected})`,
    sounding.remote && `remote ${sounding.remote.station}`,
    absent && `its remote ${absent} is not open`,
    !sounding.levelKnown && 'level unknown',
    sounding.sensors.some(({ by }) => by === 'nominal') && 'nominal coils',
    sounding.sampled && 'sampled',
  ].filter(Boolean);
  return about.length > 0 ? [`${nameOf(recording)}: ${about.join(', ')}.`] : [];
}

function Strip({ station, sounding }: { station: Recording; sounding: Sounding }) {
  const { cells } = sounding;
  const showTraces = (i: number) => {
    plot(station);
    setClock('utc');
    reveal({ start: cells[i]!.start, end: cells[i]!.end });
    showView(TRACES);
  };
  return (
    <SteppedPlot
      className="sounding-strip"
      label="Usable time. Arrows choose a part, and Enter shows its traces."
      draw={(pen, { width }) => drawStrip(pen, sounding, width)}
      stops={(width) => cells.map(middleOf).map(timeScale(sounding, width))}
      readout={(i) => (
        <>
          <p>
            <strong>{cellText(cells[i]!)}</strong>
          </p>
          <p className="muted">{spanText(cells[i]!)} · click for the traces</p>
        </>
      )}
      onChoose={showTraces}
    />
  );
}

export function SoundingView() {
  const frame = useFrame();
  const stations = useLibrary((library) => library.recordings).filter(hasSounding);
  usePanel((panel) => panel.recording);
  const [station] = shownStations();
  const isWhole = useView(({ window }) => window.kind === 'whole');
  if (!station) return null;
  const inView = isWhole || frame.axis !== 'time' ? undefined : frame.window;
  const window = inView && frame.clock !== 'utc' ? utcSpan(station, inView) : inView;
  return <StationSounding station={station} stations={stations} window={window} />;
}

function StationSounding({ station, stations, window }: { station: Recording; stations: Recording[]; window?: Span }) {
  const settings = useSoundingSettings();
  const needed = useNeededPeriod(station.id);
  const isCut = useDeployments(({ byId }) => isTrimmed(byId.get(station.id)));
  const ticked = shownStations().slice(1);
  const lacking = overlaidNames().filter((name) => !stations.some((one) => nameOf(one) === name));
  const { curves, work, isBusy } = useCurves([station, ...ticked.slice(0, MAX_OVERLAID)], window);
  const [{ sounding, problem, stale }, ...overlaid] = curves as [Curve, ...Curve[]];
  const lead = sounding && { name: nameOf(station), sounding };
  const others = overlaid.flatMap((one): Named[] =>
    one.sounding ? [{ name: nameOf(one.recording), sounding: one.sounding }] : [],
  );
  const figure = lead && figureOf(lead, others, settings, needed);
  const whose = window ? ', the window in view' : isCut ? ', the deployed window' : '';
  const subtitle = sounding ? spanText(sounding.span) + whose : '';
  const notes = [
    ...(sounding ? statementsOf(sounding) : []),
    ...overlaid.flatMap(overlaidText),
    ...(lacking.length > 0 ? [`Not open, and so not overlaid: ${listed(lacking, 5)}.`] : []),
    ...(ticked.length > MAX_OVERLAID ? [`Only the first ${MAX_OVERLAID} stations are overlaid.`] : []),
  ];
  useLayoutEffect(() => {
    const title = `Sounding of ${listed([station, ...overlaid.map((one) => one.recording)].map(nameOf), 5)}`;
    const isCurrent = figure && !curves.some((one) => one.stale);
    setShownSounding(
      isCurrent ? { title, subtitle, figure, sounding, notes: [reachText(sounding), ...notes] } : undefined,
    );
    return () => setShownSounding(undefined);
  });
  const sampled = curves.filter((one) => one.sounding?.sampled);
  const unasked = sampled.filter(({ quick }) => quick).map(({ recording }) => recording.id);
  const willSharpen = isBusy || station.state !== 'exact';

  return (
    <div className="sounding" aria-busy={isBusy} data-stale={stale}>
      <SoundingTools
        station={station}
        stations={stations}
        sounding={stale || (isBusy && !work.refreshing) ? undefined : sounding}
      />
      <Notices station={station} overlaid={ticked} />
      <div className="sounding-status row">
        <strong>{nameOf(station)}</strong>
        <span className="muted">{subtitle}</span>
        {window && <LinkButton onClick={() => setWindow(WHOLE)}>Take the deployed window</LinkButton>}
        <span className="spacer" />
        {sampled.length > 0 && (
          <span className="tag warning">{willSharpen ? 'first look, sharpening' : 'sampled'}</span>
        )}
        {unasked.length > 0 && <LinkButton onClick={() => readAll(unasked)}>Read all of it</LinkButton>}
        {(isBusy || work.state === 'cancelled') && <Progress label="Share of the samples read" of={work} />}
      </div>
      {lead && figure ? (
        <>
          <SteppedPlot
            className="sounding-plot"
            label={`Sounding of ${lead.name}. ${reachText(lead.sounding)} Arrows step through the periods.`}
            draw={(pen, size) => drawFigure(pen, figure, size)}
            stops={(width) => lead.sounding.periods.map(periodScale(figure, width))}
            readout={(index) => <Readout lead={lead} others={others} settings={settings} index={index} />}
          />
          <Strip station={station} sounding={lead.sounding} />
          <p className="scroller sounding-notes" role="group" aria-label="Notes on the sounding" tabIndex={0}>
            {notes.join(' ')}
          </p>
        </>
      ) : (
        <div className="placeholder" role="status">
          {isBusy ? <p className="late">Working out a first curve…</p> : <p>{problem}</p>}
        </div>
      )}
    </div>
  );
}
