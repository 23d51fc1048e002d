import type { Severity } from '../../model/finding';
import { plainDuration } from '../../model/time';
import { counted, plainBytes, plainCount } from '../../model/wording';
import type { Incident, IncidentKind } from './incidents';

export const INCIDENT_SEVERITY: Record<IncidentKind, Severity> = {
  loss: 'error',
  damage: 'error',
  reboot: 'warning',
  glitch: 'info',
  log: 'info',
  seismometer: 'info',
};

/** One incident in a line, for the time axis and the log. */
export function incidentText(kind: IncidentKind, { amount, detail, offset, fromUs, toUs }: Incident): string {
  switch (kind) {
    case 'loss':
      return `${counted(amount, 'sample')} lost`;
    case 'damage':
      return `${plainBytes(amount)} skipped from byte ${plainCount(offset)}, at ${detail}`;
    case 'reboot':
      return `Reboot${toUs > fromUs ? `, with a pause of ${plainDuration(toUs - fromUs)}` : ''} (${detail})`;
    case 'glitch':
      return `Timestamp ${plainDuration(amount)} ${amount > 0 ? 'ahead of' : 'behind'} its neighbours`;
    case 'log':
      return `Log entry: ${detail}`;
    case 'seismometer':
      return `Seismometer event: ${detail}`;
  }
}
