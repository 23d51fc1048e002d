// Makes the pictures of docs/guides and the README from the built-in samples. Run "npm run build" first.
// Each file in scripts/guides makes those of one guide. Arguments choose guides by a word of their name.
import { readdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, expect as expectSoon } from '@playwright/test';
import { ensureChromium, QUIET_FLAGS } from './chromium.mjs';

/** Runs in the browser. The page carries these pictures, so they must be small. */
async function asWebp(png) {
  const picture = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
  const canvas = Object.assign(document.createElement('canvas'), { width: picture.width, height: picture.height });
  canvas.getContext('2d').drawImage(picture, 0, 0);
  return canvas.toDataURL('image/webp', 0.85).split(',')[1];
}

const words = process.argv.slice(2);
const guides = readdirSync('scripts/guides').filter(
  (name) => words.length === 0 || words.some((word) => name.includes(word)),
);
const expect = expectSoon.configure({ timeout: 60_000 });
const browser = await chromium.launch({
  executablePath: ensureChromium(),
  args: [...QUIET_FLAGS, '--disable-lcd-text'],
});
try {
  const blank = await browser.newPage();
  for (const guide of guides) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: 'light' });
    const choose = (name) => page.getByRole('radio', { name, exact: true }).check();
    const save = async (name, part = page) => {
      await page.mouse.move(0, 0);
      await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
      const webp = await blank.evaluate(asWebp, (await part.screenshot()).toString('base64'));
      writeFileSync(`docs/guides/${name}.webp`, Buffer.from(webp, 'base64'));
    };
    await page.goto(pathToFileURL(resolve('dist/tracedrop.html')).href);
    const { takePictures } = await import(`./guides/${guide}`);
    await takePictures({ page, expect, choose, save });
    await page.close();
  }
} finally {
  await browser.close();
}
