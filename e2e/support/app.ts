import { expect } from '@playwright/test';

const GUTTER = { left: 58, right: 10 };
const PANEL_GROUPS = {
  Contents: ['Channels', 'Files', 'Header', 'Metadata', 'Logs'],
  Signal: ['Measure', 'Markers', 'X-Y'],
};

/** Drives the page as a user would. */
export class App {
  constructor(page) {
    this.page = page;
  }

  /** Drops real files and folders, through the browser's own drag and drop. */
  async drop(...paths) {
    await this.page.evaluate(() => performance.clearMarks());
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: paths, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    await session.detach();
  }

  /** Waits for one of the page's timing marks, and gives its time. */
  async mark(name, timeout = 60_000) {
    const timeOf = (full) => performance.getEntriesByName(full)[0]?.startTime;
    return (await this.page.waitForFunction(timeOf, `tracedrop:${name}`, { timeout, polling: 20 })).jsonValue();
  }

  async open(...paths) {
    await this.drop(...paths);
    await this.mark('scanned');
  }

  async openSample(title) {
    await this.page.evaluate(() => performance.clearMarks());
    await this.page.getByRole('button', { name: `${title} sample` }).click();
    await this.mark('scanned');
  }

  lane(id) {
    return this.page.getByRole('group', { name: `Lane ${id}`, exact: true });
  }

  laneNames() {
    return this.page.locator('.lane').evaluateAll((lanes) => lanes.map((lane) => lane.ariaLabel.slice('Lane '.length)));
  }

  async expectLanes(names) {
    await expect.poll(() => this.laneNames()).toEqual(names);
  }

  /** Waits until the lanes show their best picture of the window. */
  async drawn() {
    const twoFrames = () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    await this.page.evaluate(twoFrames);
    await expect(this.page.locator('.lanes')).toHaveAttribute('aria-busy', 'false');
    await this.page.evaluate(twoFrames);
  }

  async goTo(text) {
    await this.page.getByLabel('Go to time').fill(text);
    await this.page.getByLabel('Go to time').press('Enter');
    await this.drawn();
  }

  /** The point of a lane at a share of the window's width. */
  async pointOf(id, share) {
    const { x, y, width, height } = await this.lane(id).boundingBox();
    return { x: x + GUTTER.left + share * (width - GUTTER.left - GUTTER.right), y: y + height * 0.65 };
  }

  async hover(id, share) {
    const { x, y } = await this.pointOf(id, share);
    await this.page.mouse.move(x, y);
  }

  get cursor() {
    return this.page.getByRole('status', { name: 'Cursor' });
  }

  get window() {
    return this.page.getByRole('status', { name: 'Window' });
  }

  get rail() {
    return this.page.getByRole('toolbar', { name: 'Panels' });
  }

  /** Opens a panel by the rail and, in a group, by its tab. Gives the panel. */
  async panel(name) {
    const group = Object.keys(PANEL_GROUPS).find((title) => PANEL_GROUPS[title].includes(name));
    const button = this.rail.getByRole('button', { name: group ?? name, exact: true });
    const panel = this.page.locator('.panel');
    if ((await button.getAttribute('aria-pressed')) !== 'true') await button.click();
    if (group) await panel.getByRole('radio', { name, exact: true }).check();
    return panel;
  }

  /** For each pixel column of a lane's plot, the top and bottom of the trace as shares of its height, or null. */
  ink(id) {
    return this.lane(id)
      .locator('canvas')
      .evaluate((canvas, gutter) => {
        const [left, width, height] = [gutter.left, canvas.width - gutter.left - gutter.right, canvas.height - 4];
        const { data } = canvas.getContext('2d').getImageData(left, 0, width, height);
        const isTrace = (at) => data[at + 3] > 128 && data[at + 2] - data[at] > 60;
        return Array.from({ length: width }, (_, x) => {
          const rows = Array.from({ length: height }, (_, y) => y).filter((y) => isTrace(4 * (y * width + x)));
          return rows.length > 0 ? { top: rows[0] / height, bottom: rows.at(-1) / height } : null;
        });
      }, GUTTER);
  }
}
