import type { Tab } from './tab';

export interface Step {
  /** Until the lanes are drawn for the new window, from whatever is at hand. */
  redrawnMs: number;
  /** Until nothing better is on its way. */
  exactMs: number;
}

/** A wheel turned this far zooms by 4. */
const ZOOM_PX = 555;
/** Zooming ends with about this many samples in view. */
const FEWEST_SAMPLES = 500;

/** Runs in the page. Each move is a turn of the wheel at a share of the lanes' width. */
async function turnWheel([moves, waitsForExact]: readonly [
  { share: number; deltaX?: number; deltaY?: number }[],
  boolean,
]) {
  const lanes = document.querySelector('.lanes')!;
  const painted = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', resolve);
      port1.start();
      requestAnimationFrame(() => port2.postMessage(0));
    });
  const steps: Step[] = [];
  for (const { share, ...deltas } of moves) {
    const { left, width } = lanes.getBoundingClientRect();
    const began = performance.now();
    lanes.dispatchEvent(new WheelEvent('wheel', { ...deltas, clientX: left + share * width, cancelable: true }));
    // React renders in a microtask, and the lanes ask for their frame from there.
    await Promise.resolve();
    await painted();
    const redrawnMs = performance.now() - began;
    if (waitsForExact) while (lanes.ariaBusy === 'true') await painted();
    else if (performance.getEntriesByName('tracedrop:scanned').length > 0) break;
    steps.push({ redrawnMs, exactMs: performance.now() - began });
    await new Promise((resolve) => setTimeout(resolve, waitsForExact ? 20 : 100));
  }
  return steps;
}

/** Zooms from the whole recording down to single samples, and pans by more than a window at each depth. */
export async function dive({ page }: Tab, samples: number, share: number, waitsForExact: boolean): Promise<Step[]> {
  const depths = Math.ceil(Math.log(samples / FEWEST_SAMPLES) / Math.log(4));
  const moves = Array.from({ length: depths }, (_, depth) => [
    { share, deltaY: -ZOOM_PX },
    { share, deltaX: depth % 2 === Number(share > 0.5) ? 1200 : -1200 },
  ]);
  const shown = () => page.getByRole('status', { name: 'Window' }).textContent();
  const whole = await shown();
  const steps = await page.evaluate(turnWheel, [moves.flat(), waitsForExact] as const);
  if ((await shown()) === whole) throw new Error('the wheel did not zoom');
  await page.keyboard.press('0');
  return steps;
}
