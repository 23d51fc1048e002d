import { join } from 'node:path';
import { expect } from '@playwright/test';
import axe from 'axe-core';

const TABS_AT_ONCE = 12;

export async function axeViolations(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const violations = await page.evaluate(
    async () => (await window.axe.run({ resultTypes: ['violations'] })).violations,
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target.join(' ')}: ${failureSummary}`),
  );
}

/**
 * What looks clickable but was not reached. A radio is reached with its group, a label with its input, and the parts of
 * a widget that has keys of its own with that widget. The strip above the lanes does what the arrow keys do anywhere.
 */
function unreached(reached) {
  const scope = [...document.querySelectorAll('dialog:modal, :popover-open')].at(-1) ?? document.body;
  const stops = [...reached];
  const isReached = (element) =>
    (element.matches('.lanes') ? stops.some((stop) => stop.matches('.lane')) : reached.has(element)) ||
    element.matches('.overview-strip') ||
    (element.control && reached.has(element.control)) ||
    (element.type === 'radio' && stops.some(({ name }) => name === element.name)) ||
    (element.control?.type === 'radio' && stops.some(({ name }) => name === element.control.name)) ||
    (element !== scope && isReached(element.parentElement));
  const isClickable = (element) =>
    element.matches('a[href], button, input, select, textarea, summary') ||
    getComputedStyle(element).cursor === 'pointer';
  return [...scope.querySelectorAll('*')]
    .filter((element) => element.checkVisibility({ visibilityProperty: true }) && isClickable(element))
    .filter((element) => !element.closest(':disabled, label:has(:disabled)') && !isReached(element))
    .map((element) => element.outerHTML.slice(0, 160));
}

function watchFocus() {
  const reached = new Set();
  document.addEventListener('focusin', ({ target }) => reached.add(target));
  return reached;
}

export async function outOfKeyboardReach(page) {
  const start = await page.evaluateHandle(() => document.activeElement);
  const reached = await page.evaluateHandle(watchFocus);
  for (let [before, now] = [-1, 0]; now > before; [before, now] = [now, await reached.evaluate(({ size }) => size)])
    await Promise.all(Array.from({ length: TABS_AT_ONCE }, () => page.keyboard.press('Tab')));
  const missed = await reached.evaluate(unreached);
  await start.evaluate((element) => element.focus());
  return missed;
}

/**
 * Holds the screen, light and dark, to every rule of axe, and walks it with Tab.
 * `TRACEDROP_SCREENS` names a folder for a picture of each.
 */
export async function audit(page, name) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.waitForFunction((theme) => (document.documentElement.dataset.theme ?? theme) === theme, colorScheme);
    expect.soft(await axeViolations(page), `${name}, ${colorScheme}`).toEqual([]);
    const folder = process.env.TRACEDROP_SCREENS;
    if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`.replaceAll(' ', '-')) });
  }
  expect.soft(await outOfKeyboardReach(page), `${name}, by keyboard`).toEqual([]);
}
