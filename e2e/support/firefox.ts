import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { findProgram } from './programs';

/** Firefox would otherwise call home at every start. Pages come from 127.0.0.1, which needs no name looked up. */
const QUIET = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** Automation turns this off, which would hide what fails from file://. */
const AS_SHIPPED = { 'security.fileuri.strict_origin_policy': true };

const findFirefox = () => process.env.TRACEDROP_FIREFOX || findProgram('firefox-esr', 'firefox', 'firefox.exe');

async function downloadedBy(action, downloads) {
  const before = new Set(readdirSync(downloads));
  const added = () => readdirSync(downloads).flatMap((name) => (before.has(name) ? [] : join(downloads, name)));
  // Firefox holds the name with an empty file, writes a .part beside it, and renames that.
  const isWhole = (path) => !path.endsWith('.part') && statSync(path, { throwIfNoEntry: false })?.size > 0;
  await action();
  await expect.poll(() => added().map(isWhole)).toEqual([true]);
  const [path] = added();
  return { name: basename(path), bytes: readFileSync(path) };
}

/** Firefox, headless and with a fresh profile, over WebDriver BiDi. */
export const firefox = {
  name: 'Firefox',
  needs: 'firefox-esr, or the Firefox that TRACEDROP_FIREFOX names',
  isInstalled: () => Boolean(findFirefox()),

  async drive(downloads, work) {
    const browser = await launch({
      browser: 'firefox',
      executablePath: findFirefox(),
      timeout: 90_000,
      extraPrefsFirefox: {
        ...QUIET,
        ...AS_SHIPPED,
        'browser.download.folderList': 2,
        'browser.download.dir': downloads,
      },
    });
    try {
      const [page] = await browser.pages();
      const faults = [];
      const isOwn = (url) => /^(blob:|data:|file:|http:\/\/127\.0\.0\.1:)/.test(url);
      page.setDefaultTimeout(60_000);
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('request', (request) => isOwn(request.url()) || faults.push(`request to ${request.url()}`));
      await page.setViewport({ width: 1280, height: 720 });
      await work({
        goto: (address) => page.goto(address),
        evaluate: (script, ...args) => page.evaluate(script, ...args),
        upload: async (selector, paths) => (await page.$(selector)).uploadFile(...paths),
        move: (x, y) => page.mouse.move(x, y),
        down: () => page.mouse.down(),
        up: () => page.mouse.up(),
        escape: () => page.keyboard.press('Escape'),
        screenshot: () => page.screenshot({ encoding: 'base64' }),
        downloadedBy: (action) => downloadedBy(action, downloads),
        faults: () => faults,
      });
    } finally {
      await browser.close();
    }
  },
};
