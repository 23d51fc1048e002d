import type { TypedValues } from '../../../model/campaign';
import { utcSpan } from '../../../model/deployment';
import type { Recording } from '../../../model/recording';
import { useDeployments } from './deployed';
import { type Entry, remark } from './store';

export type Edge = 'start' | 'end';
export type TypedWindow = TypedValues['typedDeployed'];

/** The window as the user set it, or else as it was found, without the edges that lie at the recording's own. */
export function windowInUse(recording: Recording, { row }: Entry): TypedWindow {
  const deployment = useDeployments.getState().byId.get(recording.id);
  if (row.typedDeployed || !deployment) return row.typedDeployed ?? {};
  const { span, whole } = deployment;
  const { start, end } = utcSpan(recording, span);
  return {
    ...(span.start > whole.start && { start: Math.round(start) }),
    ...(span.end < whole.end && { end: Math.round(end) }),
  };
}

/** Without a window, the found one counts again. */
export function setWindow(entry: Entry, typedDeployed: TypedWindow | undefined): void {
  remark(entry, { typedDeployed, drafts: { ...entry.row.drafts, typedDeployed: undefined } });
}
