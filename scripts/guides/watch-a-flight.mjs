export async function takePictures({ page, expect, save }) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const search = page.getByLabel('Search channels');
  const lane = (name) => page.getByRole('group', { name: `Lane ${name}`, exact: true });
  const addTile = async (name, kind) => {
    await lane(name).press('Enter');
    await page.getByRole('group', { name: 'Add a plot of its channels' }).getByRole('button', { name: kind }).click();
  };
  const plot = async (name) => {
    await search.fill(name);
    await page.getByRole('treeitem', { name, exact: true }).click();
  };

  await page.getByRole('button', { name: /Dirfile sample/ }).click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('det_r2');
  await save('flight');

  await search.fill('gyro');
  await expect(page.getByText('3 matches')).toBeVisible();
  await button('Grid').click();
  await button('Equations').click();
  await page.getByRole('textbox', { name: 'Equation' }).fill('err[deg]=AZ - AZ_CMD');
  await expect(page.getByRole('dialog').getByRole('figure')).toContainText('From');
  await save('equation', page.getByRole('dialog'));
  await button('Add and plot').click();

  await button('Pages and grid').click();
  await page.getByRole('radio', { name: '3' }).check();
  await page.getByLabel('Name of the page').fill('Pointing');
  await page.keyboard.press('Enter');
  await plot('V_BUS');
  await addTile('err', 'Histogram');
  await addTile('gyro_1', 'X-Y');
  await addTile('gyro_3', 'Spectrum');
  await addTile('V_BUS', 'Values');
  await lane('err').press('Enter');
  await page.getByLabel('Alarm above').fill('1');
  await page.getByLabel('Alarm below').fill('-1');
  await page.keyboard.press('Enter');
  await lane('err').press('\\');
  await page.evaluate(() => document.activeElement?.blur());
  await save('pointing');

  await page.keyboard.press('\\');
  await button('New page').click();
  await search.fill('det_*');
  await button('Image').click();
  await expect(page.locator('.lane')).toContainText('flat at the end');
  await save('image');
}
