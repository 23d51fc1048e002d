import { useState } from 'react';
import { DEFAULT_ORDER, type FilterSpec, frequencyUnit, MAX_ORDER } from '../../../model/filter';
import type { Axis } from '../../../model/time';
import { plainNumber } from '../../../model/wording';
import { FieldProblem } from '../../core/controls/NumberField';
import { type Choice, Switch } from '../../widgets/Switch';
import { useNumberFields } from '../../core/controls/useNumberFields';

const NOTCHES: Choice<string>[] = [
  { value: '', label: 'Off' },
  { value: '50', label: '50 Hz' },
  { value: '60', label: '60 Hz' },
];
const DETRENDS: Choice<NonNullable<FilterSpec['detrend']> | ''>[] = [
  { value: '', label: 'Nothing' },
  { value: 'mean', label: 'Mean', title: 'The mean of the window in view' },
  { value: 'linear', label: 'Trend', title: 'The straight line that best fits the window in view' },
];
const PHASES: Choice<'causal' | 'zero'>[] = [
  { value: 'causal', label: 'Causal', title: 'Nothing comes before its cause, so onsets stay sharp' },
  { value: 'zero', label: 'Zero phase', title: 'Forwards and backwards: twice as steep, and nothing is delayed' },
];

/** Mains has no frequency on an axis of frames, but a notch can come there with the clock, or from a layout. */
function notchChoices(notch: number | undefined, axis: Axis): Choice<string>[] {
  const usual = axis === 'time' ? NOTCHES : NOTCHES.slice(0, 1);
  if (notch === undefined || usual.some(({ value }) => value === String(notch))) return usual;
  return [...usual, { value: String(notch), label: `${plainNumber(notch, 4)} ${frequencyUnit(axis)}` }];
}

type Typed = 'highpass' | 'lowpass' | 'order';

interface Props {
  filter: FilterSpec;
  axis: Axis;
  problemOf: (filter: FilterSpec) => string | undefined;
  onChange: (filter: FilterSpec) => void;
}

/** A choice takes effect at once, and a typed number on Enter or on leaving its field. */
export function FilterForm({ filter, axis, problemOf, onChange }: Props) {
  const [choiceProblem, setChoiceProblem] = useState<string>();
  const apply = (change: FilterSpec) => {
    const next = { ...filter, ...change };
    const found = problemOf(next);
    setChoiceProblem(found);
    if (!found && JSON.stringify(next) !== JSON.stringify(filter)) onChange(next);
  };
  const { input, refusal } = useNumberFields<Typed>(filter, (numbers) => problemOf({ ...filter, ...numbers }), apply);
  const problem = refusal.problem ?? choiceProblem;
  const field = (key: Typed, label: string, placeholder: string, after: string) => (
    <label>
      <span>{label}</span>
      <span className="field">
        <input aria-label={label} inputMode="decimal" placeholder={placeholder} {...input(key)} />
        <span className="muted">{after}</span>
      </span>
    </label>
  );

  return (
    <div className="filter-form">
      {field('highpass', 'High-pass', 'off', frequencyUnit(axis))}
      {field('lowpass', 'Low-pass', 'off', frequencyUnit(axis))}
      {field('order', 'Order', String(DEFAULT_ORDER), `1 to ${MAX_ORDER}`)}
      {(axis === 'time' || filter.notch !== undefined) && (
        <div>
          <span>Notch</span>
          <Switch
            label="Notch"
            choices={notchChoices(filter.notch, axis)}
            value={String(filter.notch ?? '')}
            onChange={(notch) => apply({ notch: Number(notch) || undefined })}
          />
        </div>
      )}
      <div>
        <span>Phase</span>
        <Switch
          label="Phase"
          choices={PHASES}
          value={filter.zeroPhase ? 'zero' : 'causal'}
          onChange={(phase) => apply({ zeroPhase: phase === 'zero' || undefined })}
        />
      </div>
      <div>
        <span>Remove</span>
        <Switch
          label="Remove"
          choices={DETRENDS}
          value={filter.detrend ?? ''}
          onChange={(detrend) => apply({ detrend: detrend || undefined })}
        />
      </div>
      {problem ? (
        <FieldProblem id={refusal.id} problem={problem} />
      ) : (
        <p className="muted">Butterworth. Both corners make a band-pass.</p>
      )}
    </div>
  );
}
