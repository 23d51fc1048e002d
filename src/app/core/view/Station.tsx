import type { Recording } from '../../../model/recording';
import { useLibrary } from '../library/store';
import { awaitedStation, stationNames } from '../../../model/stationNames';
import { type Lane, recordingsIn, useView } from './store';
import './station.css';

export { withStation } from '../../../model/stationNames';

const namesByList = new WeakMap<readonly Recording[], Map<string, string>>();
/** Lanes can outlast a followed recording whose files have gone. */
const lastNames = new Map<string, string>();
const countsByLanes = new WeakMap<readonly Lane[], number>();

/** What a recording is called, so that it cannot be taken for another that is open. */
export function stationName(id: string, recordings = useLibrary.getState().recordings): string | undefined {
  if (!namesByList.has(recordings)) {
    namesByList.set(recordings, stationNames(recordings));
    for (const [own, name] of namesByList.get(recordings)!) lastNames.set(own, name);
  }
  return namesByList.get(recordings)!.get(id) ?? awaitedStation(id) ?? lastNames.get(id);
}

function areOfSeveral(lanes: readonly Lane[]): boolean {
  if (!countsByLanes.has(lanes)) countsByLanes.set(lanes, recordingsIn(lanes).size);
  return countsByLanes.get(lanes)! > 1;
}

/** The name that goes with each lane and value of a recording. There is none while it is the only one. */
export function stationLabel(id: string, recordings = useLibrary.getState().recordings): string | undefined {
  return recordings.length > 1 || areOfSeveral(useView.getState().lanes) ? stationName(id, recordings) : undefined;
}

export function useStationLabel(id: string): string | undefined {
  useView(({ lanes }) => areOfSeveral(lanes));
  return useLibrary(({ recordings }) => stationLabel(id, recordings));
}

/** Says in bold whose lane or value follows, with a space after it. */
export function Station({ of }: { of: string }) {
  return <StationText name={useStationLabel(of)} />;
}

export function StationText({ name }: { name: string | undefined }) {
  return name === undefined ? null : (
    <>
      <strong className="station-name" title={name}>
        {name}
      </strong>{' '}
    </>
  );
}
