import { readdirSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect } from '@playwright/test';

const GUTTER = { left: 58, right: 10 };

/** The full paths of the files in a folder and below it. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile());
}

export const lane = (id) => `[aria-label="Lane ${id}"]`;

/** Drives the page as a user would, in Firefox or WebKit. */
export class StockApp {
  constructor(driver) {
    this.driver = driver;
  }

  /** Runs a script in the page until it gives something. */
  async #until(script, ...args) {
    let found;
    const look = async () => (found = await this.driver.evaluate(script, ...args));
    await expect
      .poll(look, { timeout: 60_000, intervals: [50, 100], message: [script, ...args].join(' ') })
      .toBeTruthy();
    return found;
  }

  async visit(address) {
    await this.driver.goto(address);
    await this.#until(() => document.querySelector('.format-list button') !== null);
  }

  /** Does what opens something, and waits until that is scanned and drawn. */
  async open(action) {
    await this.driver.evaluate(() => performance.clearMarks());
    await action();
    await this.#until(() => performance.getEntriesByName('tracedrop:scanned').length);
  }

  pickFiles(...paths) {
    return this.open(() => this.driver.upload('#pick-files', paths));
  }

  /** WebDriver cannot pick a folder, so its files are handed to the input with the paths that the dialog would give. */
  async pickFolder(folder) {
    const paths = filesIn(folder);
    const names = paths.map((path) => relative(dirname(folder), path).replaceAll('\\', '/'));
    await this.#hold(paths);
    await this.open(() =>
      this.driver.evaluate((names) => {
        const { files } = window.held;
        for (const [i, value] of names.entries()) Object.defineProperty(files[i], 'webkitRelativePath', { value });
        const input = Object.assign(document.querySelector('#pick-folder'), { files });
        input.dispatchEvent(new Event('change', { bubbles: true }));
      }, names),
    );
  }

  /** Nor can it drag, so the page gets an event of our making, with the browser's own files and entries. */
  async dropFiles(...paths) {
    await this.#hold(paths);
    await this.open(() =>
      this.driver.evaluate(() => dispatchEvent(new DragEvent('drop', { dataTransfer: window.held }))),
    );
  }

  /** Puts the files into a DataTransfer, as `window.held`. */
  async #hold(paths) {
    await this.driver.evaluate(() =>
      document.body.insertAdjacentHTML('beforeend', '<input id="holder" type="file" multiple hidden>'),
    );
    await this.driver.upload('#holder', paths);
    await this.#until(() => document.querySelector('#holder').files.length);
    await this.driver.evaluate(() => {
      const input = document.querySelector('#holder');
      window.held = new DataTransfer();
      for (const file of input.files) window.held.items.add(file);
      input.remove();
    });
  }

  /** Clicks the button or choice whose name starts so, once it is shown, enabled and at rest. */
  async click(name) {
    const point = await this.#until(async (start) => {
      const control = [...document.querySelectorAll('button:enabled, label')].find(
        (one) => one.checkVisibility() && (one.ariaLabel ?? one.textContent).trim().startsWith(start),
      );
      if (!control) return null;
      control.scrollIntoView({ block: 'nearest' });
      const { x, y, width, height } = control.getBoundingClientRect();
      const middle = [Math.round(x + width / 2), Math.round(y + height / 2)];
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      return control.contains(document.elementFromPoint(...middle)) && middle;
    }, name);
    await this.#stroke(point);
  }

  /** Presses the mouse at the first point, and lets go at the last. */
  async #stroke(first, ...rest) {
    await this.driver.move(...first);
    await this.driver.down();
    for (const point of rest) await this.driver.move(...point);
    await this.driver.up();
  }

  #text(selector) {
    const textOf = (selector) => Array.from(document.querySelectorAll(selector), (one) => one.textContent).join('\n');
    return this.driver.evaluate(textOf, selector);
  }

  /** An expectation on the text of all that match, which is tried until it holds. */
  expectText(selector) {
    return expect.poll(() => this.#text(selector), { timeout: 60_000 });
  }

  /** The point of a lane at a share of the window's width. */
  async #pointOf(id, share) {
    const boxOf = (selector) => document.querySelector(selector).getBoundingClientRect().toJSON();
    const { x, y, width, height } = await this.driver.evaluate(boxOf, lane(id));
    return [x + GUTTER.left + share * (width - GUTTER.left - GUTTER.right), y + height * 0.65].map(Math.round);
  }

  async drag(id, from, to) {
    await this.#stroke(
      await this.#pointOf(id, from),
      await this.#pointOf(id, (from + to) / 2),
      await this.#pointOf(id, to),
    );
  }

  /** The distance between the extremes that a lane reads out in the middle of the window. */
  async swing(id) {
    await this.driver.move(...(await this.#pointOf(id, 0.5)));
    const [min, max] = (await this.#text(`${lane(id)} .lane-readout`)).split(' … ').map(Number.parseFloat);
    return max - min;
  }

  /** The share of a canvas's pixel columns that hold the colour of a curve. */
  ink(within) {
    return this.driver.evaluate((selector) => {
      const canvas = document.querySelector(selector);
      if (!canvas) return 0;
      const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const inked = new Set();
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 128 && Math.abs(data[at + 2] - data[at]) > 60) inked.add((at / 4) % width);
      return inked.size / width;
    }, `${within} canvas`);
  }

  /** Clicks Download, and gives the name and bytes of the file. */
  download() {
    return this.driver.downloadedBy(() => this.click('Download'));
  }
}
