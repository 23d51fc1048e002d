import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { unzipSync } from 'fflate';

export async function openDialog(page, format) {
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const dialog = page.getByRole('dialog', { name: 'Export' });
  await dialog.getByRole('radio', { name: format }).check();
  return dialog;
}

export async function downloaded(page, dialog) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    dialog.getByRole('button', { name: 'Download' }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Runs the dialog's command beside the card, and gives the files that it writes. */
export async function byCommand(dialog, cardPath) {
  const cwd = dirname(cardPath);
  const list = () => readdirSync(cwd, { recursive: true }).filter((name) => statSync(join(cwd, name)).isFile());
  const before = new Set(list());
  const command = await dialog.getByRole('button', { name: 'Copy command' }).getAttribute('title');
  const env = { ...process.env, NODE: process.execPath, PROGRAM: resolve('dist/cli/tracedrop.js') };
  execFileSync('sh', ['-c', `tracedrop() { "$NODE" "$PROGRAM" "$@"; }; ${command}`], { cwd, env, stdio: 'pipe' });
  const made = list().filter((name) => !before.has(name));
  return Object.fromEntries(made.map((name) => [name, readFileSync(join(cwd, name)).toString('base64')]));
}

/** A download's files in base64 by name, as `byCommand` gives them. */
export function filesIn({ name, bytes }) {
  const files = name.endsWith('.zip') ? unzipSync(bytes) : { [name]: bytes };
  return Object.fromEntries(Object.entries(files).map(([path, one]) => [path, Buffer.from(one).toString('base64')]));
}

/** Has the pickers hand out the browser's private file system, since no script can answer them. */
export const answerPickers = (page) =>
  page.evaluate(() => {
    window.showDirectoryPicker = () => navigator.storage.getDirectory();
    window.showSaveFilePicker = async ({ suggestedName }) =>
      (await navigator.storage.getDirectory()).getFileHandle(suggestedName, { create: true });
  });

/** All files there, in base64 by path. */
export const pickedFiles = (page) =>
  page.evaluate(async () => {
    const files = {};
    const walk = async (folder, path) => {
      for await (const [name, handle] of folder.entries())
        if (handle.kind === 'directory') await walk(handle, `${path}${name}/`);
        else files[path + name] = new Uint8Array(await (await handle.getFile()).arrayBuffer()).toBase64();
    };
    await walk(await navigator.storage.getDirectory(), '');
    return files;
  });
