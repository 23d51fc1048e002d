import { useEffect, useEffectEvent } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { refKey } from '../../core/library/store';
import { plottedKeys } from '../../core/view/lanes';
import { useView } from '../../core/view/store';

/** Tells when the user has added one channel to those plotted. A layout or a new recording brings several, or takes some away. */
export function useJustPlotted(onPlotted: (ref: ChannelRef) => void): void {
  const tell = useEffectEvent(onPlotted);
  useEffect(
    () =>
      useView.subscribe(({ lanes, mainOf }, before) => {
        if (lanes === before.lanes || mainOf) return;
        const earlier = plottedKeys(before.lanes);
        const [added, ...more] = lanes.flatMap(({ channels }) => channels).filter((ref) => !earlier.has(refKey(ref)));
        if (added && more.length === 0 && plottedKeys(lanes).size > earlier.size) tell(added);
      }),
    [],
  );
}
