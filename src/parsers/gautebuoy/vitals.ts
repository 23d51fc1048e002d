import type { Position, Vitals } from '../../model/vitals';
import { eachBatch, type Stretch } from './arrange';
import type { Census } from './census';
import { CHANNEL } from './channels';

const MAX_TRACK_POINTS = 200;

const ADVICE: Vitals['advice'] = {
  clock:
    'Arrival times there are less sure than the rest. Loose GPS wiring or an iced antenna is the usual cause: check both.',
  position: 'The GPS receiver had no fix, so the track has a hole. Check its antenna and wiring.',
  checksum: 'The card lagged and the buffer was overwritten, or the radio garbled it. Distrust those batches.',
  'lost-samples': 'The card is too slow. Replace it with a faster one.',
  'missing-file': 'The file was not copied or not yet downloaded. Fetch it again from the buoy or its card.',
};

export function vitalsOf(census: Census, stretches: readonly Stretch[], complete: boolean): Vitals {
  return {
    sensors: [{ channel: CHANNEL.hydrophone, kind: 'hydrophone', sensing: { type: 'hydrophone' } }],
    timeless: complete && census.batches > 0 && census.plausible === 0,
    track: complete ? trackOf(census, stretches) : undefined,
    advice: ADVICE,
  };
}

function trackOf({ batches, withoutPosition, lastFix }: Census, stretches: readonly Stretch[]): Position[] {
  const stride = Math.ceil((batches - withoutPosition.batches) / MAX_TRACK_POINTS);
  const track: Position[] = [];
  let fixes = 0;
  eachBatch(stretches, ({ hasPosition, latitude, longitude }) => {
    if (hasPosition && fixes++ % stride === 0) track.push({ latitude, longitude });
  });
  return lastFix && stride > 1 ? [...track, lastFix] : track;
}
