// Runs the conformance cases through the built command line. They hold other people's data, so they live outside.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const CHECK = '../shared/cases/check.mjs';

if (existsSync(CHECK)) process.exit(spawnSync(process.execPath, [CHECK], { stdio: 'inherit' }).status ?? 1);
console.log('skipped: the conformance cases are not in ../shared/cases');
