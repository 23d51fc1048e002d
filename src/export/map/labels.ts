const CHARACTER_PX = 6.8;
const LINE_PX = 12;
const SPACE_PX = 4;

/** A line of text: where its baseline starts, and how long it is. */
interface Box {
  x: number;
  y: number;
  length: number;
}

export function labelLength(text: string): number {
  return text.length * CHARACTER_PX;
}

/** Gives each item the first of its places that is still free. One without any goes unlabelled. */
export function placeLabels<Item>(
  items: readonly Item[],
  placesFor: (item: Item) => Box[],
  obstacles: readonly Box[] = [],
): Map<Item, Box> {
  const taken = [...obstacles];
  const placed = new Map<Item, Box>();
  const meet = (a: Box, b: Box) =>
    Math.abs(a.y - b.y) < LINE_PX && a.x < b.x + b.length + SPACE_PX && b.x < a.x + a.length + SPACE_PX;
  for (const item of items) {
    const free = placesFor(item).find((box) => !taken.some((other) => meet(box, other)));
    if (!free) continue;
    taken.push(free);
    placed.set(item, free);
  }
  return placed;
}
