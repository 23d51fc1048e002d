import { spawnSync } from 'node:child_process';

/** Skips a test, saying why, if a program that it needs is absent. CI installs them all, so there it fails instead. */
export function requireProgram(context, command, args = ['--version']) {
  if (spawnSync(command, args).status === 0) return;
  if (process.env.TRACEDROP_NO_SKIPS) throw new Error(`${command} is needed, and skipping is not allowed.`);
  console.warn(`skipped: "${context.task.name}" needs ${command}`);
  context.skip(`${command} is not installed`);
}
