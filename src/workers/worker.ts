import { expose, proxy, type Remote } from 'comlink';
import { noteTaskDone } from '../io/browserGarbage';
import { createCoordinator } from './coordinator';
import { createJobService } from './jobService';
import type { Host } from './protocol';
import { workerOpener } from './snapshots';
import { TASKS } from './tasks';

/** One script serves every role, so that the single-file page carries the parsers once. */
const roles = {
  coordinate: (host: Remote<Host>, workers: number) => proxy(createCoordinator(host, workers)),

  serveJobs(port: MessagePort, host: Remote<Host>) {
    expose(
      createJobService(workerOpener(host), () => Promise.resolve(TASKS), noteTaskDone),
      port,
    );
  },

  /** A user's regular expression can run for ever, so it runs where it can be stopped. */
  match(pattern: string, texts: string[]): boolean[] {
    const expression = new RegExp(pattern, 'i');
    return texts.map((text) => expression.test(text));
  },
};

export type Roles = typeof roles;

expose(roles);
