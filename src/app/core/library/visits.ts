import type { Recording } from '../../../model/recording';
import { contentIdOf, isSameVisit, type Visit } from '../../../model/visit';
import { useLibrary } from './store';

/** The open recordings that hold a visit. Where an id names only the station, the times must overlap too. */
export function recordingsOfVisit(visit: Visit, recordings = useLibrary.getState().recordings): Recording[] {
  return recordings.filter(({ id, idNamesStation, extent }) =>
    idNamesStation ? isSameVisit(visit, { id, span: extent.utc }) : contentIdOf(id) === contentIdOf(visit.id),
  );
}

export function findVisit({ id = '', span }: Partial<Visit>): Recording | undefined {
  return recordingsOfVisit({ id, span })[0];
}
