import { useCallback, useEffect, useMemo, useState } from 'react';
import { overlapOf } from '../../../model/deployment';
import { axisOn } from '../../../model/recording';
import { densityUnit } from '../../../model/spectrum';
import { plainMoment, type Span, unite } from '../../../model/time';
import { listed } from '../../../model/wording';
import { usePictureWaitsFor } from '../../core/analysis/computing';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import { useAnalysedSpan } from '../../core/campaign/deployed';
import { filterInForce } from '../../core/view/filterInForce';
import { setInUse } from '../../core/view/focus';
import { Unfiltered } from '../../core/view/Unfiltered';
import { useLibrary } from '../../core/library/store';
import { curveText, MAX_NAMED_CURVES } from '../../../export/plots/lanes/curveNames';
import { Overview } from '../../plot/lanes/Overview';
import { clockName, type Frame, useFrame } from '../../core/view/frame';
import { MAX_OVERLAID } from '../../core/view/lanes';
import { stationName } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { Progress } from '../../widgets/Progress';
import { channelsOf, curveOf } from '../../../export/plots/spectra/curves';
import { CurveTable } from './CurveTable';
import { figureOf } from '../../../export/plots/spectra/figure';
import { notesOf, responseNotes } from './notes';
import { TAPER_NAMES } from '../../plot/charts/SegmentFields';
import { type FrequencyCursor, SpectraPlot } from './SpectraPlot';
import { SpectraTools, Treatments } from './SpectraTools';
import { changeSpectra, useSpectra } from './store';
import { membersIn, membersOf, pairInUse, pairSubject, type Part, powerSubjects, type Subject } from './subjects';
import { calibrationText } from './wording';
import './spectra.css';

/** Of a channel with more samples in view than this, only spots are read until the user asks for all. */
const MAX_UNASKED_SAMPLES = 10e6;
/** Nor are more than this many read of all channels together. */
const MAX_UNASKED_IN_ALL = 50e6;

export function SpectraView() {
  const frame = useFrame();
  const { axis, clock, extent, window } = frame;
  const lanes = useView((view) => view.lanes);
  const recordings = useLibrary((library) => library.recordings);
  const { shows, joinRates, pair: chosen, telling } = useSpectra();
  const { plotted, offered, pair, subjects } = useMemo(() => {
    const offered = recordings.filter((recording) => axisOn(recording, clock) === axis);
    const plotted = membersOf(
      lanes.flatMap(({ channels }) => channels),
      offered,
    );
    const pair = shows === 'coherence' ? pairInUse(chosen, plotted, offered, clock, telling) : undefined;
    const subjects = pair ? [pairSubject(...pair, joinRates, clock)] : powerSubjects(plotted, joinRates);
    return { plotted, offered, pair, subjects };
  }, [recordings, lanes, axis, clock, shows, chosen, telling, joinRates]);

  return extent && window && subjects.length > 0 ? (
    <>
      <Overview frame={frame} extent={extent} window={window} />
      <SpectraTools frame={frame} plotted={plotted} offered={offered} pair={pair} shown={subjects[0]?.name} />
      <Spectra key={shows} frame={frame} window={window} all={subjects} />
    </>
  ) : (
    <p className="placeholder">Tick channels in the list to see their spectra. They must be evenly sampled.</p>
  );
}

function useRequests(subjects: readonly Subject[], { clock }: Frame, spanOf: (part: Part) => Span, readsAll: boolean) {
  const { segment, taper } = useSpectra();
  const requests = useMemo(() => {
    const parts = subjects.flatMap((subject) => subject.parts);
    const mostSamples = readsAll ? undefined : Math.min(MAX_UNASKED_SAMPLES, MAX_UNASKED_IN_ALL / parts.length);
    return parts.map((part) => {
      const { member, reference } = part;
      const window = spanOf(part);
      const common = { channel: member.ref, clock, window, segment, shorten: true, taper, mostSamples };
      return reference ? { ...common, reference: reference.ref } : common;
    });
  }, [subjects, clock, spanOf, segment, taper, readsAll]);
  useEffect(() => setInUse('spectra', requests.flatMap(channelsOf)), [requests]);
  // Only on leaving: a channel that comes into use again makes the engine plan again, and so new requests.
  useEffect(() => () => setInUse('spectra', []), []);
  return requests;
}

