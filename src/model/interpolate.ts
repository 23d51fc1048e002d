/** Straight between corners whose x rises, and level beyond the first and the last. */
export function interpolate(corners: readonly (readonly [x: number, y: number])[], x: number): number {
  const next = corners.findIndex(([at]) => at > x);
  if (next <= 0) return corners.at(next)![1];
  const [[x0, y0], [x1, y1]] = [corners[next - 1]!, corners[next]!];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
