export async function takePictures({ page, expect, choose, save }) {
  await page.getByRole('button', { name: 'KUM 6D6 sample' }).click();
  await expect(page.locator('.panel').getByText('Good', { exact: true })).toBeVisible();
  await save('verdict');

  await choose('Noise');
  await page.getByRole('button', { name: 'Choose a sensor…' }).click();
  for (const [name, label] of [
    ['X, Y and Z', 'Trillium Compact 120 s, on a 6D6'],
    ['H', 'HTI-04 hydrophone, 200 MΩ, on a 6D6'],
  ]) {
    const group = page.getByRole('group', { name, exact: true });
    await group.getByRole('combobox').selectOption({ label });
    await expect(group).toContainText('counts per');
  }
  await save('sensors', page.getByRole('dialog'));
  await page.keyboard.press('Escape');
  await expect(page.getByRole('figure').filter({ hasText: /Pa²|m\/s²/ })).toHaveCount(4);
  await page.evaluate(() => document.activeElement?.blur());
  await save('noise');

  await choose('Over time');
  await save('noise-over-time', page.getByRole('main'));
}
