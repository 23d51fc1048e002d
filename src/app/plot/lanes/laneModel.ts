import { type LaneModel, modelLane } from '../../../export/plots/lanes/laneModel';
import type { Units } from '../../../model/channel';
import type { Recording } from '../../../model/recording';
import { awaitedStation, hasNamesake } from '../../../model/stationNames';
import { type Deployments, deployedSpan } from '../../core/campaign/deployed';
import { sameRef } from '../../core/library/store';
import type { Frame } from '../../core/view/frame';
import { stationLabel } from '../../core/view/Station';
import { type Lane, useView } from '../../core/view/store';

export type { LaneModel, Plotted } from '../../../export/plots/lanes/laneModel';
export { laneRanges, type Range } from '../../../export/plots/lanes/laneRanges';

export function laneModel(
  lane: Lane,
  { axis, clock }: Frame,
  units: Units,
  recordings: Recording[],
  filter = useView.getState().filter,
  deployments?: Deployments,
  board = useView.getState().board,
): LaneModel {
  return modelLane(lane, {
    recordings,
    axis,
    clock,
    units,
    filter,
    stationLabel,
    whyNotOpen: (id) => whyNotOpen(id, recordings),
    limitsOf: (ref) => board.find((entry) => sameRef(entry, ref))?.limits,
    deployedOf: (recording) => deployedSpan(recording, clock, deployments),
  });
}

function whyNotOpen(id: string, recordings: readonly Recording[]): string {
  const station = awaitedStation(id);
  if (station === undefined) return 'its recording is gone';
  return hasNamesake(station, recordings) ? 'its other visit is not open' : 'this station is not open';
}
