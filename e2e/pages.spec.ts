import { simulatedFlight } from '../test/support/flight';
import { expect, test } from './support/test';

test.use({ viewport: { width: 1280, height: 720 } });

const FRAMES = 120;
const button = (page, name) => page.getByRole('button', { name, exact: true });
const plot = (page, name) => page.getByRole('group', { name, exact: true });
const tabs = (page) => page.getByRole('navigation', { name: 'Pages' }).locator('[data-page-slot]');
const names = (page) =>
  page.locator('.lane').evaluateAll((all) => all.map((one) => one.ariaLabel.replace('Lane ', '')));

async function openFlight(app, folder, options = {}) {
  const flight = simulatedFlight({ rows: 2, ...options });
  const root = folder(flight.files(FRAMES, '.'), 'flight');
  await app.open(root);
  return { flight, root };
}

async function gridOf(page, search) {
  await page.getByLabel('Search channels').fill(search);
  await button(page, 'Grid').click();
}

async function optionsOf(page, name) {
  await page.locator(`.lane[aria-label$="${name}"]`).first().press('Enter');
  return page.getByRole('dialog', { name: `Options of lane ${name}`, exact: true });
}

async function addTile(page, lane, kind) {
  await plot(page, `Lane ${lane}`).press('Enter');
  await page.getByRole('group', { name: 'Add a plot of its channels' }).getByRole('button', { name: kind }).click();
}

/** From and to shares of two elements' boxes. */
async function dragTo(page, from, [fromX, fromY], to, [toX, toY]) {
  const [a, b] = [await from.boundingBox(), await to.boundingBox()];
  await page.mouse.move(a.x + fromX * a.width, a.y + fromY * a.height);
  await page.mouse.down();
  await page.mouse.move(b.x + toX * b.width, b.y + toY * b.height, { steps: 3 });
  await page.mouse.up();
}

test('two pages with an equation follow a writer, raise an alarm, and are all back after a reload', async ({
  app,
  page,
  folder,
}) => {
  const faults = [{ fields: /^az$/, kind: 'set', to: 300, samples: 1, frame: FRAMES + 12 }];
  const { flight, root } = await openFlight(app, folder, { faults });
  await expect(tabs(page)).toHaveCount(0);
  await page.keyboard.press('Shift+E');
  await page.getByRole('textbox', { name: 'Equation' }).fill('err=az - az_cmd');
  await button(page, 'Add and plot').click();
  await addTile(page, 'err', 'Histogram');
  await (await optionsOf(page, 'err')).getByLabel('Alarm above').fill('5');
  await page.keyboard.press('Enter');
  await button(page, 'Pages and grid').click();
  await page.getByRole('radio', { name: '4' }).check();
  await page.getByLabel('Name of the page').fill('Pointing');
  await page.keyboard.press('Enter');
  await gridOf(page, 'gyro');
  await addTile(page, 'gyro_1', 'X-Y');
  await addTile(page, 'gyro_3', 'Spectrum');
  await expect(tabs(page)).toHaveText(['Pointing', 'gyro']);
  const second = await names(page);

  await button(page, 'Follow').click();
  flight.append(root, FRAMES, FRAMES + 10);
  await expect(plot(page, 'X-Y of gyro_1 and gyro_2')).toContainText('2,600 pairs');
  await expect(page.getByRole('region', { name: 'Alarms' })).toHaveCount(0);
  // One wrong sample, in a channel of the hidden page.
  flight.append(root, FRAMES + 10, FRAMES + 20);
  await expect(page.getByRole('region', { name: 'Alarms' })).toContainText(/err.*too high/);
  await expect(page).toHaveTitle(/alarm/i);

  const expectAllBack = async () => {
    await app.open(root);
    await expect(tabs(page)).toHaveText(['Pointing', 'gyro']);
    await expect(page.getByRole('region', { name: 'Alarms' })).toContainText(/err.*too high/);
    await tabs(page).last().click();
    expect(await names(page)).toEqual(second);
    await expect(plot(page, 'Spectrum of gyro_3')).toContainText('power density');
    await page.keyboard.press('PageUp');
    await expect(plot(page, 'Histogram of err')).toContainText('2,800 samples · 1 off the axis');
    await expect((await optionsOf(page, 'err')).getByLabel('Alarm above')).toHaveValue('5');
  };
  await page.reload();
  await expectAllBack();
  // As in a new tab, whose address holds nothing.
  await page.goto(page.url().split('#')[0]);
  await expectAllBack();
});

/** Runs in the page. Counts the drawings on any canvas, and notes what is asked of the workers. */
function watchWork() {
  const work = { drawn: 0, asked: [] };
  const spy = (prototype, name, note) => {
    const own = prototype[name];
    prototype[name] = function (...given) {
      note(this, given[0]);
      return own.apply(this, given);
    };
  };
  for (const name of ['clearRect', 'fillRect'])
    spy(CanvasRenderingContext2D.prototype, name, ({ canvas }) => {
      if (!canvas.closest('[aria-label="Lane v_bus"], .overview')) work.drawn += 1;
    });
  for (const { prototype } of [MessagePort, Worker])
    spy(prototype, 'postMessage', (_, message) => work.asked.push(JSON.stringify(message)));
  return work;
}

