import { useEffect, useRef } from 'react';
import type { Axis, Span } from '../../../model/time';
import { plainCount, plainNumber } from '../../../model/wording';
import { positionIn } from '../../plot/lanes/TimeAxis';
import { Icon } from '../../widgets/Icon';
import { Menu, MenuItem } from '../../widgets/Menu';
import { Button } from '../../widgets/Button';
import { listen, type Listening, stopListening, toggleListening, useListening } from './player';

const LENGTHS_S = [undefined, 2, 5, 15, 60];

function statusOf({ label, share, speed }: Listening, axis: Axis): string {
  if (share !== undefined) return `${label} ${Math.floor(100 * share)} %`;
  const times = speed >= 100 ? plainCount(Math.round(speed)) : plainNumber(speed, 2);
  return axis === 'time' ? `${label} at ${times}×` : `${label} at ${times} frames/s`;
}

export function ListenControl({ axis }: { axis: Axis }) {
  const { now, seconds } = useListening();
  const choose = (length: number | undefined) => {
    useListening.setState({ seconds: length });
    void listen();
  };
  return (
    <span className="split-button">
      <Button
        aria-pressed={now !== undefined}
        title={now ? 'Stop (L)' : 'Listen to the window, in the lane last pointed at (L)'}
        onClick={toggleListening}
      >
        <Icon name={now ? 'stop' : 'listen'} /> {now ? statusOf(now, axis) : 'Listen'}
      </Button>
      <Menu label="Length of the sound" icon="down">
        <h2>Play the window in</h2>
        {LENGTHS_S.map((length) => (
          <MenuItem key={length ?? 0} hint={length === seconds ? 'in use' : undefined} onClick={() => choose(length)}>
            {length ? `${length} s` : 'A time that suits its rate'}
          </MenuItem>
        ))}
      </Menu>
    </span>
  );
}

/** Moves over the lanes while a sound plays. The sound ends with the lanes, and when their clock changes. */
export function Playhead({ window, timeBase }: { window: Span; timeBase: string }) {
  const now = useListening((listening) => listening.now);
  const line = useRef<HTMLDivElement>(null);
  useEffect(() => stopListening, [timeBase]);
  useEffect(() => {
    if (!now?.heard) return undefined;
    const { heard, seconds, window: played } = now;
    let frame = requestAnimationFrame(function move() {
      const time = played.start + Math.min(1, heard() / seconds) * (played.end - played.start);
      if (line.current) {
        line.current.hidden = time < window.start || time > window.end;
        line.current.style.left = positionIn(window, time);
      }
      frame = requestAnimationFrame(move);
    });
    return () => cancelAnimationFrame(frame);
  }, [now, window]);
  return now?.heard && <div ref={line} className="playhead" />;
}
