// npm runs this before it packs, when it installs from a git URL, and after each install in a checkout.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const LAST_BUILT = 'dist/api/index.d.ts';
const { npm_command: command, npm_config_global_prefix: prefix = '', npm_package_name: name = '' } = process.env;

function run(line) {
  // The npm that called us passes its flags on, and `--global` or `--dry-run` would misdirect ours.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^npm_config_(global|location|prefix|dry_run|json)$/i.test(key)),
  );
  // Standard output is npm's: `npm pack` prints the tarball's name there.
  const { status } = spawnSync(line, { stdio: ['ignore', 2, 2], shell: true, env });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * For `npm install --global` of a git URL, npm prepares its temporary clone with `--global` too. That puts a link to
 * the clone where the package is about to be unpacked, and all would be gone with the clone.
 */
function undoLinkToClone() {
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(place) || !lstatSync(place).isSymbolicLink() || realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}

// npm sets this only in such a clone.
if (process.env._PACOTE_NO_PREPARE_) undoLinkToClone();

// A package is built afresh. `npm ci` builds nothing, since `npm start` and `npm test` go on to build. An install from
// git calls this twice, and the second call finds the first one's work.
if (command === 'pack' || command === 'publish' || (command !== 'ci' && !existsSync(LAST_BUILT))) {
  if (!existsSync('node_modules/vite')) run('node scripts/install.mjs');
  run('npm run build');
}
