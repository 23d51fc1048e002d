import { type ReactNode, useState } from 'react';
import { sumOf } from '../../../model/collections';
import type { Clock, Span } from '../../../model/time';
import { counted } from '../../../model/wording';
import { Button } from '../../widgets/Button';
import type { Plotted } from './laneModel';

/** Reading more samples than this of each of two channels waits for a click. */
const MAX_UNASKED_SAMPLES = 10e6;

/** For a plot that reads every sample in the window. Gives the question to show in its place, where they are many. */
export function useConsent(plotted: readonly Plotted[], clock: Clock, window: Span): ReactNode {
  const [allowed, setAllowed] = useState(MAX_UNASKED_SAMPLES);
  const each = plotted.map(({ recording, channel }) => {
    const { start, end } = recording.extent[clock] ?? window;
    const inView = Math.max(0, Math.min(end, window.end) - Math.max(start, window.start));
    return (channel.stats.samples * inView) / (end - start) || 0;
  });
  const samples = Math.ceil(Math.max(...each, sumOf(each, (count) => count) / 2));
  if (samples <= allowed) return undefined;
  return (
    <div className="placeholder">
      <p>
        The window holds about {counted(Number(samples.toPrecision(2)), 'sample')}, which take a while to read. Zoom in,
        or:
      </p>
      {/* With room for a recording that grows. */}
      <Button onClick={() => setAllowed(2 * samples)}>Read them all</Button>
    </div>
  );
}
