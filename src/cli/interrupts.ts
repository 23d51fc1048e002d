import { constants } from 'node:os';
import { complain } from './terminal';

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Left alone, Ctrl-C ends the process without its `exit` listeners, which remove temporary files. During `work` it runs
 * them, after saying that `subject` was interrupted.
 */
export async function interruptible<Result>(subject: string, work: () => Promise<Result>): Promise<Result> {
  const quit = (signal: NodeJS.Signals) => {
    if (process.stderr.isTTY) process.stderr.write('\n');
    complain(`${subject} was interrupted.`);
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of INTERRUPTS) process.on(signal, quit);
  try {
    return await work();
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, quit);
  }
}
