import type { Recording } from '../../model/recording';
import { useLibrary } from '../library/store';
import { stationNames } from './stationNames';
import './station.css';

const namesByList = new WeakMap<readonly Recording[], Map<string, string>>();

/** What an open recording is called, so that it cannot be taken for another that is open. */
export function stationName(id: string, recordings = useLibrary.getState().recordings): string | undefined {
  if (!namesByList.has(recordings)) namesByList.set(recordings, stationNames(recordings));
  return namesByList.get(recordings)!.get(id);
}

/** The name that goes with each lane and value of a recording. There is none while it is the only one open. */
export function stationLabel(id: string, recordings = useLibrary.getState().recordings): string | undefined {
  return recordings.length > 1 ? stationName(id, recordings) : undefined;
}

export function useStationLabel(id: string): string | undefined {
  return useLibrary(({ recordings }) => stationLabel(id, recordings));
}

/** For where there is only plain text: `OBS07 Z`. */
export function withStation(station: string | undefined, text: string): string {
  return station === undefined ? text : `${station} ${text}`;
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
