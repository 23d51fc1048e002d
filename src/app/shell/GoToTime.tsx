import { useState } from 'react';
import { intersects, plainMoment } from '../../model/time';
import type { Frame } from '../core/view/frame';
import { reveal, showSpan } from '../core/view/navigation';
import { pointAt } from '../core/view/store';
import { parseTypedSpan } from '../core/view/typedTime';
import { dismissNotice, notify } from '../core/base/notices';
import { TextInput } from '../widgets/inputs';

export function GoToTime({ frame: { axis, window, extent } }: { frame: Frame }) {
  const [text, setText] = useState('');
  const go = (input: HTMLInputElement) => {
    if (!window || !extent) return;
    const { value: span, problem } = parseTypedSpan(text, axis, (window.start + window.end) / 2, extent);
    if (!span) return notify(problem);
    const start = plainMoment(extent.start, axis);
    if (!intersects(span, extent))
      return notify(`That is outside the recording, which runs from ${start} to ${plainMoment(extent.end, axis)}.`);
    dismissNotice();
    if (span.end > span.start) showSpan(span);
    else reveal(span);
    pointAt({ time: span.end > span.start ? undefined : span.start });
    input.blur();
  };
  return (
    <TextInput
      id="go-to"
      aria-label="Go to time"
      placeholder={axis === 'time' ? 'Go to time' : 'Go to frame'}
      title="A time, or two with “to” between (G)"
      disabled={!window}
      value={text}
      onChange={setText}
      onFocus={({ target }) => target.select()}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && go(currentTarget)}
    />
  );
}
