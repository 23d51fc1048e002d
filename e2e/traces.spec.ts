import { ID, randomVolts, segmentedFile } from '../test/parsers/phoenix/fixtures';
import { hourCard, PERIOD_S, shareOfHour, SPIKE } from './support/cards';
import { expect, test } from './support/test';

/** The first and last column of each stretch in which `isSet` holds, as shares of the width. */
function stretches(columns, isSet) {
  const found = [];
  for (const [x, column] of columns.entries()) {
    if (!isSet(column)) continue;
    if (x === 0 || !isSet(columns[x - 1])) found.push([x / columns.length]);
    found.at(-1)[1] = (x + 1) / columns.length;
  }
  return found;
}

const near = (share) => expect.closeTo(share, 2);

test('one wrong sample shows at full zoom-out, and a gap stays open @both', async ({ app, folder }) => {
  await app.open(folder(hourCard()));
  const spikeAt = shareOfHour(PERIOD_S + SPIKE.sample / 150);
  expect(stretches(await app.ink('E1@150'), (column) => column.top < 0.15)).toEqual([[near(spikeAt), near(spikeAt)]]);
  expect(stretches(await app.ink('H1@150'), (column) => !column)).toEqual([
    [near(shareOfHour(1800)), near(shareOfHour(2160))],
  ]);
  await app.hover('H1@150', 0.55);
  await expect(app.cursor).toContainText('H1 no data');

  await app.goTo('12:07:22.299995 to 12:07:22.300005');
  await app.hover('E1@150', 0.5);
  await expect(app.window).toHaveText('10 µs in view');
  await expect(app.cursor).toHaveText('2024-05-10 12:07:22.300000 UTC E1 0.75 V');
});

test('bursts stand where they were recorded', async ({ app, folder }) => {
  const bursts = [0, 10, 38].map((second) => ({ stamp: ID + second, volts: randomVolts(4800) }));
  await app.open(folder([segmentedFile({}, bursts)]));
  const expected = [0, 10, 38].map((second) => [near(second / 40), near((second + 2) / 40)]);
  expect(stretches(await app.ink('ch0@2400'), Boolean)).toEqual(expected);
});

