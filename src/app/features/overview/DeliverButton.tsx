import { axisOn } from '../../../model/recording';
import { showDelivery, useDelivering } from '../../core/campaign/delivering';
import { useLibrary } from '../../core/library/store';
import { Button } from '../../widgets/Button';

/** It shows while a recording with a clock is open. */
export function DeliverButton() {
  const share = useDelivering((delivering) => delivering.share);
  const suits = useLibrary(({ recordings }) => recordings.some((recording) => axisOn(recording, 'utc') === 'time'));
  if (!suits && share === undefined) return null;
  return (
    <Button
      className="number"
      title="All open recordings as an SDS archive, with StationXML"
      onClick={() => showDelivery(true)}
    >
      {share === undefined ? 'Deliver…' : `Delivering ${Math.floor(100 * share)} %`}
    </Button>
  );
}
