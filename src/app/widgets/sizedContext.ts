/** Gives a canvas this size in CSS pixels, and a context that counts in those. */
export function sizedContext(canvas: HTMLCanvasElement, width: number, height: number, scale: number) {
  canvas.width = Math.round(width * scale);
  canvas.height = Math.round(height * scale);
  const context = canvas.getContext('2d')!;
  context.scale(scale, scale);
  return context;
}
