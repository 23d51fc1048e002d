import { FirefoxApp } from './firefoxApp';
import { findFirefox, launchFirefox } from './firefoxLaunch';
import { test as base, expect } from './test';

export { expect };

/** CI installs Firefox, so there its absence is a failure. */
function requireFirefox({ title }) {
  if (findFirefox()) return;
  if (process.env.TRACEDROP_NO_SKIPS) throw new Error('Firefox is needed, and skipping is not allowed.');
  console.warn(`skipped: "${title}" needs firefox-esr, or the Firefox that TRACEDROP_FIREFOX names`);
  base.skip(true, 'Firefox is not installed');
}

export const test = base.extend({
  /** The page, freshly loaded in Firefox. Any script error, breach of its policy or request to elsewhere fails the test. */
  firefox: async ({ address, folder }, provide, info) => {
    requireFirefox(info);
    const downloads = folder([], 'downloads');
    const browser = await launchFirefox(downloads);
    try {
      const [page] = await browser.pages();
      const faults = [];
      const isOwn = (url) => /^(blob:|data:|file:|http:\/\/127\.0\.0\.1:)/.test(url);
      page.setDefaultTimeout(60_000);
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('request', (request) => isOwn(request.url()) || faults.push(`request to ${request.url()}`));
      await page.setViewport({ width: 1280, height: 720 });
      const app = new FirefoxApp(page, downloads);
      await app.visit(address);
      await provide(app);
      expect(faults).toEqual([]);
    } finally {
      await browser.close();
    }
  },
});
