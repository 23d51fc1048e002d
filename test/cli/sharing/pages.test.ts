import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesOf, i16 } from '../../parsers/dirfile/support';
import { liveFolder } from '../../support/liveFolder';
import { requireProgram } from '../../support/outsideProgram';
import { listingIn } from '../../support/sharing';

const WORKFLOW = readFileSync('.github/workflows/pages.yml', 'utf8');

/** Runs the workflow's own script in a built checkout, and gives the folder that it uploads. */
function siteOf(files) {
  const { root } = liveFolder([{ path: 'package.json', bytes: readFileSync('package.json') }, ...files]);
  cpSync('dist', join(root, 'dist'), { recursive: true });
  const [, script] = /run: \|\n(.*?)\n +- uses/s.exec(WORKFLOW);
  execFileSync('bash', ['-e', '-c', script], { cwd: root });
  return join(root, /path: (\S+)/.exec(WORKFLOW)[1]);
}

test('the Pages workflow publishes the page alone, or with the recordings of the repository', (context) => {
  requireProgram(context, 'bash', ['--version']);
  const page = readdirSync('dist').filter((name) => name !== 'cli' && name !== 'api');
  expect(readdirSync(siteOf([]))).toEqual(page);

  const site = siteOf(filesOf({ format: 'a RAW INT16 1\n', a: i16(1, 2, 3) }, 'recordings/flight'));
  expect(readdirSync(site)).toEqual(expect.arrayContaining([...page, 'data', '.nojekyll']));
  expect(listingIn(site).recordings).toMatchObject([{ name: 'flight' }]);
});
