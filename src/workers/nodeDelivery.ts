import { existsSync, realpathSync } from 'node:fs';
import type { Engine } from '../engine/engine';
import { deliver, type DeliveryControls } from '../export/delivery/deliver';
import type { Delivered } from '../export/delivery/delivered';
import type { DeliveryPlan } from '../export/delivery/plan';
import { outermost } from '../io/inputFile';
import { liesIn } from '../io/nodeListing';
import { newNodeHash, NodeDeliveryFolder } from './nodeDeliveryFolder';

/** The real paths of the opened files that lie in a folder. */
function openedIn(engine: Engine, folder: string): Set<string> {
  if (!existsSync(folder)) return new Set();
  const root = realpathSync(folder);
  const refs = engine.hosted.batches.flatMap(({ files }) => files).map(({ ref }) => outermost(ref));
  const paths = refs.flatMap((ref) => (ref.kind === 'path' && existsSync(ref.path) ? realpathSync(ref.path) : []));
  return new Set(paths.filter((path) => liesIn(root, path)));
}

/** Delivers to a folder on disk, in which no file of an open recording is replaced or removed. */
export function deliverTo(
  engine: Engine,
  plan: DeliveryPlan,
  folder: string,
  controls: DeliveryControls,
): Promise<Delivered> {
  const opened = openedIn(engine, folder);
  const guard = (path: string) => {
    if (opened.has(realpathSync(path)))
      throw new Error('it belongs to a recording that was opened, and those are never overwritten');
  };
  return deliver(plan, new NodeDeliveryFolder(folder, guard), { ...controls, newHash: newNodeHash });
}
