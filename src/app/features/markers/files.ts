import { pickFiles, saveText } from '../../core/base/files';
import { announce } from '../../core/base/outcomes';
import { currentFrame } from '../../core/view/frame';
import { loadMarkerText } from './importing';
import { markerCsv } from './markerCsv';
import { rowOf } from './rows';
import type { ShownMarker } from './store';

export function exportMarkers(shown: readonly ShownMarker[]): void {
  const [first, ...others] = currentFrame().recordings;
  const name = first && others.length === 0 ? `${first.site.station ?? first.name} markers` : 'markers';
  saveText(name, 'csv', 'text/csv', markerCsv(shown.flatMap(({ marker }) => rowOf(marker) ?? [])));
}

export function importMarkers(): void {
  pickFiles(loadMarkerText, announce, true, '.csv,.tsv,.txt');
}