test('sixteen plots fit one screen, and cost nothing while their page is hidden', async ({ app, page, folder }) => {
  const { flight, root } = await openFlight(app, folder);
  await gridOf(page, 'det_*');
  await page.locator('.lane').first().press('\\');
  await button(page, 'Follow').click();
  await expect(page.getByRole('tree')).toHaveCount(0);
  await expect(page.locator('.lane canvas')).toHaveCount(16);
  for (const canvas of await page.locator('.lane canvas').all()) {
    await expect(canvas).toBeInViewport({ ratio: 0.99 });
    const { width, height } = await canvas.boundingBox();
    expect([width > 280, height > 80]).toEqual([true, true]);
  }
  for (const kind of ['Spectrum', 'Histogram', 'X-Y']) await addTile(page, 'det_r0c0', kind);
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);

  await button(page, 'New page').click();
  await page.keyboard.press('/');
  await page.getByLabel('Search channels').fill('v_bus');
  await page.getByRole('treeitem', { name: 'v_bus' }).click();
  await app.drawn();
  const work = await page.evaluateHandle(watchWork);
  const count = () =>
    work.evaluate(({ drawn, asked }) => ({
      drawn,
      hidden: asked.filter((text) => text?.includes('det_')).length,
      shown: asked.filter((text) => text?.includes('v_bus')).length,
    }));
  flight.append(root, FRAMES, FRAMES + 60);
  await expect(app.window).toHaveText('3 min in view');
  await app.drawn();
  expect(await count()).toEqual({ drawn: 0, hidden: 0, shown: expect.any(Number) });
  expect((await count()).shown).toBeGreaterThan(0);

  await tabs(page).nth(1).click();
  await expect(plot(page, 'Histogram of det_r0c0')).toContainText('3,600 samples');
  expect(Math.min(...Object.values<number>(await count()))).toBeGreaterThan(0);
});

test('plots are moved, resized and filled by pointer and by keyboard', async ({ app, page, folder }) => {
  await openFlight(app, folder);
  await gridOf(page, 'gyro');
  const [one, two, three] = [1, 2, 3].map((axis) => app.lane(`gyro_${axis}`));
  const { width } = await one.boundingBox();
  await dragTo(page, three.locator('strong'), [0.5, 0.5], one, [0.05, 0.5]);
  expect(await names(page)).toEqual(['gyro_3', 'gyro_1', 'gyro_2']);
  await dragTo(page, two, [0.995, 0.5], two, [1.8, 0.5]);
  expect((await two.boundingBox()).width).toBeCloseTo(2 * width, -1);
  await two.press('Shift+ArrowLeft');
  await two.press('Alt+ArrowUp');
  await two.press('Shift+ArrowDown');
  expect(await names(page)).toEqual(['gyro_2', 'gyro_1', 'gyro_3']);
  expect((await two.boundingBox()).height / (await one.boundingBox()).height).toBeCloseTo(1.5, 1);

  // Every plot has the one window, and its cursors.
  await dragTo(page, one, [58 / width + 0.01, 0.5], one, [0.6, 0.5]);
  await expect(app.window).toContainText(/^(5\d|1 min)/);
  await page.keyboard.press('a');
  await expect(page.locator('.measure-cursor')).toHaveCount(3);
  await page.keyboard.press('Escape');

  await addTile(page, 'gyro_3', 'Values');
  const row = (name) => page.getByRole('treeitem', { name, exact: true });
  await page.getByLabel('Search channels').fill('t_cpu');
  await dragTo(page, row('t_cpu'), [0.4, 0.5], plot(page, 'Values of gyro_3'), [0.5, 0.5]);
  await expect(page.getByRole('list', { name: 'Values' }).getByRole('listitem', { name: 't_cpu' })).toContainText('°C');
  const options = await optionsOf(page, 'Values of gyro_3 and t_cpu');
  await options.getByLabel('Channel to add').fill('v_bsu');
  await page.keyboard.press('Enter');
  await expect(options.getByRole('alert')).toContainText('No open channel has that name.');
  await options.getByLabel('Channel to add').fill(' V_BUS');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('list', { name: 'Values' }).getByRole('listitem')).toHaveCount(3);
  await page.keyboard.press('Escape');

  await dragTo(page, tabs(page).last(), [0.5, 0.5], tabs(page).first(), [0.5, 0.5]);
  await expect(tabs(page)).toHaveText(['gyro', 'Page 1']);
  await button(page, 'Pages and grid').click();
  await button(page, 'Delete it').click();
  await expect(tabs(page)).toHaveCount(0);
  await button(page, 'Undo').click();
  await expect(tabs(page)).toHaveText(['gyro', 'Page 1']);
  await expect(page.locator('.lane')).toHaveCount(4);
});

test('a plot that is added below the screen, or asked for again, scrolls into view', async ({ app, page, folder }) => {
  await openFlight(app, folder, { rows: 4 });
  await gridOf(page, 'det_*');
  const search = page.getByLabel('Search channels');
  for (const name of ['v_bus', 'det_r0c0']) {
    await search.fill(name);
    await expect(page.getByText('1 match')).toBeVisible();
    await expect(page.getByRole('treeitem', { name })).toBeVisible();
    await search.press('Enter');
    await expect(app.lane(name)).toBeInViewport({ ratio: 0.99 });
  }
});
