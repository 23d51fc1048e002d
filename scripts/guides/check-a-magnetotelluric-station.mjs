export async function takePictures({ page, expect, choose, save }) {
  await page.getByRole('button', { name: 'Phoenix MTU sample' }).click();
  const advice = page.getByRole('region', { name: 'Pull or leave' });
  await expect(advice).toContainText('is good to');
  await save('../screenshot');
  await choose('Sounding');
  await save('sounding');
  await page.getByLabel('Longest period needed').fill('1000');
  await page.keyboard.press('Enter');
  await expect(advice).toContainText('Leave it');
  await page.getByRole('heading', { name: 'Pull or leave' }).click();
  await save('pull-or-leave', advice);
}
