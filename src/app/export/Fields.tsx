import type { ReactNode } from 'react';
import type { ExportRequest } from '../../export/request';
import { describeFilter, filterRate } from '../../model/filter';
import { axisOn, type Recording } from '../../model/recording';
import { CODE_LENGTHS } from '../../model/seed';
import { plainLength, plainMoment } from '../../model/time';
import { plainRate } from '../../model/wording';
import { findChannel } from '../library/store';
import { unitChoices } from '../shell/unitChoices';
import { Switch } from '../widgets/Switch';
import { CodeInput, typeCodes, useSuggestedCodes } from './codes';
import { filtersFor, LAYOUTS, windowsFor } from './request';
import { choose, type FileLayout, useExport } from './store';

const WINDOW_NAMES = { view: 'In view', cursors: 'Between cursors', all: 'All' };
/** The lowest rate that players commonly take. */
const PLAYABLE_HZ = 8000;

interface Props {
  recording: Recording;
  request: ExportRequest;
}

function Field({ name, children }: { name: string; children: ReactNode }) {
  return (
    <>
      <span className="muted export-label">{name}</span>
      <div className="export-field">{children}</div>
    </>
  );
}

function Options<Value extends string>(props: {
  name: string;
  labels: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}) {
  const choices = (Object.keys(props.labels) as Value[]).map((value) => ({ value, label: props.labels[value] }));
  return (
    <Field name={props.name}>
      <Switch label={props.name} choices={choices} value={props.value} onChange={props.onChange} />
    </Field>
  );
}

export function Fields(props: Props) {
  const { recording, request } = props;
  const { kind } = request.options;
  const lane = {
    key: 0,
    height: 1,
    channels: request.channels.map((channel) => ({ recording: recording.id, channel })),
  };
  const units = kind === 'mseed' ? [] : unitChoices([lane], [recording]);
  const inFrames = recording.axis === 'frames';
  const hasClocks = !inFrames || (recording.correction.length > 0 && (kind === 'csv' || kind === 'wav'));
  return (
    <div className="export-fields">
      {kind !== 'json' && <WindowField {...props} />}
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
          value={request.clock}
          onChange={(clock) => choose({ clock })}
        />
      )}
      {kind !== 'json' && <FilterField {...props} />}
      {kind === 'mseed' && <MseedFields {...props} />}
      {kind === 'wav' && <WavFields {...props} />}
    </div>
  );
}

function WindowField({ recording, request }: Props) {
  const choices = useExport();
  const chosen = choices.window;
  const windows = windowsFor(recording, choices);
  const axis = axisOn(recording, request.clock);
  const span = request.window ?? recording.extent[request.clock];
  // Rounded to a thousandth of the length or finer, which is all that anyone reads here.
  const grain = span
    ? Math.min(axis === 'time' ? 1e6 : 1, 10 ** Math.floor(Math.log10((span.end - span.start) / 1000 || 1)))
    : 1;
  const moment = (time: number) => plainMoment(Math.round(time / grain) * grain, axis);
  return (
    <Field name="Window">
      <Switch
        label="Window"
        choices={Array.from(windows.keys(), (value) => ({ value, label: WINDOW_NAMES[value] }))}
        value={windows.has(chosen) ? chosen : 'all'}
        onChange={(window) => choose({ window })}
      />
      {span && (
        <p className="muted">
          {moment(span.start)} to {moment(span.end)} ({plainLength(span.end - span.start, axis)})
        </p>
      )}
    </Field>
  );
}

function FilterField({ recording, request }: Props) {
  const filtered = useExport((choices) => choices.filtered);
  const filters = filtersFor(recording, request.channels, request.clock);
  if (!filters.some(Boolean)) return null;
  const [text, ...others] = new Set(
    filters.map((filter) => describeFilter(filter ?? {}, axisOn(recording, request.clock))),
  );
  return (
    <Field name="Filter">
      <label className="field">
        <input type="checkbox" checked={filtered} onChange={({ target }) => choose({ filtered: target.checked })} />
        Apply {others.length > 0 ? "each lane's filter" : text}
      </label>
    </Field>
  );
}

function MseedFields({ recording, request }: Props) {
  const { layout, mseedEncoding, resample, codes } = useExport();
  const suggested = [...useSuggestedCodes(recording, request).values()];
  return (
    <>
      <Field name="Codes">
        {(['network', 'station', 'location'] as const).map((part) => {
          const [shared, ...others] = new Set(suggested.map((one) => one[part]));
          const label = part[0]!.toUpperCase() + part.slice(1);
          return (
            <label key={part} className="field">
              {label}
              <CodeInput
                label={label}
                length={CODE_LENGTHS[part]}
                value={codes.get(recording.id)?.[part] ?? (others.length > 0 ? '' : shared)}
                placeholder={others.length > 0 ? 'own' : undefined}
                onChange={(code) =>
                  typeCodes(recording.id, { [part]: code === '' && others.length > 0 ? undefined : code })
                }
              />
            </label>
          );
        })}
      </Field>
      <Field name="Files">
        <select
          aria-label="Files"
          value={layout}
          onChange={({ target }) => choose({ layout: target.value as FileLayout })}
        >
          {Object.entries(LAYOUTS).map(([value, { label }]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      <Options
        name="Counts as"
        labels={{ steim2: 'Steim2', int32: 'Int32' }}
        value={mseedEncoding}
        onChange={(value) => choose({ mseedEncoding: value })}
      />
      <Field name="Drift">
        <label className="field">
          <input type="checkbox" checked={resample} onChange={({ target }) => choose({ resample: target.checked })} />
          Resample onto the nominal rate
        </label>
      </Field>
    </>
  );
}

function WavFields({ recording, request: { channels, clock, options } }: Props) {
  const { wavEncoding, speed, gaps } = useExport();
  const channel = findChannel(recording, channels[0] ?? '');
  const rate = channel ? filterRate(channel, recording, clock) : 0;
  const playedHz = options.kind === 'wav' ? Math.round(rate * options.speed) : 0;
  return (
    <>
      <Options
        name="Samples"
        labels={{ float32: '32-bit float', pcm16: 'PCM 16', pcm24: 'PCM 24', pcm32: 'PCM 32' }}
        value={wavEncoding}
        onChange={(value) => choose({ wavEncoding: value })}
      />
      <Field name="Speed">
        <label className="field">
          <input
            className="export-speed"
            aria-label="Speed"
            inputMode="decimal"
            value={speed}
            onChange={({ target }) => choose({ speed: target.value })}
          />
          × {playedHz > 0 && <span className="muted">plays at {plainRate(playedHz)}</span>}
        </label>
        {rate > 0 && !(playedHz >= PLAYABLE_HZ) && (
          <button
            type="button"
            className="link"
            onClick={() => choose({ speed: String(Math.ceil(PLAYABLE_HZ / rate)) })}
          >
            Make it audible
          </button>
        )}
      </Field>
      <Options
        name="Gaps"
        labels={{ silence: 'Silence', skip: 'Skip' }}
        value={gaps}
        onChange={(value) => choose({ gaps: value })}
      />
    </>
  );
}