function Spectra({ frame, window, all }: { frame: Frame; window: Span; all: Subject[] }) {
  const { axis } = frame;
  const settings = useSpectra();
  const { calibrate, shows, taper, averaged: inBands } = settings;
  const units = useView((view) => view.units);
  const chosenWindow = useView((view) => view.window);
  const [cursor, setCursor] = useState<FrequencyCursor>();
  // Consent to a long read holds for one window.
  const [readsAllOf, setReadsAllOf] = useState<typeof chosenWindow>();
  const subjects = useMemo(() => all.slice(0, MAX_OVERLAID), [all]);
  const [takesAll, setTakesAll] = useState(false);
  const analysedSpan = useAnalysedSpan(frame.clock);
  const deployedOf = useCallback(
    ({ member, reference = member }: Part) => {
      const [own, other] = [member, reference].map(({ recording }) => analysedSpan(recording, window));
      return overlapOf(own!, other!) ?? own!;
    },
    [analysedSpan, window],
  );
  const spanOf = useCallback((part: Part) => (takesAll ? window : deployedOf(part)), [takesAll, window, deployedOf]);
  const requests = useRequests(subjects, frame, spanOf, readsAllOf === chosenWindow);
  const isCut = ({ start, end }: Span) => start > window.start || end < window.end;
  const hasHandling = subjects.some(({ parts }) => parts.some((part) => isCut(deployedOf(part))));
  const averaged = requests.map((request) => request.window).reduce((a, b) => unite(a, b)!);
  const estimating = useAnalysis(shows === 'power' ? 'power' : 'cross', requests, { inView: true });
  usePictureWaitsFor(estimating);
  const { answers, stale, state } = estimating;

  const curves = useMemo(
    () =>
      subjects.map((subject, i) => ({
        ...curveOf(subject, answers, { units, calibrate, during: spanOf(subject.parts[0]!) }, inBands),
        number: subjects.length > MAX_NAMED_CURVES ? i + 1 : undefined,
      })),
    [subjects, answers, units, calibrate, spanOf, inBands],
  );
  const figure = useMemo(() => figureOf(curves, settings, axis), [curves, settings, axis]);
  const isSampled = curves.some(({ pieces }) => pieces.some(({ estimate }) => estimate.sampled));
  const besideFilter = useView((view) => membersIn(subjects).some(({ ref }) => filterInForce(ref, view)));
  const problems = [...new Set(curves.flatMap((curve) => curve.problems))];
  const notes = [
    ...notesOf(curves, axis),
    ...(inBands && shows === 'coherence'
      ? ['Averaged over bands of a third of an octave. A delay between the channels lowers it at high frequencies.']
      : []),
    ...(calibrate ? responseNotes(curves) : []),
    ...(besideFilter ? ['These are the samples as recorded, without the filter that their traces have.'] : []),
    ...(all.length > subjects.length ? [`Only the first ${subjects.length} of ${all.length} channels are shown.`] : []),
    ...(figure ? problems : []),
  ];
  const stations = new Set(membersIn(subjects).map(({ recording }) => stationName(recording.id) ?? recording.name));
  const title = `${shows === 'power' ? 'Power density' : 'Coherence and phase'} of ${listed([...stations], 3)}`;
  const whose =
    !hasHandling || takesAll ? '' : stations.size > 1 ? ', each in its deployed window' : ', the deployed window';
  const [from, to] = [plainMoment(averaged.start, axis), plainMoment(averaged.end, axis)];
  const until = whose ? to.replace(from.slice(0, from.indexOf(' ') + 1), '') : to;
  const subtitle = `${from} to ${until}${axis === 'time' ? ` ${clockName(frame)}` : ''}${whose}`;
  const legend = curves.map((curve, i) => {
    const about = [curveText(curve), shows === 'power' && densityUnit(curve.unit, axis), calibrationText(curve)];
    return { text: about.filter(Boolean).join(' · '), curve: i };
  });
  const said = [`Taper: ${TAPER_NAMES[taper]}`, ...notes].map((text) => ({ text }));

  return (
    <div className="spectra" aria-busy={state === 'working'}>
      <div className="spectra-status">
        <span className="muted spectra-window" title={subtitle}>
          {subtitle}
        </span>
        {hasHandling && (
          <button type="button" className="link" onClick={() => setTakesAll(!takesAll)}>
            {takesAll ? 'Only the deployed window' : 'Include the rest'}
          </button>
        )}
        {besideFilter && <Unfiltered />}
        {figure && figure.band.high / figure.band.low < figure.whole.high / figure.whole.low && (
          <button type="button" className="link" onClick={() => changeSpectra({ band: undefined })}>
            All frequencies
          </button>
        )}
        <span className="spacer" />
        {isSampled && !stale && (
          <span className="work">
            <span className="tag warning">sampled</span>
            <button type="button" className="link" onClick={() => setReadsAllOf(chosenWindow)}>
              Read the whole window
            </button>
          </span>
        )}
        <Progress label="Share averaged" of={estimating} />
        <Treatments subjects={subjects} />
      </div>
      {figure ? (
        <>
          <SpectraPlot
            picture={{ figure, title, subtitle, notes: [...legend, ...said] }}
            stale={stale}
            cursor={cursor}
            onCursor={setCursor}
          />
          <div className="scroller spectra-legend" role="group" aria-label="Legend" tabIndex={0}>
            <CurveTable curves={curves} band={figure.band} axis={axis} isPower={shows === 'power'} cursor={cursor} />
            <ul aria-label="What was averaged">
              {notes.map((note) => (
                <li key={note}>{note}</li>
              ))}
            </ul>
          </div>
        </>
      ) : (
        <div className="placeholder" role="status">
          {state === 'working' ? <p className="late">Reading…</p> : problems.map((text) => <p key={text}>{text}</p>)}
        </div>
      )}
    </div>
  );
}
