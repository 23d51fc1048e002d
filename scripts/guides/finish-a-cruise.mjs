export async function takePictures({ page, expect, choose, save }) {
  await page.getByRole('button', { name: 'Sample: A cruise of eight stations' }).click();
  await choose('Overview');
  await expect(page.locator('.station-finding')).toHaveCount(2);
  await choose('Station sheet');
  await save('station-sheet');

  await choose('Section');
  await page.getByRole('option', { name: /Gulf of Cádiz/ }).click();
  await save('section');

  await page.getByRole('option', { name: /Puerto Rico/ }).click();
  await page.locator('.section-plot').press('a');
  await choose('Even');
  await expect(page.locator('.section')).toHaveAttribute('aria-busy', 'false');
  const chosen = page.getByRole('status', { name: 'Chosen station' });
  while (!(await chosen.innerText()).startsWith('OBS06')) await page.locator('.section-plot').press('ArrowDown');
  for (const key of '++') await page.keyboard.press(key);
  await page.evaluate(() => document.activeElement?.blur());
  await save('section-aligned');

  await choose('Overview');
  await page.getByRole('button', { name: 'Deliver…' }).click();
  await expect(page.getByRole('dialog')).toContainText('OBS08');
  await save('delivery', page.getByRole('dialog'));
}
