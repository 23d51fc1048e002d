import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { launch } from 'puppeteer-core';

const NAMES = ['firefox-esr', 'firefox', 'firefox.exe'];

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

/** The setting `TRACEDROP_FIREFOX`, else one on PATH. */
export function findFirefox() {
  if (process.env.TRACEDROP_FIREFOX) return process.env.TRACEDROP_FIREFOX;
  const folders = (process.env.PATH ?? '').split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Starts a stock Firefox, headless and with a fresh profile, over WebDriver BiDi. Playwright drives only its own build. */
export function launchFirefox(downloads) {
  return launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    timeout: 90_000,
    extraPrefsFirefox: { ...QUIET, ...AS_SHIPPED, 'browser.download.folderList': 2, 'browser.download.dir': downloads },
  });
}
