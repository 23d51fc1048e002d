import { useState } from 'react';
import { frequencyUnit } from '../../../model/filter';
import { type Axis, plainLength, plainMoment, rateUnit, type Span } from '../../../model/time';
import { plainNumber } from '../../../model/wording';
import { notify } from '../../core/base/notices';
import { type Frame, useFrame } from '../../core/view/frame';
import { useView } from '../../core/view/store';
import { parseTypedSpan } from '../../core/view/typedTime';
import { unbroken } from '../../widgets/unbroken';
import { Button } from '../../widgets/Button';
import { TextInput } from '../../widgets/inputs';
import { measureSpan } from '../../plot/lanes/placeCursors';
import { Results } from './Results';
import { CURSOR_NAMES, type CursorName, setCursor, useCursorSpan } from '../../core/view/cursors';

export function MeasureTab() {
  const frame = useFrame();
  const cursors = useView((view) => view.cursors);
  const span = useCursorSpan();
  const { window, axis } = frame;
  if (!window) return <p className="placeholder">Plot a channel to measure it.</p>;
  const placed = cursors?.axis === axis ? cursors : { a: undefined, b: undefined };
  return (
    <>
      <div className="cursor-fields">
        {CURSOR_NAMES.map((name) => (
          <CursorField key={name} name={name} time={placed[name]} frame={frame} window={window} />
        ))}
        {span && (
          <p>
            <strong>B − A</strong>
            <output aria-label="Time between the cursors">{unbroken(intervalText(placed.b! - placed.a!, axis))}</output>
          </p>
        )}
      </div>
      {span ? (
        <Results frame={frame} span={span} reversed={placed.b! < placed.a!} />
      ) : (
        <div className="placeholder">
          <p>Click twice on a trace to set the cursors, drag with Alt, or press A and B.</p>
          <Button onClick={() => measureSpan(window)}>Measure the window</Button>
        </div>
      )}
    </>
  );
}

/** `90.25 s (1 min 30 s), 0.01108 Hz`. */
function intervalText(length: number, axis: Axis): string {
  const units = Number((length / rateUnit(axis)).toFixed(6));
  const long = axis === 'time' && Math.abs(units) >= 60 ? ` (${plainLength(length, axis)})` : '';
  const inverse = units === 0 ? '' : `, ${plainNumber(1 / Math.abs(units))} ${frequencyUnit(axis)}`;
  return `${units} ${axis === 'time' ? 's' : 'frames'}${long}${inverse}`;
}

function CursorField({ name, time, frame, window }: { name: CursorName; time?: number; frame: Frame; window: Span }) {
  const [typed, setTyped] = useState<string>();
  const { axis, extent = window } = frame;
  const take = () => {
    if (typed === undefined) return;
    const { value: moment, problem } = parseTypedSpan(typed, axis, time ?? (window.start + window.end) / 2, extent);
    if (problem && typed.trim() !== '') notify(problem);
    else setCursor(name, moment?.start);
    setTyped(undefined);
  };
  return (
    <label>
      <strong>{name.toUpperCase()}</strong>
      <TextInput
        aria-label={`Cursor ${name.toUpperCase()}`}
        placeholder="not set"
        value={typed ?? (time === undefined ? '' : plainMoment(time, axis))}
        onChange={setTyped}
        onBlur={take}
        onKeyDown={({ key }) => key === 'Enter' && take()}
      />
    </label>
  );
}
