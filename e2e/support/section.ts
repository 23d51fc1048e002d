import { expect } from '@playwright/test';
import { plannedCruise, simulateCruise } from '../../test/support/cruise';

/** Six stations and three events. OBS03 is a second late and has no second sync, and OBS05's Z is reversed. */
export const PLAN = plannedCruise({
  stations: 6,
  sediment: 0.1,
  faults: { 2: { late: 1, unsynced: true }, 4: { reversed: 'Z' } },
});

let files;

export function cruiseFiles(pattern = /./) {
  files ??= simulateCruise(PLAN);
  return files.filter(({ path }) => pattern.test(path));
}

export const sectionTitle = (page) => page.locator('.section-title');
export const chosenStation = (page) => page.getByRole('status', { name: 'Chosen station' });

export async function sectionDrawn(page) {
  await expect(page.locator('.section')).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 });
  await expect(page.locator('.event-stations[aria-busy=true]')).toHaveCount(0, { timeout: 30_000 });
}

export async function eventMenu(page, name) {
  await page.getByRole('button', { name: 'More for events' }).click();
  await page.getByRole('dialog', { name: 'More for events' }).getByRole('button', { name }).click();
}
