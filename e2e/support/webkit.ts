import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect } from '@playwright/test';
import { findProgram } from './programs';

/** The driver lasts until its input closes, so it cannot outlive the tests. */
const DRIVER = 'WebKitWebDriver --port="$0" & read _; kill $!';
const SILENCE_MS = 90_000;
const ESCAPE = '\uE00C';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Gives a function that sends the commands of classic WebDriver which lie below `address`. */
function commandsAt(address) {
  return async (method, path, body) => {
    const response = await fetch(address + path, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(SILENCE_MS),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit answers ${path} with "${value.error}": ${value.message}`);
    return value;
  };
}

/** Runs in the page. The browser would ask where to save, in a window that WebDriver cannot reach. */
function catchDownload() {
  const blobs = new Map();
  const createObjectURL = URL.createObjectURL.bind(URL);
  URL.createObjectURL = (blob) => {
    const address = createObjectURL(blob);
    blobs.set(address, blob);
    return address;
  };
  window.caught = new Promise((resolve) => {
    HTMLAnchorElement.prototype.click = function () {
      const reader = new FileReader();
      reader.onload = () => resolve({ name: this.download, base64: reader.result.split(',')[1] });
      reader.readAsDataURL(blobs.get(this.href));
    };
  });
}

/** Runs in the page, once it has loaded. WebDriver gives no console. */
function collectFaults() {
  const faults = (window.faults = []);
  addEventListener('error', ({ message }) => faults.push(message));
  addEventListener('unhandledrejection', ({ reason }) => faults.push(String(reason)));
  addEventListener('securitypolicyviolation', ({ blockedURI }) => faults.push(`the policy blocked ${blockedURI}`));
  console.error = (...parts) => faults.push(parts.join(' '));
}

function driverOf(send) {
  const evaluate = (script, ...args) =>
    send('POST', '/execute/sync', { script: `return (${script})(...arguments)`, args });
  const act = (type, ...actions) => send('POST', '/actions', { actions: [{ type, id: type, actions }] });
  let earlierFaults = [];
  const faults = async () => earlierFaults.concat(await evaluate(() => window.faults ?? []));
  return {
    async goto(url) {
      earlierFaults = await faults();
      await send('POST', '/url', { url });
      await evaluate(collectFaults);
    },
    evaluate,
    async upload(selector, paths) {
      const [input] = Object.values(await send('POST', '/element', { using: 'css selector', value: selector }));
      await send('POST', `/element/${String(input)}/value`, { text: paths.join('\n') });
    },
    move: (x, y) => act('pointer', { type: 'pointerMove', x, y }),
    down: () => act('pointer', { type: 'pointerDown', button: 0 }),
    up: () => act('pointer', { type: 'pointerUp', button: 0 }),
    escape: () => act('key', { type: 'keyDown', value: ESCAPE }, { type: 'keyUp', value: ESCAPE }),
    screenshot: () => send('GET', '/screenshot'),
    async downloadedBy(action) {
      await evaluate(catchDownload);
      await action();
      const { name, base64 } = await evaluate(() => window.caught);
      return { name, bytes: Buffer.from(base64, 'base64') };
    },
    faults,
  };
}

/** WebKitGTK, which stands in for Safari, on a display of its own. */
export const webkit = {
  name: 'WebKit',
  needs: "WebKitWebDriver, xvfb-run and xauth (Debian's webkit2gtk-driver, xvfb and xauth)",
  isInstalled: () => ['WebKitWebDriver', 'xvfb-run', 'xauth'].every((name) => findProgram(name)),

  async drive(home, work) {
    const port = await freePort();
    const server = spawn('xvfb-run', ['-a', '-s', '-screen 0 1400x900x24', 'sh', '-c', DRIVER, port], {
      // The page is told this locale as `C`, which is no language tag. The display has no graphics card to composite.
      env: { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    const exited = once(server, 'exit');
    try {
      const address = `http://127.0.0.1:${port}`;
      await expect(() => commandsAt(address)('GET', '/status')).toPass({ timeout: 60_000, intervals: [100] });
      const { sessionId } = await commandsAt(address)('POST', '/session', {
        capabilities: { alwaysMatch: { timeouts: { script: 60_000 } } },
      });
      const send = commandsAt(`${address}/session/${sessionId}`);
      try {
        const driver = driverOf(send);
        const toolbarHeight = await driver.evaluate(() => outerHeight - innerHeight);
        await send('POST', '/window/rect', { width: 1280, height: 720 + toolbarHeight });
        await work(driver);
      } finally {
        await send('DELETE', '');
      }
    } finally {
      server.stdin.end();
      await exited;
    }
  },
};
