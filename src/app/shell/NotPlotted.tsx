import { listed } from '../../model/wording';
import { showRecording } from '../core/layout/switching';
import { findRecording } from '../core/library/store';
import { stationName } from '../core/view/Station';
import { recordingsIn, useView } from '../core/view/store';
import { LinkButton } from '../widgets/Button';

/** Keeps a recording's verdict from being taken for that of the traces beside it. */
export function NotPlotted({ id }: { id: string }) {
  const plotted = recordingsIn(useView((view) => view.lanes));
  const others = [...plotted].flatMap((other) => (findRecording(other) && stationName(other)) ?? []);
  if (plotted.has(id) || others.length === 0) return null;
  return (
    <p className="not-plotted breakable" role="note">
      The plots are of <strong>{listed(others, 3)}</strong>, not of this recording.{' '}
      <LinkButton onClick={() => showRecording(id)}>Plot this one</LinkButton>
    </p>
  );
}
