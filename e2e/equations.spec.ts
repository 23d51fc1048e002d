import { readFileSync } from 'node:fs';
import { writeDirfile } from '../test/support/writers/dirfile';
import { arrive } from './support/campaign';
import { byCommand, downloaded, filesIn, openDialog } from './support/exporting';
import { appendFrames, START_S } from './support/flights';
import { expect, test } from './support/test';

const fieldsOf = (start = START_S, command = 'az_cmd') => [
  { name: 'time', type: 'UINT32', rate: 1, value: (n) => start + n },
  { name: 'az', type: 'FLOAT64', rate: 4, value: (n) => 100 * Math.floor(n / 4) + n },
  { name: command, type: 'FLOAT64', rate: 1, value: (n) => 100 * n },
];
const flight = (...how) =>
  writeDirfile({ folder: '.', fields: fieldsOf(...how), frames: 100, lines: ['gain CONST FLOAT64 2'] });

const editor = (page) => page.getByRole('dialog', { name: 'Equations' });
const textOf = (page) => editor(page).getByRole('textbox', { name: 'Equation' });
const latest = (page, name) => page.getByRole('treeitem', { name, exact: true }).locator('.row-value');

async function openEditor(page) {
  await page.getByRole('button', { name: 'Equations', exact: true }).click();
  await expect(textOf(page)).toBeFocused();
}

async function add(app, definition) {
  await openEditor(app.page);
  await textOf(app.page).fill(definition);
  await editor(app.page).getByRole('button', { name: 'Add and plot' }).click();
  await expect(app.lane(definition.split('=')[0])).toBeVisible();
}

async function change(page, name, fields) {
  await openEditor(page);
  await editor(page)
    .getByRole('button', { name: `Edit ${name}` })
    .click();
  for (const [label, text] of Object.entries(fields))
    await editor(page).getByRole('textbox', { name: label, exact: true }).fill(text);
  await editor(page).getByRole('button', { name: 'Save' }).click();
}

test('an equation is typed by keyboard, previewed, followed and exported @both', async ({ app, page, folder }) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  await page.keyboard.press('Shift+E');
  await expect(textOf(page)).toBeFocused();
  await page.keyboard.type('err=a');
  await page.keyboard.press('Tab');
  await page.keyboard.type(' - az_cdm');
  await page.keyboard.press('Escape');
  await expect(page.locator('.equation-form')).toHaveCount(0);
  await page.keyboard.press('Shift+E');
  await expect(editor(page).locator('mark')).toHaveText('az_cdm');
  await editor(page).getByRole('button', { name: 'az_cmd' }).click();
  await expect(textOf(page)).toBeFocused();
  await expect(editor(page).getByRole('figure')).toContainText('From 0 to 399');
  await page.keyboard.type(' + 0*ga');
  await expect(editor(page).getByRole('option', { selected: true })).toHaveText('gainconstant 2');
  await page.keyboard.press('Enter');
  await expect(textOf(page)).toHaveValue('az - az_cmd + 0*gain');
  await page.keyboard.press('Tab');
  await page.keyboard.type('^o');
  await page.keyboard.press('Enter');
  await expect(app.lane('err')).toContainText('°');
  await expect(latest(page, 'err')).toHaveText('399 °');

  await page.keyboard.press('f');
  appendFrames(root, fieldsOf(), 100, 110);
  await expect(latest(page, 'err')).toHaveText('439 °');
  await page.keyboard.press('f');

  const dialog = await openDialog(page, 'CSV');
  await expect(dialog.getByRole('button', { name: 'Copy command' })).toHaveAttribute('title', /--define='err\[\^o\]=/);
  const file = await downloaded(page, dialog);
  expect(file.bytes.toString()).toMatch(/^.*,err \(\^o\)\n[^]*,439\n$/);
  expect(await byCommand(dialog, root)).toEqual(filesIn(file));
});

test('an edit, a new name and a deletion reach all that uses it, and can be undone', async ({ app, page, folder }) => {
  await app.open(folder(flight(), 'flight'));
  await add(app, 'err=az-az_cmd');
  await add(app, 'twice=2*err');
  await change(page, 'err', { Equation: 'az-az_cmd+1' });
  await expect(latest(page, 'twice')).toHaveText('800');
  await change(page, 'err', { Name: 'miss' });
  await expect(app.lane('twice')).toContainText('2*miss');
  await expect(app.lane('miss')).toContainText('az-az_cmd+1');

  const lanes = await app.laneNames();
  await openEditor(page);
  await editor(page).getByRole('button', { name: 'Delete miss' }).click();
  await expect(app.lane('twice')).toContainText('cannot be computed: flight has no channel miss.');
  await expect(app.lane('miss')).toHaveCount(0);
  await page.getByRole('button', { name: 'Undo' }).click();
  await app.expectLanes(lanes);
  await expect(latest(page, 'twice')).toHaveText('800');
});

test("a reload, a layout and a link bring it back, and none replaces the user's own", async ({
  app,
  page,
  folder,
  address,
}) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  await add(app, 'err=az-az_cmd');
  await expect(page).toHaveURL(/&define=err%3Daz-az_cmd&/);
  const link = page.url();
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill('Pointing');
  await page.keyboard.press('Enter');
  await change(page, 'err', { Equation: 'az-az_cmd+1' });
  await expect(latest(page, 'err')).toHaveText('400');

  await arrive(page, address);
  await app.open(folder(flight(START_S + 9999, 'command'), 'next'));
  await expect(app.lane('err')).toContainText('cannot be computed: next has no channel az_cmd.');
  await app.open(root);
  await expect(latest(page, 'err')).toHaveText('400');

  await arrive(page, link);
  await app.open(root);
  await expect(latest(page, 'err')).toHaveText('399');
  await openEditor(page);
  await editor(page).getByRole('button', { name: 'Use mine' }).click();
  await expect(latest(page, 'err')).toHaveText('400');
});

test('equations that were stored by version 1 are in force', async ({ app, page, folder, address }) => {
  const stored = JSON.parse(readFileSync('test/fixtures/stored/equation-1.json', 'utf8'));
  await page.evaluate((one) => localStorage.setItem(`tracedrop.equation.${one.name}`, JSON.stringify(one)), stored);
  await arrive(page, address);
  await app.open(folder(flight(), 'flight'));
  await expect(latest(page, 'err')).toHaveText('798 °');
});
