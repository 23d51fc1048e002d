import { StockApp } from './stockApp';
import { test as base, expect } from './test';

/** CI installs every browser, so there its absence is a failure. */
function requireInstalled(browser, { title }) {
  if (browser.isInstalled()) return;
  if (process.env.TRACEDROP_NO_SKIPS) throw new Error(`${browser.name} is needed, and skipping is not allowed.`);
  console.warn(`skipped: "${title}" needs ${browser.needs}`);
  base.skip(true, `${browser.name} is not installed`);
}

/**
 * Tests in a browser as the system ships it, which Playwright cannot drive. `browser.drive` starts it with a folder for
 * its files, and lends a driver with the few actions that `StockApp` needs.
 */
export function testIn(browser) {
  return base.extend({
    /** The page, freshly loaded. Any script error or breach of its policy fails the test. */
    stock: async ({ address, folder }, provide, info) => {
      requireInstalled(browser, info);
      await browser.drive(folder([], 'browser'), async (driver) => {
        const app = new StockApp(driver);
        await app.visit(address);
        await provide(app);
        expect(await driver.faults()).toEqual([]);
      });
    },
  });
}