test.describe('with an hour of data', () => {
  test.beforeEach(({ app, folder }) => app.open(folder(hourCard())));

  async function dragBetween(page, from, to) {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 4 });
    await page.mouse.up();
  }

  async function secondAt(app, share) {
    await app.drawn();
    await app.hover('E1@150', share + 0.01);
    await app.hover('E1@150', share);
    const [, minutes, seconds] = /12:(\d\d):([\d.]+)/.exec(await app.cursor.textContent());
    return 60 * minutes + Number(seconds);
  }

  test('drag, wheel and pinch zoom, and views can be stepped through', async ({ app, page }) => {
    await dragBetween(page, await app.pointOf('E1@150', 0.25), await app.pointOf('E1@150', 0.5));
    await expect(app.window).toHaveText(/^(14 min 5\d s|15 min( \d s)?) in view/);
    const under = await secondAt(app, 0.8);
    await page.mouse.wheel(0, -400);
    await expect(app.window).toHaveText(/^5 min/);
    expect(await secondAt(app, 0.8)).toBeCloseTo(under, -0.5);

    await page.getByRole('button', { name: 'Previous view' }).click();
    await page.getByRole('button', { name: 'Previous view' }).click();
    await expect(app.window).toHaveText('59 min 59 s in view');
    await page.getByRole('button', { name: 'Next view' }).click();
    await expect(app.window).toHaveText(/^1[45] min/);

    await app.goTo('12:10 to 12:20');
    const touch = await page.context().newCDPSession(page);
    const fingers = (...shares) =>
      Promise.all(shares.map(async (share, id) => ({ ...(await app.pointOf('E1@150', share)), id })));
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: await fingers(0.4, 0.6) });
    for (const apart of [0.2, 0.3, 0.4])
      await touch.send('Input.dispatchTouchEvent', {
        type: 'touchMove',
        touchPoints: await fingers(0.5 - apart, 0.5 + apart),
      });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect(app.window).toHaveText(/^2 min (29|30|31) s/);
  });

  test("the overview's window can be dragged", async ({ app, page }) => {
    await app.goTo('12:10 to 12:20');
    const [strip, box] = await Promise.all(
      ['.overview-strip', '.overview-window'].map((part) => page.locator(part).boundingBox()),
    );
    const from = { x: box.x + box.width / 2, y: box.y + 20 };
    await dragBetween(page, from, { ...from, x: from.x + strip.width / 2 });
    await expect(app.window).toHaveText('10 min in view');
    expect(await secondAt(app, 0.5)).toBeCloseTo(45 * 60, -1.3);
  });

  test('the keyboard does it all, and a sheet says how', async ({ app, page }) => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      await app.drawn();
    };
    await press('g');
    await page.keyboard.type('12:07:22.2 to 12:07:22.4');
    await press('Enter');
    await press(',');
    await press('.');
    await expect(app.cursor).toHaveText('2024-05-10 12:07:22.300000 UTC E1 0.75 V');
    await press('Escape', '-', 'Shift+ArrowRight');
    await expect(app.window).toHaveText('400 ms in view');
    expect(await secondAt(app, 0.5)).toBeCloseTo(7 * 60 + 22.7, 1);
    await press('0', 'n');
    await expect(app.window).toHaveText('18 min in view');

    await press('ArrowDown');
    await press('Alt+ArrowDown');
    await app.expectLanes(['H1@150', 'E1@150']);
    await press('m');
    await app.expectLanes(['H1@150, E1@150']);
    await press('Shift+M');
    await press('Delete');
    await app.expectLanes(['E1@150']);
    await press('/');
    await page.keyboard.type('batt');
    await expect(page.getByText('1 match')).toBeVisible();
    await press('Enter', 'ArrowDown', '?');
    await app.expectLanes(['E1@150', 'battery']);
    await expect(page.getByRole('dialog', { name: 'Keys and gestures' })).toContainText('Previous, next finding');
  });

  test('lanes are scaled each to its own, all alike, or to typed limits', async ({ app, page }) => {
    const heightOf = async (id) => {
      await app.drawn();
      const { top, bottom } = (await app.ink(id))[300];
      return bottom - top;
    };
    expect(await heightOf('H1@150')).toBeGreaterThan(0.8);
    await page.getByRole('radio', { name: 'Alike' }).check();
    expect(await heightOf('H1@150')).toBeLessThan(0.04);

    await page.getByRole('button', { name: 'Options of lane E1@150' }).click();
    await page.getByLabel('Lower limit').fill('-0.02');
    await page.getByLabel('Upper limit').fill('0,02');
    await page.keyboard.press('Enter');
    expect(await heightOf('E1@150')).toBeCloseTo(0.49, 1);
  });

  test('lanes are reordered, resized and overlaid by dragging', async ({ app, page }) => {
    const at = async (id, share, dy = 0) => {
      const { x, y, height } = await app.lane(id).boundingBox();
      return { x: x + 200, y: y + share * height + dy };
    };
    await dragBetween(page, await at('E1@150', 0, 10), await at('H1@150', 0.9));
    await app.expectLanes(['H1@150', 'E1@150']);
    const { height } = await app.lane('H1@150').boundingBox();
    await dragBetween(page, await at('H1@150', 1, -3), await at('H1@150', 1, 97));
    expect((await app.lane('H1@150').boundingBox()).height).toBeCloseTo(height + 100, -0.7);
    await dragBetween(page, await at('E1@150', 0, 10), await at('H1@150', 0.5));
    await app.expectLanes(['H1@150, E1@150']);
    await expect(app.window).toHaveText('59 min 59 s in view');
  });
});
