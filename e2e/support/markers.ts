/** The notes in the Markers panel. */
export const notes = (page) =>
  page
    .getByRole('list', { name: 'Markers' })
    .getByRole('textbox')
    .evaluateAll((inputs) => inputs.map(({ value }) => value));

export async function importText(page, text) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Import CSV…' }).click();
  await (await chooser).setFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
}
