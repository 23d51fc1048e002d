import { useEffect, useRef } from 'react';
import { MAX_NOTE_LENGTH } from '../../../model/marker';
import { type Axis, plainLength, plainMoment } from '../../../model/time';
import { counted } from '../../../model/wording';
import { useOpenStations } from '../../core/events/shown';
import { useLibrary } from '../../core/library/store';
import { useCursorSpan } from '../../core/view/cursors';
import { useFrame } from '../../core/view/frame';
import { stationName } from '../../core/view/Station';
import { IconButton } from '../../widgets/Icon';
import { Menu, MenuItem } from '../../widgets/Menu';
import { useRows } from '../../widgets/useRows';
import { Button } from '../../widgets/Button';
import {
  addMarker,
  compareInSection,
  goToMarker,
  plotEveryStation,
  stationChannels,
  stepThroughMarkers,
} from './actions';
import { exportMarkers, importMarkers } from './files';
import { LastImport } from './ImportDialog';
import { deleteMarkers, putMarker, recordingOf, type ShownMarker, useMarkers, useShownMarkers } from './store';

const ROW_PX = 56;

export function MarkersTab() {
  const frame = useFrame();
  const shown = useShownMarkers(frame);
  const { all, current } = useMarkers();
  const hasSpan = useCursorSpan() !== undefined;
  const several = useLibrary(({ recordings }) => stationChannels(recordings).length > 1);
  const hasSection = useOpenStations().stations.length > 1;
  const { scroller, rows } = useRows(shown.length, () => ROW_PX);
  const at = shown.findIndex(({ key }) => key === current);
  useEffect(() => {
    if (at >= 0) rows.scrollToIndex(at);
  }, [rows, at]);

  const imported = [...all].flatMap(([key, marker]) => (marker && marker.recording === undefined ? key : []));
  const elsewhere = imported.length - shown.filter(({ marker }) => marker.recording === undefined).length;
  const unreadable = [...all.values()].filter((marker) => !marker).length;
  const ownerOf = ({ marker }: ShownMarker) => {
    const recording = frame.recordings.length > 1 ? recordingOf(marker, frame.recordings) : undefined;
    return marker.recording === undefined ? 'imported' : recording && stationName(recording.id);
  };

  return (
    <>
      <div className="tools">
        <Button title="Mark cursor A, or the middle of the window (X)" onClick={() => addMarker('moment')}>
          Mark time
        </Button>
        <Button
          title="Mark the span between the cursors (Shift X)"
          disabled={!hasSpan}
          onClick={() => addMarker('span')}
        >
          Mark span
        </Button>
        <span className="spacer" />
        <span className="tool-group">
          <IconButton icon="left" label="Previous marker" hint="J" onClick={() => stepThroughMarkers(-1)} />
          <IconButton icon="right" label="Next marker" hint="K" onClick={() => stepThroughMarkers(1)} />
        </span>
      </div>
      <div ref={scroller} className="scroller marker-list">
        {shown.length === 0 && (
          <p className="placeholder">
            No markers here yet. Point at a trace and press X, or import a list of times, such as earthquakes.
          </p>
        )}
        <ul aria-label="Markers" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => (
            <li key={shown[index]!.key} aria-current={index === at} style={{ top: start, height: ROW_PX }}>
              <MarkerRow shown={shown[index]!} axis={frame.axis} owner={ownerOf(shown[index]!)} />
            </li>
          ))}
        </ul>
      </div>
      {elsewhere > 0 && <p className="marker-note muted">At other times: {counted(elsewhere, 'imported marker')}.</p>}
      {unreadable > 0 && (
        <p className="marker-note muted">Damaged, or from a newer Tracedrop: {counted(unreadable, 'stored marker')}.</p>
      )}
      <LastImport />
      <div className="tools">
        <Button onClick={importMarkers}>Import CSV…</Button>
        <Button disabled={shown.length === 0} onClick={() => exportMarkers(shown)}>
          Export CSV
        </Button>
        <span className="spacer" />
        <Menu label="More for markers" icon="more" className="icon-button">
          {hasSection && (
            <MenuItem hint="H" onClick={compareInSection}>
              Compare the stations in the Section
            </MenuItem>
          )}
          <MenuItem disabled={!several} onClick={plotEveryStation}>
            Plot one lane for every station
          </MenuItem>
          <MenuItem disabled={imported.length === 0} onClick={() => deleteMarkers(imported)}>
            Delete all imported markers
          </MenuItem>
        </Menu>
      </div>
    </>
  );
}

function MarkerRow({ shown, axis, owner }: { shown: ShownMarker; axis: Axis; owner: string | undefined }) {
  const { key, marker, span } = shown;
  const note = useRef<HTMLInputElement>(null);
  const isFresh = useMarkers(({ fresh }) => fresh === key);
  useEffect(() => {
    if (!isFresh) return;
    note.current?.focus();
    useMarkers.setState({ fresh: undefined });
  }, [isFresh]);
  const time = plainMoment(span.start, axis);
  const about = [span.end > span.start && plainLength(span.end - span.start, axis), owner];
  return (
    <>
      <span>
        <Button className="link number" onClick={() => goToMarker(shown)}>
          {time}
        </Button>{' '}
        <span className="muted">{about.filter(Boolean).join(' · ')}</span>
      </span>
      <input
        ref={note}
        aria-label={`Note at ${time}`}
        placeholder="Note"
        title={marker.note}
        maxLength={MAX_NOTE_LENGTH}
        value={marker.note}
        onChange={({ target }) => putMarker(key, { ...marker, note: target.value })}
        onKeyDown={(event) => (event.key === 'Enter' || event.key === 'Escape') && event.currentTarget.blur()}
      />
      <IconButton icon="close" label={`Delete the marker at ${time}`} onClick={() => deleteMarkers([key])} />
    </>
  );
}
