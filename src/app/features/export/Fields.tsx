import { describeFilter } from '../../../model/filter';
import { axisOn } from '../../../model/recording';
import { plainLength, plainMoment, type Span, unite } from '../../../model/time';
import { unitChoices } from '../../core/view/unitChoices';
import { Switch } from '../../widgets/Switch';
import { Checkbox } from '../../widgets/inputs';
import { Field, Options } from './Field';
import { MseedFields, WavFields } from './FormatFields';
import { filtersFor, type Part, refsOf, windowChoice, windowsFor } from './request';
import { choose, cursorsAreSeen, useExport } from './store';

const WINDOW_NAMES = { view: 'In view', cursors: 'Between cursors', all: 'All' };

interface Props {
  /** At least one. They share all choices but channels and codes. */
  parts: readonly Part[];
}

export function Fields({ parts }: Props) {
  const { request } = parts[0]!;
  const { kind } = request.options;
  const clock = useExport((choices) => choices.clock);
  const recordings = parts.map(({ recording }) => recording);
  const units = kind === 'mseed' ? [] : unitChoices([{ key: 0, height: 1, channels: refsOf(parts) }], recordings);
  const inFrames = recordings.every(({ axis }) => axis === 'frames');
  const hasClocks = !inFrames || (recordings[0]!.correction.length > 0 && (kind === 'csv' || kind === 'wav'));
  return (
    <div className="export-fields">
      {kind !== 'json' && <WindowField parts={parts} />}
      {units.length > 1 && (
        <Field name="Units">
          <Switch
            label="Units"
            choices={units.map(({ value, label }) => ({ value, label }))}
            value={units.some(({ value }) => value === request.units) ? request.units : 'physical'}
            onChange={(value) => choose({ units: value })}
          />
        </Field>
      )}
      {hasClocks && (
        <Options
          name="Clock"
          labels={{ utc: 'UTC', instrument: inFrames ? 'Frames' : 'Instrument' }}
          value={clock}
          onChange={(value) => choose({ clock: value })}
        />
      )}
      {kind !== 'json' && <FilterField parts={parts} />}
      {kind === 'mseed' && <MseedFields parts={parts} />}
      {kind === 'wav' && <WavFields part={parts[0]!} />}
    </div>
  );
}

function WindowField({ parts }: Props) {
  const { recording, request } = parts[0]!;
  const choices = useExport();
  const chosen = windowChoice(recording, choices);
  const axis = axisOn(recording, request.clock);
  const span =
    request.window ??
    parts
      .filter((part) => axisOn(part.recording, request.clock) === axis)
      .reduce<Span | undefined>((all, part) => unite(all, part.recording.extent[request.clock]), undefined);
  // Rounded to a thousandth of the length or finer, which is all that anyone reads here.
  const grain = span
    ? Math.min(axis === 'time' ? 1e6 : 1, 10 ** Math.floor(Math.log10((span.end - span.start) / 1000 || 1)))
    : 1;
  const moment = (time: number) => plainMoment(Math.round(time / grain) * grain, axis);
  return (
    <Field name="Window">
      <Switch
        label="Window"
        choices={Array.from(windowsFor(recording, choices).keys(), (value) => ({ value, label: WINDOW_NAMES[value] }))}
        value={chosen}
        onChange={(window) => choose({ window })}
      />
      {span && (
        <p className="muted">
          {moment(span.start)} to {moment(span.end)} ({plainLength(span.end - span.start, axis)})
          {chosen === 'cursors' && !cursorsAreSeen(choices.inView) && ', not all on screen'}
        </p>
      )}
    </Field>
  );
}

function FilterField({ parts }: Props) {
  const { recording: first, request: shared } = parts[0]!;
  const { kind } = shared.options;
  const choices = useExport();
  const filters = parts.flatMap(({ recording, request }) => filtersFor(recording, request.channels, request.clock));
  if (!filters.some(Boolean)) return null;
  const [text, ...others] = new Set(filters.map((filter) => describeFilter(filter ?? {}, axisOn(first, shared.clock))));
  const applied = choices.filtered[kind];
  const detrend = filters.find((filter) => filter?.detrend)?.detrend;
  const window = windowChoice(first, choices);
  const fitsView = window === 'cursors' ? shared.fitted : window === 'view' || !choices.inView;
  return (
    <Field name="Filter">
      <Checkbox
        className="field"
        checked={applied}
        onChange={(on) => choose({ filtered: { ...choices.filtered, [kind]: on } })}
      >
        Apply {others.length > 0 ? "each lane's filter" : text}
      </Checkbox>
      {!applied && <p className="muted">The samples are written as recorded, unlike those on screen.</p>}
      {applied && detrend && (
        <p className="muted">
          The {detrend === 'mean' ? 'mean' : 'trend'} is that of{' '}
          {fitsView ? 'the view, as on screen.' : 'what is written, not of the view.'}
        </p>
      )}
    </Field>
  );
}
