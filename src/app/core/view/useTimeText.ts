import { useCallback } from 'react';
import { axisOn, type Recording } from '../../../model/recording';
import { plainMoment } from '../../../model/time';
import { shownTime } from './frame';
import { useView } from './store';

/** Prints a time of the recording's own clock as the axis would show it. */
export function useTimeText(recording: Recording): (time: number) => string {
  const clock = useView((view) => view.clock);
  return useCallback(
    (time) => plainMoment(shownTime(recording, clock, time), axisOn(recording, clock)),
    [recording, clock],
  );
}
