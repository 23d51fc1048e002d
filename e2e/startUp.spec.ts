import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { audit, axeViolations } from './support/audit';
import { expect, test } from './support/test';

const samples = (page) => page.getByRole('button', { name: /Phoenix MTU sample/ });
const WORKER_SCRIPT = '**/assets/worker-*.js';

async function expectFailure(page, cause) {
  await expect(page.getByRole('heading', { name: 'Tracedrop could not start' })).toBeVisible();
  await expect(page.getByRole('alert')).toContainText(cause);
}

for (const value of ['C', 'en-US@posix'])
  test(`the page works in the locale ${value} @both`, async ({ app, page }) => {
    await page.addInitScript((value) => Object.defineProperty(Navigator.prototype, 'language', { value }), value);
    await page.reload();
    await app.openSample('KUM 6D6');
    expect((await app.ink('Z')).filter(Boolean).length).toBeGreaterThan(100);
  });

test('a script that throws while it loads is named, as text @both', async ({ page, address }) => {
  await page.addInitScript(() => {
    window.matchMedia = () => {
      throw new Error('<b>planted</b>');
    };
  });
  await page.goto(address);
  await expectFailure(page, '<b>planted</b>');
  await audit(page, 'failed start');
});

test('a throw in the first render is named @both', async ({ page, address }) => {
  await page.addInitScript(() => {
    const create = document.createElement.bind(document);
    document.createElement = (tag) => {
      if (tag === 'footer') throw new Error('planted');
      return create(tag);
    };
  });
  await page.goto(address);
  await expect(page.getByRole('alert')).toContainText('The page could not be shown: planted');
});

test('a browser that is too old is told which will do @both', async ({ page, address }) => {
  await page.addInitScript(() => delete HTMLElement.prototype.popover);
  await page.goto(address);
  await expectFailure(page, 'too old. Tracedrop needs Chrome or Edge 114');
});

test('workers that the browser forbids are named @both', async ({ page, address }) => {
  await page.addInitScript(() => delete window.Worker);
  await page.goto(address);
  await expect(page.getByRole('alert')).toContainText('this browser would not start its workers');
});

test('a single file that was cut short says so', async ({ page, folder }) => {
  const whole = readFileSync('dist/tracedrop.html');
  for (const length of [5000, whole.length >> 1, whole.lastIndexOf('</style>') - 1000]) {
    const copy = folder([{ path: 'cut.html', bytes: whole.subarray(0, length) }]);
    await page.goto(pathToFileURL(join(copy, 'cut.html')).href);
    await expectFailure(page, 'This copy of the page is incomplete');
  }
});

test('the hosted page, opened from a disk, points to the single file', async ({ page }) => {
  await page.goto(pathToFileURL(resolve('dist/index.html')).href);
  await expectFailure(page, 'open tracedrop.html instead');
});

test.describe('with scripts off', () => {
  test.use({ javaScriptEnabled: false });

  test('the page says that it needs them @both', async ({ page, address }) => {
    await page.goto(address);
    await expect(page.getByText('needs JavaScript')).toBeVisible();
  });
});

test.describe('from a faulty host', () => {
  test.use({ serviceWorkers: 'block' });

  for (const ending of ['js', 'css'])
    test(`a missing .${ending} file is named, and the page can be tried again`, async ({ page, address }) => {
      await page.route(`**/assets/index-*.${ending}`, (route) => route.fulfill({ status: 404 }), { times: 1 });
      await page.goto(address);
      await expectFailure(page, `.${ending} could not be loaded`);
      expect(await axeViolations(page)).toEqual([]);
      await page.getByRole('button', { name: 'Try again' }).click();
      await expect(samples(page)).toBeVisible();
    });

  test('a missing worker is named', async ({ page, context, address }) => {
    await context.route(WORKER_SCRIPT, (route) => route.fulfill({ status: 404 }));
    await page.goto(address);
    await expect(page.getByRole('alert')).toContainText('its worker could not be started');
  });

  test('a worker that fails as it sets up is named', async ({ page, context, address }) => {
    await context.route(WORKER_SCRIPT, async (route) => {
      const response = await route.fetch();
      const plant =
        "Array.from = ((from) => (...given) => { if (self.up) throw new Error('planted'); return from(...given); })(Array.from.bind(Array));";
      await route.fulfill({ response, body: `${plant}${await response.text()}\nself.up = true;` });
    });
    await page.goto(address);
    await expect(page.getByRole('alert')).toContainText('its worker failed as it started (planted)');
  });

  test('a worker that is long in coming is named, and the page goes on when it has come', async ({
    page,
    context,
    address,
  }) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await context.route(WORKER_SCRIPT, (route) => held.then(() => route.continue()));
    await page.clock.install();
    await page.goto(address);
    await page.clock.fastForward(30_000);
    await expect(page.getByRole('alert')).toContainText('its worker has not started yet');
    release();
    await samples(page).click();
    await expect(page.getByRole('region', { name: 'Verdict' })).toBeVisible();
  });
});
