import type { Measurement } from '../../../analysis/measure/measure';
import { unitText } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { describeFilter } from '../../../model/filter';
import type { Span } from '../../../model/time';
import { counted, plainCount } from '../../../model/wording';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import { refKey } from '../../core/library/store';
import { laneModel, type Plotted } from '../../plot/lanes/laneModel';
import type { Frame } from '../../core/view/frame';
import { showSpan } from '../../core/view/navigation';
import { Station, stationLabel } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { digitsFor } from '../../core/view/values';
import { copyText } from '../../core/controls/clipboard';
import { Progress } from '../../widgets/Progress';
import { clearCursors } from '../../core/view/cursors';
import { FIGURE_NAMES, type Figures, figuresOf, figureText, measurementText } from './figures';
import { fittedFor, samplesSpan } from '../../core/view/cursorSpans';

const MAX_CHANNELS = 64;

/** The figures of each plotted channel between the cursors. `reversed` says that B is the earlier. */
export function Results({ frame, span, reversed }: { frame: Frame; span: Span; reversed: boolean }) {
  const { lanes, units, filter: all } = useView();
  const { axis, clock, window } = frame;
  const inLanes = lanes.flatMap((lane) => laneModel(lane, frame, units, frame.recordings, all).plotted);
  // A channel may have a spectrogram too, which is never filtered: its trace is what is measured.
  const plotted = Array.from(
    groupBy(inLanes, ({ ref }) => refKey(ref)).values(),
    (alike) => alike.find(({ filter }) => filter) ?? alike[0]!,
  );
  const channels = plotted.slice(0, MAX_CHANNELS);
  const measured = samplesSpan(span, axis);
  const fitted = fittedFor(span, window);
  const measuring = useAnalysis(
    'measure',
    channels.map(({ ref, filter }) => ({
      channel: ref,
      clock,
      span: measured,
      filter,
      fitted: filter?.detrend && fitted,
    })),
  );
  const results = measuring.stale ? [] : measuring.answers.map(({ result, problem }) => result ?? problem);
  const { state } = measuring;
  const copy = () => {
    const rows = channels.flatMap(({ recording, channel, scale, filter }, i) => {
      const result = results[i];
      if (typeof result !== 'object') return [];
      const names = {
        recording: stationLabel(recording.id) ?? recording.name,
        channel: channel.id,
        unit: unitText(scale),
      };
      return {
        ...names,
        filter: filter ? describeFilter(filter, axis) : '',
        figures: figuresOf(result, scale, reversed),
      };
    });
    const [a, b] = reversed ? [span.end, span.start] : [span.start, span.end];
    void copyText(measurementText(rows, a, b, axis), `the figures of ${counted(rows.length, 'channel')}`);
  };
  return (
    <>
      <div className="tools">
        <button type="button" title="Every digit, for a spreadsheet" disabled={!results.some(Boolean)} onClick={copy}>
          Copy
        </button>
        <button type="button" title="Zoom to the cursors" onClick={() => showSpan(span)}>
          Zoom
        </button>
        <button type="button" title="Take the cursors away" onClick={clearCursors}>
          Clear
        </button>
      </div>
      <div
        className="scroller measurements"
        role="group"
        aria-label="Measurements"
        aria-busy={state === 'working'}
        tabIndex={0}
      >
        {!fitted && channels.some(({ filter }) => filter?.detrend) && (
          <p className="muted">Most of this is out of view, so a mean or trend is fitted between the cursors.</p>
        )}
        {channels.map((one, i) => (
          <ChannelFigures key={refKey(one.ref)} plotted={one} frame={frame} result={results[i]} reversed={reversed} />
        ))}
        {plotted.length > MAX_CHANNELS && <p className="muted">Only the first {MAX_CHANNELS} channels are measured.</p>}
      </div>
      {state !== 'done' && (
        <div className="measuring">
          <Progress label="Share measured" of={measuring} />
        </div>
      )}
    </>
  );
}

interface FiguresProps {
  plotted: Plotted;
  frame: Frame;
  result: Measurement | string | undefined;
  reversed: boolean;
}

function ChannelFigures({ plotted: { channel, recording, scale, filter }, frame, result, reversed }: FiguresProps) {
  const measured = typeof result === 'object' ? result : undefined;
  const figures: Partial<Figures> = measured ? figuresOf(measured, scale, reversed) : {};
  const text = (name: keyof Figures) => {
    const value = figures[name];
    if (typeof value !== 'number') return value?.toString() ?? (measured ? 'no data' : '…');
    return name === 'Count' ? plainCount(value) : figureText(value, digitsFor(channel));
  };
  return (
    <section role="group" aria-label={`Figures of ${channel.id}`}>
      <h3>
        <Station of={recording.id} />
        {channel.label} <span className="muted">{unitText(scale)}</span>{' '}
        {measured?.whole === false && <span className="tag warning">not all read yet</span>}
      </h3>
      {filter && <p className="muted">{describeFilter(filter, frame.axis)}</p>}
      {typeof result === 'string' ? (
        <p role="alert">{result}</p>
      ) : (
        <dl>
          {FIGURE_NAMES.map((name) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd title={figures[name]?.toString()}>{text(name)}</dd>
            </div>
          ))}
        </dl>
      )}
      {measured && measured.notFinite > 0 && (
        <p className="muted">Left out as not finite: {counted(measured.notFinite, 'sample')}.</p>
      )}
    </section>
  );
}
