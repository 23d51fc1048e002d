import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { expect } from '@playwright/test';

const GUTTER = { left: 58, right: 10 };

/** The full paths of the files in a folder and below it. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile());
}

export const lane = (id) => `[aria-label="Lane ${id}"]`;

/** Drives the page in Firefox as a user would. `page` is Puppeteer's. */
export class FirefoxApp {
  constructor(page, downloads) {
    this.page = page;
    this.downloads = downloads;
  }

  async visit(address) {
    await this.page.goto(address);
    await this.page.waitForSelector('.format-list button');
  }

  /** Does what opens something, and waits until that is scanned and drawn. */
  async open(action) {
    await this.page.evaluate(() => performance.clearMarks());
    await action();
    await this.page.waitForFunction(() => performance.getEntriesByName('tracedrop:scanned').length, { polling: 50 });
  }

  pickFiles(...paths) {
    return this.open(async () => (await this.page.$('#pick-files')).uploadFile(...paths));
  }

  /** BiDi cannot pick a folder, so its files are handed to the input with the paths that the dialog would give them. */
  async pickFolder(folder) {
    const paths = filesIn(folder);
    const names = paths.map((path) => relative(dirname(folder), path).replaceAll('\\', '/'));
    const transfer = await this.#transferOf(paths);
    await this.open(() =>
      transfer.evaluate(({ files }, names) => {
        for (const [i, value] of names.entries()) Object.defineProperty(files[i], 'webkitRelativePath', { value });
        const input = Object.assign(document.querySelector('#pick-folder'), { files });
        input.dispatchEvent(new Event('change', { bubbles: true }));
      }, names),
    );
  }

  /** Nor can it drag, so the page gets an event of our making, with Firefox's own files and entries. */
  async dropFiles(...paths) {
    const transfer = await this.#transferOf(paths);
    await this.open(() => transfer.evaluate((dataTransfer) => dispatchEvent(new DragEvent('drop', { dataTransfer }))));
  }

  async #transferOf(paths) {
    const input = await this.page.evaluateHandle(() =>
      Object.assign(document.createElement('input'), { type: 'file', multiple: true }),
    );
    await input.uploadFile(...paths);
    return input.evaluateHandle(({ files }) => {
      const transfer = new DataTransfer();
      for (const file of files) transfer.items.add(file);
      return transfer;
    });
  }

  /** Clicks the button or choice whose name starts so, once it is shown and enabled. */
  async click(name) {
    const find = (start) =>
      [...document.querySelectorAll('button:enabled, label')].find(
        (control) => control.checkVisibility() && (control.ariaLabel ?? control.textContent).trim().startsWith(start),
      );
    await (await this.page.waitForFunction(find, { polling: 50 }, name)).click();
  }

  /** An expectation on the text of all that match, which is tried until it holds. */
  expectText(selector) {
    return expect.poll(() => this.page.$$eval(selector, (all) => all.map((one) => one.textContent).join('\n')));
  }

  /** The point of a lane at a share of the window's width. */
  async #pointOf(id, share) {
    const { x, y, width, height } = await (await this.page.$(lane(id))).boundingBox();
    return [x + GUTTER.left + share * (width - GUTTER.left - GUTTER.right), y + height * 0.65].map(Math.round);
  }

  async drag(id, from, to) {
    const { mouse } = this.page;
    await mouse.move(...(await this.#pointOf(id, from)));
    await mouse.down();
    await mouse.move(...(await this.#pointOf(id, to)), { steps: 3 });
    await mouse.up();
  }

  /** The distance between the extremes that a lane reads out in the middle of the window. */
  async swing(id) {
    await this.page.mouse.move(...(await this.#pointOf(id, 0.5)));
    const text = await this.page.$eval(lane(id), (one) => one.querySelector('.lane-readout')?.textContent ?? '');
    const [min, max] = text.split(' … ').map(Number.parseFloat);
    return max - min;
  }

  /** The share of a canvas's pixel columns that hold the colour of a curve. */
  ink(within) {
    return this.page.$eval(`${within} canvas`, (canvas) => {
      const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const inked = new Set();
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 128 && Math.abs(data[at + 2] - data[at]) > 60) inked.add((at / 4) % width);
      return inked.size / width;
    });
  }

  /** Clicks Download, and gives the name and bytes of the file. */
  async download() {
    const before = new Set(filesIn(this.downloads));
    const added = () =>
      readdirSync(this.downloads)
        .map((name) => join(this.downloads, name))
        .filter((path) => !before.has(path));
    // Firefox holds the name with an empty file, writes a .part beside it, and renames that.
    const isWhole = (path) => !path.endsWith('.part') && statSync(path, { throwIfNoEntry: false })?.size > 0;
    await this.click('Download');
    await expect.poll(() => added().map(isWhole)).toEqual([true]);
    const [path] = added();
    return { name: basename(path), bytes: readFileSync(path) };
  }
}
