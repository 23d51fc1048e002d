import { commandText, inFolder } from '../../../export/commandText';
import { safeName } from '../../../export/job';
import { sumOf } from '../../../model/collections';
import type { RecordingFile } from '../../../model/recording';
import { causeOf } from '../../../model/wording';
import { ask } from '../../core/engine/client';
import { useLoadedLive } from '../../core/engine/useLoadedLive';
import { dataRevisionOf, useLibrary } from '../../core/library/store';
import { stationName } from '../../core/view/Station';
import { useInUse } from '../../core/view/useInUse';
import { commandSource } from './commandSource';
import { type Part, refsOf } from './request';
import type { Delivery } from './run';

/** What an export of one or more recordings will write. */
export interface Plan {
  deliveries: Delivery[];
  files: string[];
  bytes: number;
  notices: string[];
  /** The recordings' own files, which are never overwritten. */
  own: RecordingFile[];
  /** Absent where channels of one recording have different filters. */
  command: string | undefined;
}

async function planOf(parts: readonly Part[]): Promise<Plan> {
  const previews = await Promise.all(
    parts.map(async ({ recording, request: asked }) => {
      const { path, id: writtenId } = await commandSource(recording);
      const request = { ...asked, writtenId };
      const station = stationName(recording.id) ?? recording.name;
      const label = parts.length > 1 ? `${station}: ` : '';
      const preview = await ask((coordinator) => coordinator.previewExport(request)).catch((error: unknown) => {
        throw new Error(label + causeOf(error));
      });
      const own = await ask(({ inspector }) => inspector.files(recording.id));
      const unread = recording.findings.find(({ kind }) => kind === 'unreadable');
      const notices = [...preview.notices, ...(unread ? [`The export may be incomplete. ${unread.message}`] : [])];
      return {
        ...preview,
        recording,
        request,
        path,
        station,
        label,
        own,
        notices: notices.map((text) => label + text),
      };
    }),
  );
  // Two visits of one station give the same names, so each then gets a folder.
  const names = previews.flatMap(({ files }) => files.map((file) => file.toLowerCase()));
  const clash = parts.length > 1 && new Set(names).size < names.length;
  const planned = previews.map((preview, i) => {
    const { recording, request, path, station } = preview;
    const folder = clash ? `${i + 1}-${safeName(station).replace(/_$/, '')}/` : '';
    const command = commandText(`${clash ? '../' : ''}${path}`, recording, request, preview);
    return { ...preview, folder, command: command && clash ? inFolder(folder, command) : command };
  });
  const commands = planned.map(({ command }) => command);
  return {
    deliveries: planned.map(({ request, folder, label }) => ({ request, folder, label })),
    files: planned.flatMap(({ files, folder }) => files.map((file) => folder + file)),
    bytes: sumOf(planned, ({ bytes }) => bytes),
    notices: planned.flatMap(({ notices }) => notices),
    own: planned.flatMap(({ own }) => own),
    command: commands.every(Boolean) ? commands.join(' && ') : undefined,
  };
}

/** There is no plan until all the recordings are scanned. */
export function usePlan(parts: readonly Part[]): { plan?: Plan; error?: string } {
  // A dirfile's derived channels are scanned only while they are in use.
  useInUse('export', refsOf(parts));
  const scanned = parts.every(({ recording }) => recording.state === 'exact');
  const growth = useLibrary((library) =>
    parts.map(({ recording }) => scanned && dataRevisionOf(library, recording.id)).join(),
  );
  const key = JSON.stringify([parts.map(({ request }) => request), scanned]);
  const { value, error } = useLoadedLive(key, { growth }, () => (scanned ? planOf(parts) : Promise.resolve(undefined)));
  return { plan: value, error };
}
