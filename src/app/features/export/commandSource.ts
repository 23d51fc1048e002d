import { mapConcurrently } from '../../../model/collections';
import type { Recording } from '../../../model/recording';
import { contentIdOf, takeId } from '../../../model/visit';
import { ask } from '../../core/engine/client';
import { dropSources } from '../../core/library/drops';
import { useLibrary } from '../../core/library/store';

/** What was dropped, by its name, since the page cannot know where that lies. For several, the folder that holds them. */
export async function droppedPath(id: string): Promise<string> {
  const files = await ask(({ inspector }) => inspector.files(id));
  const names = new Set(files.filter(({ role }) => role !== 'duplicate').map(({ path }) => path.split('/')[0]!));
  return names.size === 1 ? [...names][0]! : '.';
}

/** The path and id by which the command line finds a recording. It numbers only the copies within that path. */
export async function commandSource({ id, idNamesStation }: Recording): Promise<{ path: string; id: string }> {
  const [path, contentId] = [await droppedPath(id), contentIdOf(id)];
  if (idNamesStation) return { path, id: contentId };
  const ofDrop = [...dropSources.values()].findLast(({ recordings }) => recordings.includes(id))?.recordings;
  const open = useLibrary.getState().recordings.map((recording) => recording.id);
  const earlier = open
    .slice(0, open.indexOf(id))
    .filter((one) => contentIdOf(one) === contentId && ofDrop?.includes(one));
  const taken = new Set<string>();
  for (const other of await mapConcurrently(earlier, droppedPath)) if (other === path) takeId(contentId, taken);
  return { path, id: takeId(contentId, taken) };
}
